// tyne run
#include <unistd.h>

#include <csignal>
#include <iostream>

#include "api/cli/commands.h"
#include "api/cli/host.h"
#include "api/cli/host_memory.h"
#include "api/cli/job.h"
#include "traces/summary.h"

namespace tyne::cli {
namespace {

using Clock = traces::ProgressLine::Clock;

void report(const Job::Outcome& outcome, bool quiet) {
  const sim::RunResult& result = outcome.result;
  print_message(outcome.messages());
  if (result.statistics.status == traces::Status::interrupted && caught_signal() != SIGPIPE) {
    print_message("\ntyne: interrupted\n");
  }
  if (quiet) return;
  if (result.end_of_input) print_message("\nStopped because " + result.end_of_input->text + ".\n");
  print_message("\n" + traces::summary(result.statistics, outcome.analysis));
}

int run(const Arguments& arguments) {
  Job job(arguments);
  return run_in_foreground(job, arguments.has("quiet"));
}

}  // namespace

int run_in_foreground(Job& job, bool quiet) {
  print_message(job.warnings());
  traces::ProgressLine line(stderr, Clock::now());
  const bool shown = isatty(STDERR_FILENO) != 0;
  job.options.proceed = [&](const traces::Progress& progress) {
    if (shown) line.show(progress, Clock::now());
    return caught_signal() == 0 && !host_memory_is_short();
  };
  job.options.warn = [&](const base::Remark& warning) {
    line.clear();
    print_message(render(warning, "warning"));
  };
  catch_signals();
  const Job::Outcome outcome = job.run(std::cin, [&](std::string_view text) {
    line.clear();
    print_output(text);
  });
  line.clear();
  report(outcome, quiet);
  return exit_status(outcome.result.statistics.status);
}

Command run_command() {
  return {
      .name = "run",
      .purpose = "Compile a program and run it; its extension names the language.",
      .operand = "PROGRAM",
      .options = job_options(),
      .examples =
          "  tyne run examples/primes.lx -c small --report primes.html\n"
          "  tyne run examples/primes.lx --set processors.count=16 --set network.topology=mesh\n"
          "  tyne run examples/cube-root.lx --input x=8,27,1000 --stats roots.json\n"
          "  tyne run examples/queens.pl --query 'queens(6, Qs)' -c small\n"
          "  tyne run examples/nfib.sasl --trace csv=nfib.csv.gz --trace-window 1000:2000\n"
          "  echo 10 | tyne run examples/triangle.tasm -c thesis --trace text=triangle.txt\n",
      .perform = run};
}

}  // namespace tyne::cli
