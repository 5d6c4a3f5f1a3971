// Where a program's own names get their values on the machine. Only the debugger reads this.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "base/source.h"
#include "isa/word.h"

namespace tyne::isa {

/// The instructions from one up to, but not including, another.
struct Stretch {
  Location from{};
  Location until{};

  [[nodiscard]] bool contains(Location location) const {
    return location >= from && location < until;
  }
};

/// One definition of a name, in one procedure. Its locations are offsets into that procedure until
/// it is linked.
struct Symbol {
  enum class Home : std::uint8_t {
    token,     ///< a data token brings it to each of the `places`, in its activation's process
    constant,  ///< it is `value`
    word,      ///< a passive word of its activation's process, at the first of the `places`
    node,      ///< the graph's node there
    operand,   ///< that slot of a supercombinator's node whose body is there
    history,   ///< the values that the `memo` there keeps
    removed,   ///< nothing holds it, for the `reason`
  };
  struct Place {
    Location location{};
    Slot slot{1};

    auto operator<=>(const Place&) const = default;
  };

  std::string name;
  base::Position position{};
  Home home = Home::removed;
  std::vector<Place> places{};
  /// The code that can see it. Empty for a name that all of it can.
  Stretch scope{};
  /// Of a `word`: the instructions before whose firing it is there, and those of them that follow
  /// what may have given it its value.
  Stretch held{};
  std::vector<Location> arrivals{};
  Word value{};
  /// It completes a sentence that starts with the name.
  std::string reason{};
  /// Whether 1 and 0 stand for true and false.
  bool truth = false;
  /// Of `position`; null for the program's own file.
  base::SourcePtr source{};
};

struct Symbols {
  std::vector<Symbol> all;
};

}  // namespace tyne::isa
