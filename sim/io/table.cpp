#include "sim/io/table.h"

#include "base/diagnostic.h"
#include "base/text.h"
#include "base/utility.h"

namespace tyne::sim {
namespace {

constexpr std::size_t max_cells = 4'000'000;

char find_separator(std::string_view text) {
  std::string outside;
  bool quoted = false;
  for (const char c : text) {
    if (c == '"') quoted = !quoted;
    if (!quoted && outside.find(c) == std::string::npos) outside += c;
  }
  for (const char separator : {';', '\t', ','}) {
    if (outside.find(separator) != std::string::npos) return separator;
  }
  return ' ';
}

class Splitter {
 public:
  explicit Splitter(const base::SourcePtr& source) : source_(source), text_(source->text()) {}

  Table split() {
    Table table{find_separator(text_), {}};
    std::vector<TableCell> row;
    for (std::size_t cells = 0; at_ <= text_.size(); ++at_) {
      if (++cells > max_cells) {
        throw base::Error(source_, static_cast<base::Position>(at_),
                          "a table can have at most " + base::counted(max_cells, "cell"));
      }
      row.push_back(cell(table.separator));
      if (at_ < text_.size() && text_[at_] != '\n') continue;
      while (!row.empty() && row.back().blank) row.pop_back();
      if (!row.empty()) table.rows.push_back(std::move(row));
      row.clear();
    }
    return table;
  }

 private:
  [[nodiscard]] bool sees(char c) const { return at_ < text_.size() && text_[at_] == c; }

  /// Stops at the separator or line end after the cell.
  TableCell cell(char separator) {
    while (sees(' ')) ++at_;
    TableCell cell{"", static_cast<base::Position>(at_)};
    if (sees('"')) cell.text = quotation(cell.position);
    const std::size_t start = at_;
    while (at_ < text_.size() && !sees(separator) && !sees('\n')) ++at_;
    cell.text += base::trimmed(text_.substr(start, at_ - start));
    cell.blank = cell.text.empty() && start == base::raw(cell.position);
    return cell;
  }

  /// Two quotation marks in a row stand for one.
  std::string quotation(base::Position start) {
    std::string text;
    while (true) {
      const std::size_t close = text_.find('"', at_ + 1);
      if (close == std::string_view::npos) {
        throw base::Error(source_, start, "this quotation mark is never closed");
      }
      text += text_.substr(at_ + 1, close - at_ - 1);
      at_ = close + 1;
      if (!sees('"')) return text;
      text += '"';
    }
  }

  const base::SourcePtr& source_;
  std::string_view text_;
  std::size_t at_ = 0;
};

}  // namespace

Table read_table(const base::SourcePtr& source) { return Splitter(source).split(); }

}  // namespace tyne::sim
