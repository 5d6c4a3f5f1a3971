// Runs of the installed interface, which are those of the command.
#include <tyne/tyne.h>

#include <sstream>

#include "api/cli/commands.h"
#include "api/cli/job.h"

namespace tyne {

Result run(const std::vector<std::string>& arguments, const std::string& input) try {
  const cli::Arguments parsed(cli::run_command(), arguments);
  if (parsed.has("help")) throw base::Error("tyne::run takes no --help");
  cli::Job job(parsed);
  Result result;
  std::istringstream stream(input);
  const cli::Job::Outcome outcome =
      job.run(stream, [&](std::string_view text) { result.output += text; });
  const traces::Statistics& statistics = outcome.result.statistics;
  result.status = traces::status_names[base::raw(statistics.status)];
  result.messages = job.warnings() + outcome.messages();
  result.firings = statistics.activity.firings;
  result.cycles = statistics.timing ? statistics.timing->cycles.count() : 0;
  result.statistics = job.statistics_json(outcome);
  return result;
} catch (const base::Error& error) {
  throw Error(error.what());
}

int command(int argc, const char* const* argv) { return cli::command_line(argc, argv); }

}  // namespace tyne
