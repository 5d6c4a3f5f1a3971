// Where a program's own names get their values on the machine. Only the debugger reads this.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "base/source.h"
#include "isa/word.h"

namespace tyne::isa {

/// One place of one name. Its locations are offsets into its procedure until that is linked.
struct Symbol {
  enum class Home : std::uint8_t {
    token,     ///< a data token brings it to `slot` of `location`, in the activation's process
    constant,  ///< it is `value`
    record,    ///< word `location` of a clause's activation record
    node,      ///< the graph's node at `location`
    operand,   ///< `slot` of an instance of the instruction at `location`
    removed,   ///< the compiler left nothing that holds it, for the `reason`
  };

  std::string name;
  Home home = Home::removed;
  Location location{};
  Slot slot{1};
  Word value{};
  std::string reason{};
  /// The function that it belongs to, as the source map calls it. Empty for a top-level name.
  std::string function{};
  /// The instructions that can see it, where that is not all of its function.
  Location from{};
  Location until{};
  /// Of its definition. Places with one name and one position hold one value.
  base::Position position{};
};

struct Symbols {
  std::vector<Symbol> all;
};

}  // namespace tyne::isa
