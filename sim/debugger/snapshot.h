// The memories of a machine that stands still, read so that no figure of the run changes.
#pragma once

#include <map>
#include <optional>

#include "sim/debugger/player.h"

namespace tyne::sim::debugger {

/// As one store sees them. It is good until the player moves.
class Snapshot {
 public:
  Snapshot(const isa::Program& its_program, const Player& player, isa::StoreId store);

  /// Null if no bank has it.
  [[nodiscard]] const isa::Cell* cell(isa::Address address) const;
  /// What a write-once cell holds; `unk` if nothing.
  [[nodiscard]] isa::Word bound(isa::Address address) const;
  /// The instruction of a cell, or the prototype of one that is not loaded.
  [[nodiscard]] std::optional<isa::Instruction> node(isa::Address address) const;
  /// `unk` if it is unwritten.
  [[nodiscard]] isa::Word word(isa::Address address) const;

  const isa::Program& program;
  const isa::Atoms& atoms;
  const isa::Stores& stores;

 private:
  std::vector<isa::StoreId> lineage_;  // the store, and then its ancestors
  /// Only in a forked store, where a bank would count a read's search.
  std::map<isa::CellKey, isa::Word> words_;
};

}  // namespace tyne::sim::debugger
