// Where the debugger stops.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>

#include "isa/program.h"
#include "sim/measure/sites.h"
#include "traces/events/event.h"

namespace tyne::sim::debugger {

/// `PROCESS/LOCATION`, perhaps in brackets and with a slot. `*` or nothing stands for any.
struct AddressPattern {
  std::optional<isa::ProcessId> process;
  std::optional<isa::Location> location;

  /// Throws base::Error.
  static AddressPattern parse(std::string_view text);
  bool operator()(isa::Address address) const {
    return address.process() == process.value_or(address.process()) &&
           address.location() == location.value_or(address.location());
  }
};

/// Those of a line or a function.
struct AtSites {
  Sites sites;
};
struct AtAddress {
  AddressPattern pattern;
};
/// When a token or a request is sent to it.
struct Watch {
  AddressPattern pattern;
};
/// When it gets a value.
struct WatchName {
  std::string name;
};
struct AtCycle {
  base::Cycles cycle;
};

struct Breakpoint {
  std::variant<AtSites, AtAddress, Watch, WatchName, AtCycle> place;
  /// As the user would write it.
  std::string text;

  /// Never for a name, which an event alone does not show.
  [[nodiscard]] bool matches(const traces::Event& event, const isa::Program& program) const;
};

/// From what follows `break`. Throws base::Error, also for a place at which it could never stop.
Breakpoint parse_breakpoint(std::string_view text, const isa::Program& program);

/// Whether it can only be meant as an address.
bool looks_like_address(std::string_view text);

/// Throws base::Error.
std::uint64_t parse_count(std::string_view text, std::string_view what);
/// The first word, and the rest.
std::pair<std::string_view, std::string_view> first_word(std::string_view text);

}  // namespace tyne::sim::debugger
