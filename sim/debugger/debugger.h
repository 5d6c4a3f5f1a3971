// The commands of `tyne debug`. docs/debugger.md describes them.
#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>

#include "sim/config/config.h"
#include "sim/debugger/breakpoint.h"
#include "sim/debugger/names.h"
#include "sim/debugger/views.h"

namespace tyne::sim::debugger {

class Debugger {
 public:
  /// `output` gets the answers, and the program's own output.
  Debugger(const isa::Program& program, const Config& config, const RunOptions& options,
           const std::string& program_input, Output output);

  /// Returns false for `quit`. Throws base::Error for a command that is wrong, and then nothing
  /// has changed.
  bool execute(std::string_view line);

  [[nodiscard]] const Player& player() const { return player_; }
  static std::string command_list();

 private:
  using Words = std::string_view;
  struct Command {
    std::string_view name;
    std::string_view short_name;
    /// Empty if it takes none.
    std::string_view arguments;
    std::string_view purpose;
    void (Debugger::*perform)(Words);
  };
  static std::span<const Command> commands();

  void step(Words words);
  void cycle(Words words);
  void resume(Words words);
  void back(Words words);
  void reverse(Words words);
  void go_to(Words words);
  void restart(Words words);
  void set_breakpoint(Words words);
  void watch(Words words);
  void remove(Words words);
  void where(Words words);
  void print(Words words);
  void backtrace(Words words);
  void choose_frame(Words words);
  void list(Words words);
  void instructions(Words words);
  void processors(Words words);
  void queues(Words words);
  void active(Words words);
  void passive(Words words);
  void waits(Words words);
  void statistics(Words words);
  void set_limit(Words words);
  void help(Words words);

  void advance(std::uint64_t firings, base::Cycles until, bool echo);
  [[nodiscard]] std::uint64_t breakpoint_at(const Happening& happening) const;
  [[nodiscard]] std::uint64_t next_cycle_breakpoint() const;
  [[nodiscard]] base::Cycles end_of(std::uint64_t breakpoint) const;
  [[nodiscard]] std::pair<base::SourcePtr, std::uint32_t> line_meant(Words words) const;
  void report(std::uint64_t breakpoint, const std::optional<Happening>& stop);
  /// What the run has stopped at, and which of its frames is chosen.
  struct Focus {
    Position position;
    std::optional<Happening> happening{};
    std::size_t frame = 0;
  };
  Focus& focus();
  void add(Breakpoint breakpoint);
  void say(std::string_view line);
  void say(const Lines& lines, std::string_view if_none);

  const isa::Program& program_;
  const Config& config_;
  Output output_;
  bool inside_line_ = false;  // of the program's output
  Player player_;
  View view_{program_, player_};
  Names names_{program_, player_};
  Focus focus_;
  std::map<std::uint64_t, Breakpoint> breakpoints_;  // numbered from 1
  std::uint64_t breakpoints_made_ = 0;
  std::uint64_t most_lines_ = 40;
};

}  // namespace tyne::sim::debugger
