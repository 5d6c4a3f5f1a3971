// Finds the subcommand, and turns errors into exit statuses.
#include <fmt/format.h>

#include <exception>
#include <new>

#include "api/cli/commands.h"
#include "api/cli/host.h"
#include "api/cli/host_memory.h"
#include "api/cli/unstarted.h"
#include "base/diagnostic.h"
#include "base/host/shipped.h"
#include "base/text.h"

namespace tyne::cli {
namespace {

std::string overview(const std::vector<Command>& commands) {
  std::string text =
      "Usage: tyne COMMAND [options]\n\n"
      "Tyne simulates, cycle by cycle, a parallel machine driven by control, data and demand "
      "tokens.\n\nCommands:\n";
  for (const Command& command : commands) {
    text += fmt::format("  {:<9}{}\n", command.name, command.purpose);
  }
  const std::string shipped = base::shipped_folder();
  return text +
         "\nExamples:\n"
         "  tyne run examples/primes.lx -c small\n"
         "  tyne run examples/primes.lx --set processors.count=16 --stats primes.json\n"
         "  tyne compile examples/primes.lx --emit dot | dot -Tsvg -o primes.svg\n"
         "  tyne sweep configs/experiments/scaling.json -o scaling\n"
         "  tyne config -c large\n\n" +
         (shipped.empty()
              ? ""
              : fmt::format(
                    "From any folder, examples/, configs/ and workloads/ are found in {}.\n",
                    base::printable(shipped))) +
         "'tyne COMMAND --help' lists a command's options; 'tyne --version' gives the version.\n"
         "Exit status: 0 done; 1 the program faulted or deadlocked; 2 bad usage, source, input or\n"
         "configuration; 3 a limit or a memory's capacity was reached.\n";
}

int dispatch(std::vector<std::string> words) {
  const std::vector<Command> commands = all_commands();
  if (words.empty()) {
    print_message(overview(commands));
    return exit_bad_input;
  }
  if (words[0] == "help" && words.size() == 2) words = {words[1], "--help"};
  const std::string name = words[0];
  if (name == "--help" || name == "-h" || name == "help" || name == "--version") {
    print_output(name == "--version" ? "tyne " TYNE_VERSION "\n" : overview(commands));
    return exit_done;
  }
  std::vector<std::string> names;
  for (const Command& command : commands) {
    names.push_back(command.name);
    if (command.name != name) continue;
    const Arguments arguments(command, {words.begin() + 1, words.end()});
    if (!arguments.has("help")) return command.perform(arguments);
    print_output(help(command));
    return exit_done;
  }
  throw base::Error(fmt::format("the command must be {}, not {}{}", base::alternatives(names),
                                base::quoted(name), base::suggestion(name, names)));
}

}  // namespace

std::vector<Command> all_commands() {
  return {run_command(),     sweep_command(),   compare_command(), debug_command(),
          traffic_command(), compile_command(), config_command()};
}

int command_line(int argc, const char* const* argv) {
  const std::vector<std::string> words(argv + 1, argv + argc);
  // What goes wrong once a run has started is its result, and is not thrown.
  const auto refuse = [&](const std::string& message, int status) {
    print_message(message);
    if (!words.empty() && (words[0] == "run" || words[0] == "debug" || words[0] == "traffic"))
      disown_earlier_results(words, message);
    return status;
  };
  try {
    limit_host_memory();
    return dispatch(words);
  } catch (const base::Error& error) {
    return refuse(error.what(), exit_bad_input);
  } catch (const std::bad_alloc&) {
    return refuse(std::string(out_of_host_memory), exit_limit);
  } catch (const std::exception& error) {
    print_message("tyne: internal error: ");
    print_message(error.what());
    print_message("\n");
    return exit_fault;
  }
}

}  // namespace tyne::cli
