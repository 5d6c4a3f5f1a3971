// tyne run
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <iostream>

#include "base/output_file.h"
#include "base/text.h"
#include "compilers/languages.h"
#include "sim/run.h"
#include "tools/tyne/commands.h"
#include "tools/tyne/host.h"
#include "traces/statistics_json.h"
#include "traces/summary.h"

namespace tyne::tools {
namespace {

using Clock = traces::ProgressLine::Clock;
using traces::Status;

struct TraceRequest {
  std::string kind;
  std::string path;
};

std::vector<TraceRequest> trace_requests(const Arguments& arguments) {
  const std::vector<std::string> kinds = traces::Sinks::names();
  std::vector<TraceRequest> requests;
  for (const std::string& given : arguments.all("trace")) {
    const std::size_t equals = given.find('=');
    const std::string kind = given.substr(0, equals);
    if (equals == std::string::npos || std::ranges::count(kinds, kind) == 0) {
      throw base::Error(fmt::format("--trace needs KIND=FILE, where KIND is {}, but got {}",
                                    base::alternatives(kinds), base::quoted(given)));
    }
    requests.push_back({kind, given.substr(equals + 1)});
  }
  return requests;
}

sim::RunOptions run_options(const Arguments& arguments) {
  sim::RunOptions options;
  options.engine = static_cast<sim::EngineKind>(
      arguments.choice("engine", {sim::engine_names.begin(), sim::engine_names.end()}));
  if (const auto text = arguments.one("count")) {
    const std::optional<isa::Word> count = isa::parse_value(isa::Kind::integer, *text);
    if (!count || count->as_integer() < 1) {
      throw base::Error(
          fmt::format("--count must be a whole number from 1, not {}", base::quoted(*text)));
    }
    options.count = count->bits();
  }
  return options;
}

/// Runs with the standard streams, and a progress line if there is a terminal to show it.
sim::RunResult run_attended(const isa::Program& program, const sim::Config& config,
                            sim::RunOptions& options) {
  traces::ProgressLine line(stderr, Clock::now());
  const bool shown = isatty(STDERR_FILENO) != 0;
  options.proceed = [&](const traces::Progress& progress) {
    if (shown) line.show(progress, Clock::now());
    return caught_signal() == 0;
  };
  catch_signals();
  sim::RunResult result = sim::run(program, config.machine, options, std::cin, [&](auto text) {
    line.clear();
    print_output(text);
  });
  line.clear();
  return result;
}

/// A file that cannot be finished must not cost the user the others, nor the summary.
template <class Write>
void write_result(sim::RunResult& result, Write write) {
  try {
    write();
  } catch (const base::Error& error) {
    if (result.failure) {
      if (result.failure->error.text != error.diagnostic().error.text) {
        result.failure->notes.push_back(error.diagnostic().error);
      }
      return;
    }
    result.failure = error.diagnostic();
    result.statistics.status = Status::error;
  }
}

/// A message about the program comes first, where scripts and editors look for it.
void report(const sim::RunResult& result, bool quiet) {
  const Status status = result.statistics.status;
  if (result.failure) print_message(render(*result.failure));
  if (status == Status::interrupted && caught_signal() != SIGPIPE) {
    print_message("\ntyne: interrupted\n");
  }
  if (quiet) return;
  std::string text = "\n" + traces::summary(result.statistics);
  if (result.end_of_input) text += "\nStopped because " + result.end_of_input->text + ".\n";
  print_message(text);
}

int exit_status(Status status) {
  constexpr int by_signal = 128;
  switch (status) {
    case Status::done: return exit_done;
    case Status::fault:
    case Status::deadlock: return exit_fault;
    case Status::error: return exit_bad_input;
    case Status::limit:
    case Status::memory_full: return exit_limit;
    case Status::interrupted: return by_signal + caught_signal();
  }
  base::broken_invariant();
}

int run(const Arguments& arguments) {
  sim::RunOptions options = run_options(arguments);
  const std::vector<TraceRequest> requests = trace_requests(arguments);
  const sim::LoadedConfig loaded = arguments.config();
  const sim::Config& config = loaded.config;
  const isa::Program program =
      compilers::compile(base::read_source(arguments.program()), config.compile);
  sim::Histories histories = sim::read_histories(program, arguments.all("input"));
  options.histories = std::move(histories.values);

  std::vector<std::string> inputs = loaded.files;
  inputs.insert(inputs.end(), histories.files.begin(), histories.files.end());
  inputs.push_back(arguments.program());
  std::vector<std::string> outputs = arguments.all("stats");
  for (const TraceRequest& request : requests) outputs.push_back(request.path);
  check_outputs(outputs, inputs);

  if (options.engine == sim::EngineKind::functional && config.machine.limits.cycles.count() > 0) {
    histories.warnings.push_back(
        {nullptr, {}, "the functional engine has no cycles to limit; use limits.firings"});
  }
  for (const base::Remark& warning : histories.warnings) print_message(render(warning, "warning"));
  std::vector<std::unique_ptr<traces::Sink>> sinks;
  for (const auto& [kind, path] : requests) {
    options.sinks.push_back(sinks.emplace_back(traces::Sinks::make(kind, path, program)).get());
  }

  const Clock::time_point start = Clock::now();
  sim::RunResult result = run_attended(program, config, options);
  const traces::Host host{TYNE_VERSION, arguments.program(),
                          std::chrono::duration<double>(Clock::now() - start).count()};

  for (const auto& sink : sinks) write_result(result, [&] { sink->close(); });
  for (const std::string& path : arguments.all("stats")) {
    write_result(result, [&] {
      base::replace_file(path, to_json(result.statistics, sim::config_json(config), host));
    });
  }
  report(result, arguments.has("quiet"));
  return exit_status(result.statistics.status);
}

}  // namespace

Command run_command() {
  return {
      .name = "run",
      .purpose = "Compile a program (.lx, .pl, .sasl, .slv or .tasm) and run it.",
      .takes_program = true,
      .options = {{"engine", "ENGINE",
                   "cycle (the default); functional, untimed and fast; or ideal, with unlimited "
                   "processors"},
                  {"input", "NAME=V,V,...", "the history of a global; NAME=@FILE reads a file",
                   true},
                  {"query", "GOAL", "the question for a Prolog program"},
                  {"count", "N", "stop, successfully, after N values or answers"},
                  {"stats", "FILE", "write the statistics as JSON"},
                  {"trace", "KIND=FILE",
                   "write a trace; KIND is " + base::alternatives(traces::Sinks::names()), true},
                  {"quiet,q", "", "leave out the summary"}},
      .examples =
          "  tyne run examples/primes.lx -c small\n"
          "  tyne run examples/primes.lx --set processors.count=16 --set network.topology=mesh\n"
          "  tyne run examples/cube-root.lx --input x=8,27,1000 --stats roots.json\n"
          "  tyne run examples/queens.pl --query 'queens(6, Qs)' -c small\n"
          "  echo 10 | tyne run examples/triangle.tasm -c thesis --trace text=triangle.txt\n",
      .perform = run};
}

}  // namespace tyne::tools
