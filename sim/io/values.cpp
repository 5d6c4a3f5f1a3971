#include "sim/io/values.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <optional>

#include "base/text.h"
#include "sim/io/table.h"

namespace tyne::sim {
namespace {

using Cells = std::vector<TableCell>;

/// Digits alone are never a real, however many they are.
std::optional<isa::Word> untyped_value(std::string_view text) {
  if (text.find_first_not_of("+-0123456789") == std::string_view::npos)
    return isa::parse_value(isa::Kind::integer, text);
  const std::optional<isa::Word> real = isa::parse_value(isa::Kind::real, text);
  return real ? real : isa::parse_value(isa::Kind::boolean, text);
}

std::string_view wanted(isa::Kind kind) {
  switch (kind) {
    case any_kind: return "a whole number of 64 bits, a real, true or false";
    case isa::Kind::integer: return "an int, a whole number of 64 bits";
    case isa::Kind::real: return "a real, such as 2.5 or 1e-3";
    case isa::Kind::boolean: return "a bool, true or false";
    default: return "a char, a single character";
  }
}

/// Turns one row or column of a table into a history.
class ValueReader {
 public:
  ValueReader(const isa::Input& input, base::SourcePtr source)
      : input_(input),
        source_(std::move(source)),
        table_(input.list ? Table{} : read_table(source_)) {}

  [[nodiscard]] History plain() const {
    Cells cells;
    for (const Cells& row : table_.rows) cells.insert(cells.end(), row.begin(), row.end());
    return values(cells);
  }

  /// Lists in brackets, after any heading.
  [[nodiscard]] History lists() const {
    const std::string& text = source_->text();
    History history;
    std::size_t at = text.find_first_not_of(between_lists);
    if (at != std::string::npos && is_name({text.substr(at, input_.name.size())}))
      at += input_.name.size();
    while ((at = text.find_first_not_of(between_lists, at)) != std::string::npos) {
      const std::size_t end = text.find(']', at);
      if (text[at] != '[' || end == std::string::npos) {
        throw base::Error(
            source_, static_cast<base::Position>(at),
            fmt::format("each value of '{}' must be a list in brackets, such as [1,2] or []",
                        input_.name));
      }
      std::ranges::copy(values(elements(at + 1, end)), std::back_inserter(history));
      history.push_back(isa::nil_word);
      at = end + 1;
    }
    if (history.empty())
      throw base::Error(source_, {}, fmt::format("here is no value of '{}'", input_.name));
    return history;
  }

  History with_heading(std::vector<base::Remark>& warnings) {
    drop_titles();
    Cells cells = select();
    // Above one column of several, a one-letter name is a heading even for a history of chars.
    const bool picked = table_.rows.size() > 1 && table_.rows[0].size() > 1;
    if (picked || (!cells.empty() && !value(cells.front()) && looks_like_heading(cells.front()))) {
      if (!is_name(cells.front())) {
        warnings.push_back({source_, cells.front().position,
                            fmt::format("taking {} as a heading, and not as a value of '{}'",
                                        base::quoted(cells.front().text), input_.name)});
      }
      cells.erase(cells.begin());
    }
    if (cells.empty()) {
      throw base::Error(source_, {}, fmt::format("this file holds no value of '{}'", input_.name));
    }
    return values(cells);
  }

 private:
  static constexpr const char* between_lists = " \t\n,;\"";

  [[nodiscard]] Cells elements(std::size_t from, std::size_t until) const {
    const std::string_view inside = std::string_view(source_->text()).substr(from, until - from);
    Cells cells;
    if (base::trimmed(inside).empty()) return cells;
    for (const std::string_view piece : base::split(inside, ',')) {
      cells.push_back({std::string(base::trimmed(piece)), static_cast<base::Position>(from)});
      from += piece.size() + 1;
    }
    return cells;
  }

  [[nodiscard]] bool is_name(const TableCell& cell) const {
    return base::lower_case(base::trimmed(base::plain_form(cell.text))) ==
           base::lower_case(input_.name);
  }
  static bool looks_like_heading(const TableCell& cell) {
    return base::plain_form(cell.text).find_first_of("0123456789+-.,") != 0 && !cell.text.empty();
  }

  /// The rows above the one that names the history, unless one of them starts with a value.
  void drop_titles() {
    std::vector<Cells>& rows = table_.rows;
    for (auto row = rows.begin(); row != rows.end(); ++row) {
      if (std::ranges::any_of(*row, [&](auto& cell) { return is_name(cell); })) {
        rows.erase(rows.begin(), row);
        return;
      }
      if (value(row->front())) return;
    }
  }

  [[nodiscard]] Cells select() const {
    const std::vector<Cells>& rows = table_.rows;
    if (rows.size() <= 1) return rows.empty() ? Cells{} : rows.front();
    const auto heading = std::ranges::find_if(rows[0], [&](auto& cell) { return is_name(cell); });
    const bool named = heading != rows[0].end();
    const auto column = static_cast<std::size_t>(named ? heading - rows[0].begin() : 0);
    const std::size_t width = named ? rows[0].size() : 1;
    Cells cells;
    for (const Cells& row : rows) {
      if (row.size() > width) refuse_table(row[width]);
      cells.push_back(column < row.size() ? row[column] : TableCell{"", row.back().position, true});
    }
    while (cells.back().blank) cells.pop_back();
    return cells;
  }

