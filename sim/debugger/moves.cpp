// The commands that move a run forwards and back, and how breakpoints stop them.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/text.h"
#include "sim/debugger/debugger.h"

namespace tyne::sim::debugger {
namespace {

using base::Cycles;
using base::one_cycle;

constexpr std::uint64_t endless = ~std::uint64_t{0};

bool fires(const Happening& happening) { return happening.event.kind == traces::EventKind::fire; }

struct Amount {
  std::uint64_t count = 1;
  bool in_cycles = false;
};

/// `[N] [firings|cycles]`, in either order.
Amount parse_amount(std::string_view words) {
  Amount amount;
  bool counted = false;
  for (auto next = first_word(words); !next.first.empty(); next = first_word(next.second)) {
    const std::string_view word = next.first;
    if (word == "cycle" || word == "cycles") {
      amount.in_cycles = true;
    } else if (word != "firing" && word != "firings") {
      if (std::exchange(counted, true))
        throw base::Error(fmt::format("unexpected {}", base::quoted(word)));
      amount.count = parse_count(word, "the number of firings or cycles");
    }
  }
  return amount;
}

}  // namespace

std::uint64_t Debugger::breakpoint_at(const Happening& happening) const {
  for (const auto& [number, breakpoint] : breakpoints_) {
    const auto* watched = std::get_if<WatchName>(&breakpoint.place);
    if (watched != nullptr ? names_.gets_value(watched->name, happening)
                           : breakpoint.matches(happening.event, program_))
      return number;
  }
  return 0;
}

/// The clock at which a breakpoint on a cycle stops; never, for another or none.
Cycles Debugger::end_of(std::uint64_t breakpoint) const {
  const auto* at =
      breakpoint == 0 ? nullptr : std::get_if<AtCycle>(&breakpoints_.at(breakpoint).place);
  return at != nullptr ? at->cycle + one_cycle : Cycles::never();
}

std::uint64_t Debugger::next_cycle_breakpoint() const {
  std::uint64_t next = 0;
  for (const auto& entry : breakpoints_) {
    const Cycles end = end_of(entry.first);
    if (end > player_.position().clock && end < end_of(next)) next = entry.first;
  }
  return next;
}

/// Of a breakpoint, if it is one. A watched name is shown, and its activation is then the first
/// frame.
void Debugger::report(std::uint64_t breakpoint, const std::optional<Happening>& stop) {
  if (breakpoint == 0) return;
  say(fmt::format("Breakpoint {}, {}", breakpoint, breakpoints_.at(breakpoint).text));
  const auto* watched = std::get_if<WatchName>(&breakpoints_.at(breakpoint).place);
  if (watched == nullptr) return;
  std::optional<Happening> seen = stop ? stop : player_.current();
  // After `reverse`, the activation that it has is that of a run which went further.
  if (seen && !fires(*seen))
    seen->entry.activation = player_.ledger().activation(seen->event.address.process());
  focus_ = {player_.position(), std::move(seen)};
  print(watched->name);
}

/// With `echo`, the firings on the way are shown, up to the limit.
void Debugger::advance(std::uint64_t firings, Cycles until, bool echo) {
  const std::uint64_t timed = next_cycle_breakpoint();
  until = std::min(until, end_of(timed));
  const std::uint64_t first = player_.firings();
  std::uint64_t hit = 0;
  std::optional<Happening> stop;
  if (!echo && breakpoints_.empty()) {
    player_.skip(until);
  } else if (firings > 0) {
    player_.play(
        [&](const Happening& happening) {
          hit = breakpoint_at(happening);
          const std::uint64_t passed = player_.firings() - first;
          if (hit != 0 || passed == firings) stop = happening;
          if (!stop && echo && fires(happening) && passed <= most_lines_)
            say(view_.happening(happening));
          return stop.has_value();
        },
        until);
  }
  if (!stop && player_.position().clock == end_of(timed)) hit = timed;
  report(hit, stop);
  if (player_.interrupted()) say("Interrupted");
  if (stop) {
    say(view_.happening(*stop));
    say(view_.excerpt(stop->event.origin), "");
  } else {
    where({});
  }
}

void Debugger::step(Words words) {
  const Amount amount = parse_amount(words);
  if (amount.in_cycles)
    return advance(endless, player_.position().clock + Cycles{amount.count}, true);
  advance(amount.count, Cycles::never(), true);
}

void Debugger::cycle(Words words) {
  advance(endless, player_.position().clock + Cycles{parse_amount(words).count}, true);
}

void Debugger::resume(Words /*words*/) { advance(endless, Cycles::never(), false); }

void Debugger::back(Words words) {
  const Amount amount = parse_amount(words);
  const Cycles clock = player_.position().clock;
  if (amount.in_cycles) {
    player_.seek({clock - std::min(clock, Cycles{amount.count}), endless});
    return where({});
  }
  // If the machine has gone on since the last firing began, going back to that counts as one.
  const auto& current = player_.current();
  const bool beyond = current && current->event.cycle + one_cycle < clock;
  const std::uint64_t from = player_.firings() + (beyond ? 1 : 0);
  const std::uint64_t target = from - std::min(from, amount.count);
  if (amount.count > 0) {
    player_.restart();
    if (target > 0)
      player_.play([&](const Happening&) { return player_.firings() == target; }, Cycles::never());
  }
  where({});
}

void Debugger::reverse(Words /*words*/) {
  const Position here = player_.position();
  std::pair<Position, std::uint64_t> last{};
  std::optional<Happening> sending;
  for (const auto& entry : breakpoints_) {
    if (end_of(entry.first) < here.clock)
      last = std::max(last, {{end_of(entry.first), endless}, entry.first});
  }
  player_.restart();
  player_.play(
      [&](const Happening& happening) {
        const Position at = player_.position();
        if (const std::uint64_t hit = breakpoint_at(happening);
            hit != 0 && at < here && at > last.first) {
          last = {at, hit};
          sending = fires(happening) ? std::nullopt : std::optional(happening);
        }
        return at >= here;
      },
      here.clock);
  player_.restart();
  player_.seek(last.first);
  report(last.second, sending);
  if (sending) return say(view_.happening(*sending));
  where({});
}

void Debugger::go_to(Words words) {
  const auto [word, rest] = first_word(words);
  player_.seek(
      {Cycles{parse_count(word == "cycle" ? rest : words, "the cycle")} + one_cycle, endless});
  where({});
}

void Debugger::restart(Words /*words*/) {
  player_.restart();
  where({});
}

// Breakpoints.

}  // namespace tyne::sim::debugger
