#include "sim/sweep/table/idle_axes.h"

#include <fmt/format.h>

#include "base/text.h"

namespace tyne::sim::sweep {
namespace {

/// A case is the points that differ in the one axis alone.
struct Cases {
  std::size_t idle = 0;
  std::size_t changed = 0;

  [[nodiscard]] bool all_idle() const { return idle > 0 && changed == 0; }
};

/// A case in which some points have no result counts only if the others differ.
void count_case(const Results& results, Coordinates place, Dimension d, Cases& cases) {
  const Experiment& experiment = results.experiment();
  const std::string* first = nullptr;
  bool whole = true;
  for (place[d] = 0; place[d] < experiment.steps(d); ++place[d]) {
    const std::string& outcome = results.rows()[experiment.point(place)].outcome;
    whole = whole && !outcome.empty();
    if (outcome.empty()) continue;
    if (first == nullptr) first = &outcome;
    if (outcome == *first) continue;
    ++cases.changed;
    return;
  }
  if (whole) ++cases.idle;
}

/// Where it changed nothing, as the end of a sentence; none if that is not worth saying.
std::optional<std::string> where_idle(const Results& results, Dimension d) {
  const Experiment& experiment = results.experiment();
  std::vector<Cases> of_program(experiment.programs.size());
  for (std::size_t point = 0; point < experiment.points(); ++point) {
    const Coordinates place = experiment.coordinates(point);
    if (place[d] == 0) count_case(results, place, d, of_program[place[0]]);
  }
  Cases all;
  std::size_t of_idle_programs = 0;
  std::vector<std::string> names;
  for (std::size_t i = 0; i < of_program.size(); ++i) {
    all.idle += of_program[i].idle;
    all.changed += of_program[i].changed;
    if (!of_program[i].all_idle()) continue;
    of_idle_programs += of_program[i].idle;
    names.push_back(base::printable(experiment.programs[i].name));
  }
  if (all.all_idle()) return "";
  if (d == experiment.seeds() && all.idle > of_idle_programs) {
    return fmt::format(" in {} of {} cases", base::grouped(all.idle),
                       base::grouped(all.idle + all.changed));
  }
  return names.empty() ? std::nullopt : std::optional(" for " + base::joined(names, ", "));
}

}  // namespace

std::vector<std::string> idle_axes(const Results& results) {
  const Experiment& experiment = results.experiment();
  std::vector<std::string> sentences;
  for (Dimension d = 1; d < experiment.dimensions(); ++d) {
    const std::optional<std::string> where =
        experiment.steps(d) > 1 ? where_idle(results, d) : std::nullopt;
    if (!where) continue;
    sentences.push_back(fmt::format(
        "sweeping {} changed nothing{}: {}",
        base::printable(base::joined(experiment.axes[d - 1].keys, ", ")), *where,
        d == experiment.seeds()
            ? "those runs are all one run, so they have no deviation and no error bars; the seed "
              "matters only where a choice is random, as with noise.cycles=2 or "
              "ready_queue.policy=random"
            : "each value gave the same output and the same figures"));
  }
  return sentences;
}

}  // namespace tyne::sim::sweep
