#include "sim/compare/comparison.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "base/keys.h"
#include "base/text.h"
#include "base/text_table.h"
#include "sim/sweep/table/estimate.h"

namespace tyne::sim::compare {
namespace {

using base::text_table;
using base::TextRow;

using Runs = std::vector<StoredRun>;
using sweep::number_in;
using sweep::rounded;

// clang-format off
constexpr std::array headlines{
    "cycles", "steps", "parallelism", "nanoseconds", "energy.total", "firings", "refirings",
    "tokens.control", "tokens.data", "tokens.demand", "passive.reads", "passive.writes",
    "network.packets", "network.hops", "histograms.token_latency.mean", "histograms.round_trip.mean",
    "peak.active_cells", "peak.passive_words", "peak.processes", "collection.cycles",
    "traffic.pattern", "traffic.load", "traffic.flits", "traffic.latency", "traffic.accepted",
    "traffic.saturated", "bottleneck.kind"};
// clang-format on

/// A to Z, and then A2.
std::string letter(std::size_t run) {
  constexpr std::size_t letters = 26;
  return static_cast<char>('A' + run % letters) +
         (run < letters ? "" : std::to_string(run / letters + 1));
}

/// A column for each run, and after each but the first, one that sets it against that.
TextRow headings(const std::string& title, const Runs& runs, std::string_view against = "") {
  TextRow row{title};
  for (std::size_t i = 0; i < runs.size(); ++i) {
    row.push_back(letter(i));
    if (i > 0 && !against.empty()) row.push_back(fmt::format("{}{}A", letter(i), against));
  }
  return row;
}

std::string list_of_runs(const Runs& runs) {
  std::vector<TextRow> rows{{"Runs", "file", "program", "engine", "status", "version"}};
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const StoredRun& run = runs[i];
    rows.push_back({letter(i), run.file, run.program, run.engine, run.status, run.version});
  }
  return text_table(rows, rows.front().size());
}

bool alike(const sweep::Value& a, const sweep::Value& b) {
  return a == b || (a.index() != b.index() && number_in(a) && number_in(a) == number_in(b));
}

std::string keys_that_differ(const Runs& runs) {
  std::set<std::string> keys;
  for (const StoredRun& run : runs) {
    for (const auto& entry : run.keys) keys.insert(entry.first);
  }
  std::vector<TextRow> rows{headings("Keys that differ", runs)};
  for (const std::string& key : keys) {
    const auto same = [&](const StoredRun& run) {
      return alike(run.setting(key), runs[0].setting(key));
    };
    if (std::ranges::all_of(runs, same)) continue;
    TextRow& row = rows.emplace_back(TextRow{key});
    for (const StoredRun& run : runs) {
      const std::string value = sweep::text_in(run.setting(key));
      row.push_back(run.keys.contains(key) ? value : value.empty() ? "-" : value + " (default)");
    }
  }
  return rows.size() == 1 ? "No key differs.\n" : text_table(rows);
}

std::string shown(const sweep::Value& value) {
  if (const std::optional<double> number = number_in(value)) return rounded(*number);
  return value == sweep::Value{} ? "-" : sweep::text_in(value);
}

std::string ratio_of(const sweep::Value& value, const sweep::Value& first) {
  const std::optional<double> above = number_in(value);
  const double below = number_in(first).value_or(0);
  if (!above || below == 0) return "";
  const double ratio = *above / below;
  constexpr double small = 0.1;
  return ratio == 0 || ratio >= small ? fmt::format("{:.3f}", ratio) : rounded(ratio, 3);
}

/// The headlines come first; those that are 0 in every run are not worth a row.
std::vector<std::string> figures_to_show(const Runs& runs, Detail detail) {
  std::vector<std::string> paths;
  for (const std::string path : headlines) {
    const auto tells = [&](const StoredRun& run) {
      return run.figures.contains(path) &&
             (detail == Detail::all || number_in(run.figure(path)) != 0.0);
    };
    if (std::ranges::any_of(runs, tells)) paths.push_back(path);
  }
  std::set<std::string> others;
  for (const StoredRun& run : runs) {
    for (const auto& entry : run.figures) {
      if (detail == Detail::all || entry.first.starts_with(base::own_prefix))
        others.insert(entry.first);
    }
  }
  for (const std::string& path : paths) others.erase(path);
  paths.insert(paths.end(), others.begin(), others.end());
  return paths;
}

std::string figures_with_ratios(const Runs& runs, Detail detail) {
  std::vector<TextRow> rows{headings("Figures", runs, "/")};
  for (const std::string& path : figures_to_show(runs, detail)) {
    const sweep::Value first = runs[0].figure(path);
    TextRow& row = rows.emplace_back(TextRow{path, shown(first)});
    for (std::size_t i = 1; i < runs.size(); ++i)
      row.insert(row.end(), {shown(runs[i].figure(path)), ratio_of(runs[i].figure(path), first)});
  }
  return text_table(rows);
}

std::string in_cycles(double cycles) {
  const double whole = std::round(cycles);
  return whole == 0 ? "0" : rounded(whole);
}
std::string as_change(double cycles) {
  return (std::round(cycles) > 0 ? "+" : "") + in_cycles(cycles);
}

/// One way to split the runs' cycles, so that the changes of its parts sum to theirs.
class Ledger {
 public:
  Ledger(const Runs& runs, Account StoredRun::* account) : runs_(runs), account_(account) {
    std::set<std::string> names;
    for (const StoredRun& run : runs) {
      for (const auto& [name, cycles] : run.*account) {
        if (cycles != 0) names.insert(name);
      }
    }
    parts_.assign(names.begin(), names.end());
    std::ranges::stable_sort(parts_, std::greater{}, [this](const std::string& part) {
      double greatest = 0;
      for (std::size_t i = 1; i < runs_.size(); ++i)
        greatest = std::max(greatest, has(i) ? std::abs(change(i, part)) : 0);
      return greatest;
    });
  }

