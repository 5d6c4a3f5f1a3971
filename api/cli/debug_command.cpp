// tyne debug
#include <unistd.h>

#include <csignal>
#include <deque>
#include <iostream>
#include <iterator>
#include <sstream>

#include "api/cli/commands.h"
#include "api/cli/host.h"
#include "api/cli/job.h"
#include "base/text.h"
#include "sim/debugger/debugger.h"

namespace tyne::cli {
namespace {

using sim::debugger::Debugger;

/// Standard input, a line at a time, since a person or a program may be waiting for each answer.
class CommandReader {
 public:
  [[nodiscard]] bool attended() const { return attended_; }

  /// Nothing at the end of the input, or if a signal came.
  std::optional<std::string> next() {
    if (lines_.empty()) read();
    if (lines_.empty()) return std::nullopt;
    ++number_;
    last_ = lines_.front();
    lines_.pop_front();
    return last_;
  }

  /// In a script, the message gives the line.
  [[nodiscard]] std::string placed(const base::Error& error) const {
    if (attended_) return error.what();
    const std::string before(number_ - 1, '\n');
    return base::Error(base::make_source("<stdin>", before + last_),
                       static_cast<base::Position>(before.size()), error.diagnostic().error.text)
        .what();
  }

 private:
  void read() {
    if (attended_) print_output("(tyne) ");
    std::string bytes;
    const int first = number_ == 0 ? std::cin.peek() : 0;
    if (first == 0xFF || first == 0xFE) {
      bytes.assign(std::istreambuf_iterator<char>(std::cin), {});
    } else if (!std::getline(std::cin, bytes)) {
      std::cin.clear();
      std::clearerr(stdin);
      return;
    }
    std::string text = base::plain_form(base::decode(bytes));
    if (text.ends_with('\n')) text.pop_back();
    for (const std::string_view line : base::split(text, '\n')) lines_.emplace_back(line);
  }

  bool attended_ = isatty(STDIN_FILENO) != 0;
  std::deque<std::string> lines_;
  std::string last_;
  std::size_t number_ = 0;
};

/// Returns whether every command of a script was right.
bool converse(Debugger& debugger) {
  CommandReader reader;
  if (reader.attended()) print_output("'help' lists the commands.\n");
  bool sound = true;
  while (caught_signal() == 0) {
    const std::optional<std::string> line = reader.next();
    try {
      if (line && !debugger.execute(*line)) break;
    } catch (const base::Error& error) {
      if (caught_signal() != SIGPIPE) print_message(reader.placed(error));
      sound = reader.attended();
    }
    if (!line && reader.attended()) print_output("\n");
    // At a terminal, Ctrl-C only stops the command.
    const bool again = reader.attended() && forget_interrupt();
    if (!line && !again) break;
  }
  return sound;
}

int debug(const Arguments& arguments) {
  Job job(arguments, arguments.all("stdin"));
  print_message(job.warnings());
  const auto path = arguments.one("stdin");
  const std::string input = path ? base::read_source(*path)->text() : "";
  job.options.proceed = [](const traces::Progress&) { return caught_signal() == 0; };
  job.options.end_of_input_advice =
      path ? "" : "; the debugger reads standard input itself, so give --stdin FILE";
  sim::check_traces(job.program(), job.config().settings, job.options);
  catch_signals();

  int status = exit_done;
  {
    Debugger debugger(job.program(), job.config(), job.options, input, print_output);
    if (arguments.has("at-fault")) debugger.execute("continue");
    const bool sound = converse(debugger);
    const sim::debugger::Player& player = debugger.player();
    if (player.ended()) {
      status = exit_status(player.result().statistics.status);
    } else {
      job.options.stop_at = player.position().clock;
    }
    if (!sound) status = exit_bad_input;
  }
  if (caught_signal() != 0) return exit_by_signal + caught_signal();
  if (!job.leaves_files()) return status;

  std::istringstream again(input);
  const Job::Outcome outcome = job.run(again, [](std::string_view) {});
  for (const base::Remark& warning : outcome.warnings) print_message(render(warning, "warning"));
  const sim::RunResult& result = outcome.result;
  if (result.statistics.status != traces::Status::error || !result.failure) return status;
  print_message(render(*result.failure));
  return exit_bad_input;
}

}  // namespace

Command debug_command() {
  std::vector<Option> options = job_options();
  options.push_back({"stdin", "FILE", "the program's standard input"});
  options.push_back(
      {"at-fault", "", "run first, and open where the run faults, deadlocks or ends"});
  return {.name = "debug",
          .purpose = "Step through a run, forwards and back, by commands from standard input.",
          .operand = "PROGRAM",
          .options = options,
          .examples =
              "  tyne debug examples/squares.lx\n"
              "  printf 'break line 5\\ncontinue\\nwaits\\n' | tyne debug examples/squares.lx\n"
              "\nCommands:\n" +
              Debugger::command_list(),
          .perform = debug};
}

}  // namespace tyne::cli
