#include "api/cli/job.h"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>

#include "api/cli/commands.h"
#include "api/cli/host.h"
#include "api/cli/host_memory.h"
#include "base/host/output_file.h"
#include "base/text.h"
#include "compilers/languages.h"
#include "sim/engines/traffic.h"
#include "sim/verdict/bottleneck.h"
#include "traces/report/run_report.h"
#include "traces/statistics_json.h"

namespace tyne::cli {
namespace {

using traces::Status;

sim::RunOptions options_from(const Arguments& arguments) {
  sim::RunOptions options;
  options.engine = static_cast<sim::EngineKind>(
      arguments.choice("engine", {sim::engine_names.begin(), sim::engine_names.end()}));
  options.count = arguments.positive("count");
  if (const auto window = arguments.one("trace-window"))
    options.selection.window = traces::parse_window(*window);
  options.selection.components = arguments.all("trace-only");
  for (const char* option : {"trace-window", "trace-only"}) {
    if (arguments.has(option) && !arguments.has("trace")) {
      throw base::Error(fmt::format("--{} limits a trace, but there is no --trace", option));
    }
  }
  options.timeline = arguments.has("report");
  return options;
}

}  // namespace

std::vector<Option> output_options() {
  std::vector<std::string> kinds = traces::Sinks::names();
  for (std::string& kind : kinds) kind += '=';
  return {{"stats", "FILE", "write the statistics as JSON"},
          {"report", "FILE.html", "write a page that shows where the cycles went"},
          {"trace", "KIND=FILE",
           "write a trace; KIND is " + base::alternatives(traces::Sinks::names()) +
               "; a FILE that ends in .gz or .zst is compressed",
           true, kinds},
          {"trace-window", "FROM:UNTIL", "trace from cycle FROM up to, but not including, UNTIL"},
          {"trace-only", "NAME,...", "trace only these components, as in processor[0],active_bank",
           true},
          {"quiet,q", "", "leave out the summary"}};
}

Option input_option() {
  return {"input", "NAME=V,V,...",
          "the value of a name that the program leaves free, or the history of a global; "
          "NAME=@FILE reads a file",
          true};
}

std::vector<Option> job_options() {
  std::vector<Option> options{
      {"engine",
       "ENGINE",
       "cycle (the default); functional, untimed and fast; or ideal, with unlimited processors",
       false,
       {sim::engine_names.begin(), sim::engine_names.end()}},
      input_option(),
      {"query", "GOAL", "the question for a Prolog program; the goal for Curry or F-lite"},
      {"count", "N", "stop, successfully, after N values or answers"}};
  std::ranges::move(output_options(), std::back_inserter(options));
  return options;
}

Job::Job(const Arguments& arguments, const std::vector<std::string>& other_inputs,
         const std::optional<hw::Traffic>& traffic)
    : options(options_from(arguments)),
      arguments_(arguments),
      loaded_(arguments.config()),
      given_(traffic ? sim::GivenInputs{}
                     : sim::read_inputs(arguments.program(), arguments.all("input"))),
      program_(traffic ? sim::traffic_program()
                       : compilers::compile(base::read_source(arguments.program()),
                                            loaded_.config.compile(given_.constants))) {
  options.traffic = traffic;
  loaded_.config.settings =
      compilers::settings_for(traffic ? "" : arguments.program(), loaded_.config.settings);
  sim::Histories histories = sim::read_histories(program_, given_.histories);
  options.histories = std::move(histories.values);
  for (const char* option : {"stats", "report"}) {
    if (const auto path = arguments.one(option)) outputs_.push_back(*path);
  }
  add_traces();

  std::vector<std::string> inputs = loaded_.files;
  inputs.insert(inputs.end(), given_.files.begin(), given_.files.end());
  inputs.insert(inputs.end(), histories.files.begin(), histories.files.end());
  inputs.insert(inputs.end(), other_inputs.begin(), other_inputs.end());
  inputs.push_back(arguments.program());
  for (const base::SourcePtr& file : program_.directives().included) inputs.push_back(file->name());
  check_outputs(outputs_, inputs);

  if (options.engine == sim::EngineKind::functional &&
      config().settings[hw::keys::cycle_limit].count() > 0) {
    histories.warnings.push_back(
        {nullptr, {}, "the functional engine has no cycles to limit; use limits.firings"});
  }
  if (config().settings.choice("network.model") == "flit" &&
      config().settings.number("network.width") > 1) {
    histories.warnings.push_back({nullptr,
                                  {},
                                  "network.width changes nothing under the flit model; a link's "
                                  "width there is network.flit_bits"});
  }
  for (const base::Remark& warning : program_.warnings()) warnings_ += render(warning, "warning");
  for (const base::Remark& warning : given_.warnings) warnings_ += render(warning, "warning");
  for (const base::Remark& warning : histories.warnings) warnings_ += render(warning, "warning");
}

void Job::add_traces() {
  const std::vector<std::string> kinds = traces::Sinks::names();
  for (const std::string& given : arguments_.all("trace")) {
    const std::size_t equals = given.find('=');
    const std::string kind = given.substr(0, equals);
    if (equals == std::string::npos || std::ranges::count(kinds, kind) == 0) {
      throw base::Error(fmt::format("--trace needs KIND=FILE, where KIND is {}, but got {}{}",
                                    base::alternatives(kinds), base::quoted(given),
                                    base::suggestion(kind, kinds)));
    }
    const std::string& path = outputs_.emplace_back(given.substr(equals + 1));
    options.sinks.push_back(sinks_.emplace_back(traces::Sinks::make(kind, path, program_)).get());
    sizes_.add(path, *sinks_.back());
  }
}

sim::RunResult Job::run_watching_traces(std::istream& input, const sim::Output& output) {
  sim::RunOptions watched = options;
  if (!watched.warn)
    watched.warn = [](const base::Remark& warning) { print_message(render(warning, "warning")); };
  const auto look = [&] { std::ranges::for_each(sizes_.warnings(), watched.warn); };
  watched.proceed = [&](const traces::Progress& progress) {
    look();
    return !options.proceed || options.proceed(progress);
  };
  sim::RunResult result = sim::run(program_, config().settings, watched, input, output);
  look();
  return result;
}

Job::Outcome Job::run(std::istream& input, const sim::Output& output) {
  const auto start = std::chrono::steady_clock::now();
  Outcome outcome{run_watching_traces(input, output), {}};
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  outcome.seconds = taken.count();
  sim::RunResult& result = outcome.result;
  if (result.statistics.status == Status::interrupted && host_memory_is_short()) {
    result.statistics.status = Status::limit;
    result.failure = base::Diagnostic{{nullptr, {}, host_memory_advice()}, {}};
  }
  outcome.analysis = sim::analyse(program_, config(), result.statistics);
  if (!sinks_.empty() && options.selection.window.from >= result.clock &&
      result.clock.count() > 0) {
    outcome.warnings.push_back(
        {nullptr,
         {},
         fmt::format("the trace is empty: the run ended at {}, before --trace-window",
                     base::grouped(result.clock.count()))});
  }
  const auto attempt = [&](const char* option, const auto& write) {
    try {
      if (const auto path = arguments_.one(option)) write(*path);
    } catch (const base::Error& error) {
      result.fail(error);
    }
  };
  attempt("report", [&](const std::string& path) { write_report(path, outcome); });
  attempt("stats",
          [&](const std::string& path) { base::replace_file(path, statistics_json(outcome)); });
  return outcome;
}

std::string Job::statistics_json(const Outcome& outcome) const {
  traces::Host host{TYNE_VERSION, arguments_.program(), outcome.seconds};
  for (const char* option : {"input", "query"}) {
    for (const std::string& value : arguments_.all(option))
      host.question.push_back(fmt::format("--{} {}", option, value));
  }
  std::ranges::sort(host.question);
  return to_json({program_, outcome.result.statistics, outcome.analysis},
                 sim::config_json(config()), host);
}

// A message about the program comes first, where scripts and editors look for it.
std::string Job::Outcome::messages() const {
  std::string text = result.failure ? render(*result.failure) : "";
  for (const base::Remark& warning : warnings) text += render(warning, "warning");
  return text;
}

void Job::write_report(const std::string& path, Outcome& outcome) const {
  const sim::RunResult& result = outcome.result;
  traces::plots::Gnuplot gnuplot;
  const traces::report::RunDetails details{result.timeline, sim::config_json(config()),
                                           result.failure ? render(*result.failure) : "",
                                           TYNE_VERSION};
  base::replace_file(path,
                     run_report({program_, result.statistics, outcome.analysis}, details, gnuplot));
  if (!gnuplot.trouble().empty()) outcome.warnings.push_back({nullptr, {}, gnuplot.trouble()});
}

int exit_status(Status status) {
  switch (status) {
    case Status::done: return exit_done;
    case Status::fault:
    case Status::deadlock: return exit_fault;
    case Status::error: return exit_bad_input;
    case Status::limit:
    case Status::memory_full: return exit_limit;
    case Status::interrupted: return exit_by_signal + caught_signal();
  }
  base::broken_invariant();
}

}  // namespace tyne::cli
