// What is under way in a machine, for the debugger.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "isa/packet.h"

namespace tyne::hw {

/// A word is a reply.
using Cargo = std::variant<isa::Firing, isa::Token, isa::Request, isa::Word>;

struct Occupant {
  /// The component that holds it.
  std::string place;
  Cargo cargo;
  std::string remark{};
  /// Whether it is a firing that waits for a reply or for room.
  bool stalled = false;
};

/// Those of one place stand together, the oldest first.
using Occupants = std::vector<Occupant>;

}  // namespace tyne::hw
