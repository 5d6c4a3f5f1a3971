// What the debugger shows of a machine that stands still. Each gives lines without their ends.
#pragma once

#include <string>
#include <vector>

#include "sim/debugger/player.h"

namespace tyne::sim::debugger {

using Lines = std::vector<std::string>;

struct View {
  const isa::Program& program;
  const Player& player;

  /// "cycle 12", or the step or firing.
  [[nodiscard]] std::string when(base::Cycles cycle) const;
  [[nodiscard]] std::string happening(const Happening& happening) const;
  /// The line and a caret.
  [[nodiscard]] Lines excerpt(isa::Location origin) const;

  [[nodiscard]] Lines source_around(const base::Source& file, std::uint32_t line) const;
  /// In definition memory.
  [[nodiscard]] Lines instructions_of(const base::SourcePtr& file, std::uint32_t line) const;
  [[nodiscard]] Lines processors() const;
  [[nodiscard]] Lines queues() const;
  [[nodiscard]] Lines waits() const;

 private:
  [[nodiscard]] std::string occupant(const hw::Occupant& occupant) const;
};

}  // namespace tyne::sim::debugger