  [[nodiscard]] bool has(std::size_t run) const { return !(runs_[run].*account_).empty(); }
  [[nodiscard]] bool compares() const {
    return has(0) &&
           std::ranges::any_of(runs_.begin() + 1, runs_.end(),
                               [this](const StoredRun& run) { return !(run.*account_).empty(); });
  }

  template <class Read>
  [[nodiscard]] TextRow row(const std::string& name, Read read) const {
    TextRow cells{name, in_cycles(read(runs_[0]))};
    for (std::size_t i = 1; i < runs_.size(); ++i) {
      cells.push_back(has(i) ? in_cycles(read(runs_[i])) : "-");
      cells.push_back(has(i) ? as_change(read(runs_[i]) - read(runs_[0])) : "");
    }
    return cells;
  }

  /// The parts that changed most come first.
  [[nodiscard]] std::vector<TextRow> rows(const std::string& title) const {
    std::vector<TextRow> all{headings(title, runs_, "-")};
    for (const std::string& part : parts_)
      all.push_back(row(part, [&](const StoredRun& run) { return cycles_of(run, part); }));
    all.push_back(row("total", [this](const StoredRun& run) {
      double sum = 0;
      for (const auto& entry : run.*account_) sum += entry.second;
      return sum;
    }));
    return all;
  }

  /// "network +900 (75%), dispatch +400 (33%)": the few that moved most, with their shares.
  [[nodiscard]] std::string causes(std::size_t run, double difference) const {
    constexpr std::size_t most = 3;
    constexpr double least_share = 0.1;
    std::vector<std::string> parts = parts_;
    std::ranges::stable_sort(parts, std::greater{},
                             [&](const std::string& part) { return std::abs(change(run, part)); });
    std::vector<std::string> said;
    for (const std::string& part : parts) {
      const double moved = change(run, part);
      if (said.size() == most || (!said.empty() && std::abs(moved / difference) < least_share))
        break;
      said.push_back(fmt::format("{} {} ({:.0f}%)", base::printable(part), as_change(moved),
                                 100 * moved / difference));
    }
    return base::joined(said, ", ");
  }

 private:
  [[nodiscard]] double cycles_of(const StoredRun& run, const std::string& part) const {
    const auto found = (run.*account_).find(part);
    return found == (run.*account_).end() ? 0 : found->second;
  }
  [[nodiscard]] double change(std::size_t run, const std::string& part) const {
    return cycles_of(runs_[run], part) - cycles_of(runs_[0], part);
  }

  const Runs& runs_;
  Account StoredRun::* account_;
  std::vector<std::string> parts_;
};

std::string conclusion_for(const Runs& runs, std::size_t i, const Ledger& path,
                           const Ledger& time) {
  const double before = number_in(runs[0].figure("cycles")).value_or(0);
  const double after = number_in(runs[i].figure("cycles")).value_or(0);
  if (before <= 0 || after <= 0 || !path.has(0) || !path.has(i)) return "";
  if (runs[0].status != "done" || runs[i].status != "done")
    return fmt::format("{} and A did not both finish, so neither is shown to be faster.\n",
                       letter(i));
  if (after == before) return fmt::format("{} takes as many cycles as A.\n", letter(i));
  const double difference = after - before;
  std::string text =
      fmt::format("{} takes {} {} cycles than A ({:+.1f}%).\n  On the critical path: {}\n",
                  letter(i), in_cycles(std::abs(difference)), difference > 0 ? "more" : "fewer",
                  100 * difference / before, path.causes(i, difference));
  if (time.has(0) && time.has(i))
    text += "  In processor time:    " + time.causes(i, difference) + "\n";
  return text;
}

}  // namespace

std::string comparison(const Runs& runs, Detail detail) {
  std::vector<std::string> sections{list_of_runs(runs), keys_that_differ(runs),
                                    figures_with_ratios(runs, detail)};
  const Ledger time(runs, &StoredRun::processor_time);
  const Ledger path(runs, &StoredRun::critical_path);
  if (time.compares()) {
    std::vector<TextRow> rows = time.rows("Cycles of the mean processor");
    rows.push_back(
        time.row("of which contention", [](const StoredRun& run) { return run.contention; }));
    sections.push_back(text_table(rows));
  }
  if (path.compares()) {
    sections.push_back(text_table(path.rows("Cycles of the critical path")));
    sections.emplace_back();
    for (std::size_t i = 1; i < runs.size(); ++i)
      sections.back() += conclusion_for(runs, i, path, time);
  }
  return base::joined(sections, "\n");
}

}  // namespace tyne::sim::compare
