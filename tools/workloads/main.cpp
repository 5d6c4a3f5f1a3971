// tyne_workloads: prints docs/workloads.md with its table made afresh, from ideal runs of the
// programs of configs/experiments/workloads.json.
#include <fmt/format.h>

#include <cstdio>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <sstream>

#include "base/host/output_file.h"
#include "base/text.h"
#include "compilers/languages.h"
#include "sim/config/config.h"
#include "sim/engines/run.h"
#include "tools/validation/page.h"

namespace tyne::tools {
namespace {

/// What its opening comment says after "Stresses: ", up to the full stop.
std::string stress_of(const base::Source& source) {
  constexpr std::string_view mark = "Stresses: ";
  const std::string& text = source.text();
  const std::size_t start = text.find(mark);
  if (start == std::string::npos)
    throw base::Error(source.name() + " does not say what it stresses");
  return text.substr(start + mark.size(), text.find('.', start) - start - mark.size());
}

/// Collections come often, since only they find what is live.
traces::Statistics ideal_run(const base::SourcePtr& source, std::uint64_t size) {
  const sim::Config config =
      sim::load_config(std::nullopt, {"collection.start=256", "collection.growth=125"}).config;
  const sim::GivenInputs given = sim::read_inputs(source->name(), {fmt::format("n={}", size)});
  const isa::Program program = compilers::compile(source, config.compile(given.constants));
  sim::RunOptions options;
  options.engine = sim::EngineKind::ideal;
  options.histories = sim::read_histories(program, given.histories).values;
  std::istringstream nothing;
  const sim::RunResult result = sim::run(program, config.settings, options, nothing, [](auto) {});
  if (result.failure) throw base::Error(*result.failure);
  return result.statistics;
}

std::string row_of(const std::filesystem::path& path, std::uint64_t size) {
  const base::SourcePtr source = base::read_source(path);
  const traces::Statistics run = ideal_run(source, size);
  return fmt::format("| `{}` | {} | {} | {} | {:.1f} | {} | {} |\n", path.filename().string(),
                     base::grouped(size), stress_of(*source), base::grouped(run.activity.firings),
                     traces::ratio(run.activity.firings, run.steps.value_or(0)),
                     base::grouped(run.peak_live.cells), base::grouped(run.peak_live.words));
}

std::string page_text() {
  const std::filesystem::path folder = TYNE_ROOT "/configs/experiments";
  const nlohmann::json experiment = nlohmann::json::parse(
      base::contents_of(folder / "workloads.json"), nullptr, true, /*ignore_comments=*/true);
  Page page("");
  for (const nlohmann::json& entry : experiment.at("programs")) {
    page.add_row("workloads", row_of(folder / entry.at("path").get<std::string>(),
                                     entry.at("input").at("n").get<std::uint64_t>()));
  }
  return page.rewritten(base::contents_of(TYNE_ROOT "/docs/workloads.md"));
}

}  // namespace
}  // namespace tyne::tools

int main() {
  try {
    fmt::print("{}", tyne::tools::page_text());
  } catch (const std::exception& error) {
    static_cast<void>(std::fputs(error.what(), stderr));
    return EXIT_FAILURE;
  }
  return EXIT_SUCCESS;
}
