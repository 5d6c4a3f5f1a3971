#include "sim/debugger/debugger.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include <limits>
#include "base/text.h"
#include "isa/inspection/dump.h"
#include "sim/verdict/bottleneck.h"
#include "traces/summary.h"

namespace tyne::sim::debugger {

std::span<const Debugger::Command> Debugger::commands() {
  using D = Debugger;
  // clang-format off
  static constexpr std::array table{
    Command{"step", "s", "[N] [cycles]", "go on by N firings, or cycles", &D::step},
    Command{"cycle", "n", "[N]", "go on by N cycles", &D::cycle},
    Command{"continue", "c", "", "go on to a breakpoint, a fault or the end", &D::resume},
    Command{"back", "", "[N] [cycles]", "go back by N firings, or cycles", &D::back},
    Command{"reverse", "rc", "", "go back to the last breakpoint", &D::reverse},
    Command{"goto", "g", "CYCLE", "go to the end of that cycle, forwards or back", &D::go_to},
    Command{"restart", "", "", "go back to the start", &D::restart},
    Command{"break", "b", "[PLACE]", "stop at line N, function NAME, address P/L or cycle N; or list them", &D::set_breakpoint},
    Command{"watch", "", "NAME|P/L", "stop when the name gets a value, or a packet is sent to the address", &D::watch},
    Command{"delete", "d", "[N]", "remove breakpoint N, or all", &D::remove},
    Command{"where", "w", "", "the time, the last firing and its source", &D::where},
    Command{"print", "", "NAME", "the value of a variable, a parameter or a top-level name", &D::print},
    Command{"backtrace", "bt", "", "the callers or demanders of the last firing", &D::backtrace},
    Command{"frame", "f", "N", "choose the line of the backtrace whose names print sees", &D::choose_frame},
    Command{"list", "l", "[LINE]", "the source around a line", &D::list},
    Command{"instructions", "i", "[LINE]", "the instructions that a line became", &D::instructions},
    Command{"processors", "p", "", "the firings in progress", &D::processors},
    Command{"queues", "", "", "what is in the network and in each queue", &D::queues},
    Command{"active", "am", "[P[/L]]", "the cells of active memory", &D::active},
    Command{"passive", "pm", "[P[/L]]", "the words of passive memory", &D::passive},
    Command{"waits", "", "", "who waits for whom", &D::waits},
    Command{"stats", "", "", "the summary so far", &D::statistics},
    Command{"limit", "", "N", "show at most N lines of a list; 0 for all", &D::set_limit},
    Command{"help", "h", "", "this list", &D::help},
    Command{"quit", "q", "", "leave", nullptr},
  };
  // clang-format on
  return table;
}

Debugger::Debugger(const isa::Program& program, const Config& config, const RunOptions& options,
                   const std::string& program_input, Output output)
    : program_(program),
      config_(config),
      output_(std::move(output)),
      player_(program, config.settings, options, program_input, [this](std::string_view text) {
        output_(text);
        inside_line_ = !text.ends_with('\n');
      }) {}

bool Debugger::execute(std::string_view line) {
  auto [word, rest] = first_word(line);
  if (word.empty() || word.starts_with('#')) return true;
  if ((word == "show" || word == "info") && !rest.empty()) std::tie(word, rest) = first_word(rest);
  const std::string name = base::lower_case(word == "run" ? "continue" : word);
  std::vector<std::string> names;
  for (const Command& command : commands()) {
    names.emplace_back(command.name);
    if (name != command.name && name != command.short_name) continue;
    if (command.arguments.empty() && !rest.empty()) {
      throw base::Error(
          fmt::format("{} takes nothing after it, but got {}", command.name, base::quoted(rest)));
    }
    if (command.perform != nullptr) (this->*command.perform)(rest);
    focus();  // which lets go of a place that the run has left
    return command.perform != nullptr;
  }
  const std::string advice = base::suggestion(name, names);
  throw base::Error(fmt::format("there is no command {}{}", base::quoted(word),
                                advice.empty() ? "; 'help' lists them" : advice));
}

void Debugger::say(std::string_view line) {
  output_((std::exchange(inside_line_, false) ? "\n" : "") + std::string(line) + "\n");
}

void Debugger::say(const Lines& lines, std::string_view if_none) {
  if (lines.empty()) say(if_none);
  for (std::size_t i = 0; i < std::min<std::uint64_t>(lines.size(), most_lines_); ++i)
    say(lines[i]);
  if (lines.size() > most_lines_) {
    say(fmt::format("and {} more; 'limit 0' shows all", base::grouped(lines.size() - most_lines_)));
  }
}

// Moving.

Debugger::Focus& Debugger::focus() {
  if (focus_.position != player_.position() || !focus_.happening)
    focus_ = {player_.position(), player_.current()};
  return focus_;
}

void Debugger::add(Breakpoint breakpoint) {
  say(fmt::format("Breakpoint {} at {}", ++breakpoints_made_, breakpoint.text));
  breakpoints_[breakpoints_made_] = std::move(breakpoint);
}

void Debugger::set_breakpoint(Words words) {
  if (!words.empty()) return add(parse_breakpoint(words, program_));
  Lines lines;
  for (const auto& [number, breakpoint] : breakpoints_)
    lines.push_back(fmt::format("{}: {}", number, breakpoint.text));
  say(lines, "There are no breakpoints.");
}

void Debugger::watch(Words words) {
  if (words.empty()) throw base::Error("watch needs an address, as in 0/5 or */500, or a name");
  if (!names_.has(words) && words.find('/') != Words::npos) AddressPattern::parse(words);
  if (!looks_like_address(words)) {
    names_.require_watchable(words);
    return add({WatchName{std::string(words)}, "values of " + base::printable(words)});
  }
  add({Watch{AddressPattern::parse(words)}, "packets for " + std::string(words)});
}

void Debugger::remove(Words words) {
  if (words.empty()) return breakpoints_.clear();
  if (breakpoints_.erase(parse_count(words, "a breakpoint's number")) == 0) {
    throw base::Error(fmt::format("there is no breakpoint {}; 'break' lists them", words));
  }
}

// Looking.

void Debugger::where(Words /*words*/) {
  const base::Cycles clock = player_.position().clock;
  const std::string progress = fmt::format(
      "{}, after {}", clock == base::Cycles{} ? "the start" : view_.when(clock - base::one_cycle),
      base::counted(player_.firings(), "firing"));
  if (player_.ended()) {
    const RunResult result = player_.result();
    say(fmt::format("The run has ended ({}) at {}",
                    traces::status_names[base::raw(result.statistics.status)], progress));
    if (result.failure) output_(render(*result.failure));
    return;
  }
  say("At " + progress);
  if (const auto& current = player_.current()) {
    say(view_.happening(*current));
    say(view_.excerpt(current->event.origin), "");
  }
}

void Debugger::print(Words words) {
  if (words.empty()) throw base::Error("print needs a name of the program");
  const Focus at = focus();
  say(names_.print(words, at.happening, at.frame), "");
}

void Debugger::backtrace(Words /*words*/) {
  say(names_.backtrace(focus().happening), "Nothing has fired yet.");
}

void Debugger::choose_frame(Words words) {
  const std::uint64_t number = parse_count(words, "a frame's number");
  const Lines lines = names_.backtrace(focus().happening);
  if (number >= lines.size()) {
    throw base::Error(
        fmt::format("there is no frame {}: the backtrace has {}, from 0", number, lines.size()));
  }
  focus().frame = number;
  say(lines[number]);
}

/// The file is null for the program's own.
std::pair<base::SourcePtr, std::uint32_t> Debugger::line_meant(Words words) const {
  if (words.empty()) {
    const auto& current = player_.current();
    if (!current) return {nullptr, 1};
    const traces::Share place = traces::share_at(program_, current->event.origin);
    return {place.file, place.line};
  }
  const std::uint64_t line = parse_count(words, "a line");
  if (line < 1 || line > program_.source()->lines()) {
    throw base::Error(
        fmt::format("there is no line {}: the program has {}", line, program_.source()->lines()));
  }
  return {nullptr, static_cast<std::uint32_t>(line)};
}

void Debugger::list(Words words) {
  const auto [file, line] = line_meant(words);
  say(view_.source_around(file ? *file : *program_.source(), line), "");
}

void Debugger::instructions(Words words) {
  const auto [file, line] = line_meant(words);
  say(view_.instructions_of(file, line), fmt::format("Line {} has no instruction.", line));
}

void Debugger::processors(Words /*words*/) { say(view_.processors(), "No firing is in progress."); }
void Debugger::queues(Words /*words*/) {
  say(view_.queues(), "The network and all queues are empty.");
}
void Debugger::waits(Words /*words*/) { say(view_.waits(), "Nothing waits."); }

void Debugger::active(Words words) {
  say(dump_active(program_, *player_.scene().atoms, player_.engine().stores(),
                  AddressPattern::parse(words)),
      "There is no such cell in active memory.");
}

void Debugger::passive(Words words) {
  say(dump_passive(*player_.scene().atoms, player_.engine().stores(), AddressPattern::parse(words)),
      "There is no such word in passive memory.");
}

void Debugger::statistics(Words /*words*/) {
  const traces::Statistics so_far = player_.result().statistics;
  say(base::trimmed(summary(so_far, analyse(program_, config_, so_far))));
}

void Debugger::set_limit(Words words) {
  const std::uint64_t lines = parse_count(words, "the limit");
  most_lines_ = lines == 0 ? std::numeric_limits<std::uint64_t>::max() : lines;
}

std::string Debugger::command_list() {
  std::string text;
  for (const Command& command : commands()) {
    text += fmt::format("  {:<21}{:<4}{}\n", fmt::format("{} {}", command.name, command.arguments),
                        command.short_name, command.purpose);
  }
  return text;
}

void Debugger::help(Words /*words*/) {
  say("Commands, and their short forms:\n  " + std::string(base::trimmed(command_list())));
}

}  // namespace tyne::sim::debugger
