#include "sim/sweep/table/figures.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>

#include "base/text.h"
#include "base/utility.h"
#include "sim/sweep/table/catalogue.h"

namespace tyne::sim::sweep {
namespace {

/// Of one figure.
class Definer {
 public:
  Definer(const Experiment& experiment, const Setting& figure, const std::vector<Column>& columns)
      : it_(experiment),
        figure_(figure),
        columns_(columns),
        text_(figure.type == JsonValue::Type::number ? figure.text : experiment.text_of(figure)) {}

  /// A path alone is read as it stands, whatever its characters, and may give text.
  void define(Column& column) const {
    if (text_.find('*') == std::string::npos && statistic_at(text_) != Holds::nothing)
      return follow_path(column);
    Derivation derivation{parsed()};
    for (const Formula::Name& name : derivation.formula.names()) {
      if (const std::optional<Operand> operand = operand_of(name)) {
        derivation.operands.push_back(*operand);
        continue;
      }
      if (!derivation.formula.is_name()) refuse(name.offset, unknown(name.text));
      column.doubt = base::Remark{it_.source, place_of(name.offset), unknown(name.text)};
      return follow_path(column);
    }
    column.measured = std::ranges::any_of(derivation.operands, [](const Operand& operand) {
      return operand.from == From::column || operand.is_measured();
    });
    column.derivation = std::make_shared<Derivation>(std::move(derivation));
  }

 private:
  using Operand = Derivation::Operand;
  using From = Derivation::From;

  void follow_path(Column& column) const {
    column.read = [path = "statistics." + text_](const nlohmann::json& record) {
      return value_at(record, path);
    };
    column.measured = Operand{From::statistic, text_}.is_measured();
  }

  /// That of the figure's name, if its formula is written with escapes.
  [[nodiscard]] base::Position place_of(std::size_t offset) const {
    const std::string& file = it_.source->text();
    const std::size_t quote = file.find('"', file.find(':', base::raw(figure_.position)));
    if (quote == std::string::npos || file.compare(quote + 1, text_.size(), text_) != 0)
      return figure_.position;
    return static_cast<base::Position>(quote + 1 + offset);
  }
  [[noreturn]] void refuse(std::size_t offset, const std::string& text) const {
    throw base::Error(it_.source, place_of(offset), text);
  }

  [[nodiscard]] Formula parsed() const {
    try {
      return Formula(text_);
    } catch (const Formula::Mistake& mistake) {
      refuse(mistake.offset, mistake.text);
    }
  }

  [[nodiscard]] std::optional<Operand> operand_of(const Formula::Name& name) const {
    const auto checked = [&](From from, const std::string& found, bool numeric) {
      if (!numeric) refuse(name.offset, base::quoted(name.text) + " is not a number");
      return Operand{from, found};
    };
    if (it_.dimension_of(name.text))
      return checked(From::swept_key, name.text, !numbers_of(it_, name.text).empty());
    const auto column = std::ranges::find(columns_, name.text, &Column::name);
    // A figure may take the name of a statistic that it is made from.
    const bool shadows = name.text == figure_.key && statistic_at(name.text) != Holds::nothing;
    if (column != columns_.end() && !shadows)
      return checked(From::column, name.text, !column->label.empty());
    if (!name.pattern && name.text.find('*') != std::string::npos) return std::nullopt;
    for (const std::string& path : {name.text, "config." + name.text}) {
      if (const Holds holds = statistic_at(path); holds != Holds::nothing)
        return checked(From::statistic, path, holds == Holds::number);
    }
    return std::nullopt;
  }

  [[nodiscard]] std::string unknown(const std::string& name) const {
    std::vector<std::string> known = it_.keys();
    for (const Column& column : columns_) {
      if (!column.label.empty() && column.name != figure_.key) known.push_back(column.name);
    }
    for (const std::string& path : statistics_like(name)) {
      known.push_back(path);
      if (path.starts_with("config.")) known.push_back(path.substr(path.find('.') + 1));
    }
    // Of a group such as `energy`, a member is more use than a name that is spelt alike.
    const auto member = std::ranges::find_if(
        known, [&](const std::string& each) { return each.starts_with(name + "."); });
    return fmt::format(
        "{} is no statistic, column or key; the nearest is '{}'", base::quoted(name),
        base::printable(member != known.end() ? *member : base::nearest(name, known)));
  }

  const Experiment& it_;
  const Setting& figure_;
  const std::vector<Column>& columns_;
  std::string text_;
};

/// The statistics list only the opcodes that fired.
bool is_unfired_opcode(const nlohmann::json& statistics, const std::string& path) {
  for (const std::string group : {"opcodes", "refirings_by_opcode", "graph.reductions"}) {
    if (path.starts_with(group + ".")) return json_at(statistics, group) != nullptr;
  }
  return false;
}

}  // namespace

bool Derivation::Operand::is_measured() const {
  return from == From::statistic && !name.starts_with("config.") && !name.starts_with("host.");
}

std::vector<Tally> Derivation::read(const nlohmann::json& record) const {
  std::vector<Tally> tallies(operands.size());
  const nlohmann::json* statistics = json_at(record, "statistics");
  for (std::size_t i = 0; i < operands.size() && statistics != nullptr; ++i) {
    if (operands[i].from != From::statistic) continue;
    tallies[i] = tally_at(*statistics, operands[i].name);
    if (tallies[i].count == 0 && is_unfired_opcode(*statistics, operands[i].name))
      tallies[i] = Tally::of(0);
  }
  return tallies;
}

void define_figures(const Experiment& experiment, std::vector<Column>& columns) {
  for (const Setting& figure : experiment.figures)
    Definer(experiment, figure, columns)
        .define(*std::ranges::find(columns, figure.key, &Column::name));
  static_cast<void>(order_of_derivation(experiment, columns));
}

std::vector<std::size_t> order_of_derivation(const Experiment& experiment,
                                             const std::vector<Column>& columns) {
  std::map<std::string, std::size_t> waiting;
  std::map<std::string, std::string> source;  // of each column's values
  for (std::size_t c = 0; c < columns.size(); ++c) {
    if (columns[c].derivation) waiting[columns[c].name] = c;
    source[columns[c].name] =
        columns[c].summary_of.empty() ? columns[c].name : columns[c].summary_of;
  }
  const auto awaited = [&](std::size_t c) {
    for (const auto& [from, name] : columns[c].derivation->operands) {
      if (from == Derivation::From::column && waiting.contains(source[name]))
        return waiting.find(source[name]);
    }
    return waiting.end();
  };
  std::vector<std::size_t> order;
  for (std::vector<std::string> chain; !waiting.empty();) {
    if (chain.empty()) chain = {waiting.begin()->first};
    const auto next = awaited(waiting[chain.back()]);
    if (next == waiting.end()) {
      order.push_back(waiting.extract(chain.back()).mapped());
      chain.pop_back();
    } else if (const auto again = std::ranges::find(chain, next->first); again != chain.end()) {
      experiment.refuse(
          *std::ranges::find(experiment.figures, *again, &Setting::key),
          base::printable(fmt::format("this figure is made from itself: {} uses {}",
                                      base::joined({again, chain.end()}, " uses "), *again)));
    } else {
      chain.push_back(next->first);
    }
  }
  return order;
}

}  // namespace tyne::sim::sweep
