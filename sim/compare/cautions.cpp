// Why two runs may not be comparable.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/keys.h"
#include "base/text.h"
#include "sim/compare/comparison.h"
#include "sim/measure/window.h"

namespace tyne::sim::compare {
namespace {

bool has_window(const StoredRun& run) { return run.figures.contains("measure.opened"); }

bool windows_differ(const StoredRun& a, const StoredRun& b) {
  return std::ranges::any_of(window_keys,
                             [&](const char* key) { return a.setting(key) != b.setting(key); });
}

/// The end of a sentence about the two; empty if they seem to have done the same work.
std::string other_work(const StoredRun& a, const StoredRun& b) {
  const bool recorded = !a.program_digest.empty() && !b.program_digest.empty();
  if (recorded ? a.program_digest != b.program_digest : a.program != b.program) {
    const auto name = [](const StoredRun& run) {
      return run.figures.contains("traffic.load") ? "synthetic traffic" : base::quoted(run.program);
    };
    return a.program == b.program
               ? "are of different texts of " + name(a)
               : fmt::format("are of different programs, {} and {}", name(a), name(b));
  }
  if (recorded && a.question != b.question) return "are of different queries or inputs";
  if (!a.options.empty() && !b.options.empty() && a.options != b.options)
    return fmt::format("were run with {} and with {}", base::quoted(a.options),
                       base::quoted(b.options));
  if (a.status == "done" && b.status == "done" && !has_window(a) && !has_window(b) &&
      sweep::number_in(a.figure("values")) != sweep::number_in(b.figure("values")))
    return "printed different numbers of values";
  return "";
}

void add_own_cautions(std::vector<std::string>& said, const StoredRun& run) {
  if (run.status != "done")
    said.push_back(fmt::format("{} has the status {}, so its figures cover only part of a run",
                               run.file, base::quoted(run.status)));
  if (sweep::text_in(run.figure("measure.opened")) == "false")
    said.push_back(run.file + " measured nothing, since the run ended before its window opened");
  for (const auto& entry : run.keys) {
    if (base::find_key(entry.first) != nullptr) continue;
    said.push_back(
        fmt::format("{} has keys that this Tyne does not know, such as {}, so their "
                    "defaults are not known either",
                    run.file, base::quoted(entry.first)));
    break;
  }
}

}  // namespace

std::vector<std::string> cautions(const std::vector<StoredRun>& runs) {
  const StoredRun& first = runs.front();
  std::vector<std::string> said;
  for (const StoredRun& run : runs) {
    add_own_cautions(said, run);
    const std::string both = fmt::format("{} and {} ", first.file, run.file);
    if (run.engine != first.engine)
      said.push_back(
          fmt::format("{}are of different engines, {} and {}, so only the figures that "
                      "both have are compared",
                      both, first.engine, run.engine));
    if (windows_differ(first, run))
      said.push_back(both + "have different measured windows, so they cover different work");
    if (const std::string why = other_work(first, run); !why.empty())
      said.push_back(both + why + ", so the keys alone do not explain the difference");
  }
  for (std::string& sentence : said) sentence = base::printable(sentence);
  return said;
}

}  // namespace tyne::sim::compare