  [[noreturn]] void refuse_table(const TableCell& extra) const {
    throw base::Error(
        source_, extra.position,
        fmt::format("a history is one row, one column, or the column headed '{}', but here is "
                    "another column{}",
                    input_.name,
                    table_.separator == ',' ? "; if the comma is part of a number, write 1234.5, "
                                              "with a decimal point and no groups"
                                            : ""));
  }

  [[nodiscard]] std::optional<isa::Word> value(const TableCell& cell) const {
    if (input_.kind == isa::Kind::character) return isa::parse_value(input_.kind, cell.text);
    std::string text(base::trimmed(base::plain_form(cell.text)));
    if (table_.separator == ';') std::ranges::replace(text, ',', '.');
    return input_.kind == any_kind ? untyped_value(text) : isa::parse_value(input_.kind, text);
  }

  /// Whether any cell of the table is a number with this decimal mark, which cannot be a group's.
  [[nodiscard]] bool shows_decimal(char mark) const {
    const auto shows = [mark](const TableCell& cell) {
      std::string text = base::keyword_form(cell.text);
      if (text.find(mark) == std::string::npos || base::looks_grouped(text, mark)) return false;
      std::ranges::replace(text, mark, '.');
      return isa::parse_value(isa::Kind::real, text).has_value();
    };
    return std::ranges::any_of(table_.rows,
                               [&](const Cells& row) { return std::ranges::any_of(row, shows); });
  }

  /// Where commas may be decimal, 1.234 may well be a thousand and more.
  void refuse_doubtful_points(const Cells& cells) const {
    const auto with = [&](char mark) {
      return std::ranges::find_if(
          cells, [mark](auto& cell) { return cell.text.find(mark) != std::string::npos; });
    };
    if (const auto point = with('.');
        table_.separator == ';' && point != cells.end() && with(',') != cells.end()) {
      throw base::Error(
          source_, point->position,
          fmt::format("this history has decimal commas, so the point in {} may be a decimal point "
                      "or may group thousands; use one kind of mark, and no groups",
                      base::quoted(point->text)));
    }
    const auto grouped = std::ranges::find_if(
        cells, [](auto& cell) { return base::looks_grouped(base::keyword_form(cell.text), '.'); });
    if (grouped == cells.end() || shows_decimal('.')) return;
    if (table_.separator != ';' && !shows_decimal(',')) return;
    std::string digits = base::keyword_form(grouped->text);
    std::erase(digits, '.');
    throw base::Error(
        source_, grouped->position,
        fmt::format("{} is ambiguous in a table with {}: the point may be a decimal point or may "
                    "group thousands; write {} with no groups, or the fraction with other than "
                    "three digits",
                    base::quoted(grouped->text),
                    table_.separator == ';' ? "semicolons" : "decimal commas", digits));
  }

  /// Between commas, 1,000 is two values, and the second is written as nobody writes a number.
  void refuse_split_groups(const Cells& cells) const {
    for (std::size_t i = 1; i < cells.size(); ++i) {
      const std::size_t start = base::raw(cells[i - 1].position);
      const std::string_view both =
          std::string_view(source_->text()).substr(start, base::raw(cells[i].position) - start + 3);
      const std::string_view second = base::split(cells[i].text, '.').front();
      if (second.size() != 3 || !second.starts_with('0') || !base::looks_grouped(both, ','))
        continue;
      throw base::Error(source_, cells[i - 1].position,
                        fmt::format("{} is ambiguous: the comma may part two values or may group "
                                    "thousands; leave it out, or put a space after it",
                                    base::quoted(both)));
    }
  }

  [[nodiscard]] History values(const Cells& cells) const {
    if (input_.kind != isa::Kind::boolean && input_.kind != isa::Kind::character) {
      refuse_doubtful_points(cells);
      refuse_split_groups(cells);
    }
    History history;
    for (const TableCell& cell : cells) {
      const std::optional<isa::Word> word = value(cell);
      if (!word) {
        throw base::Error(source_, cell.position,
                          fmt::format("each value of '{}' must be {}, but this is {}", input_.name,
                                      wanted(input_.kind),
                                      cell.text.empty() ? "empty" : base::quoted(cell.text)));
      }
      history.push_back(*word);
    }
    return history;
  }

  const isa::Input& input_;
  base::SourcePtr source_;
  Table table_;
};

}  // namespace

History values_of_text(const isa::Input& input, const base::SourcePtr& source) {
  const ValueReader reader(input, source);
  return input.list ? reader.lists() : reader.plain();
}

History values_of_file(const isa::Input& input, const base::SourcePtr& source,
                       std::vector<base::Remark>& warnings) {
  ValueReader reader(input, source);
  return input.list ? reader.lists() : reader.with_heading(warnings);
}

}  // namespace tyne::sim
