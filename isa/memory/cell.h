// A cell of active memory.
#pragma once

#include <cstdint>
#include <memory>
#include <utility>

#include "base/ring.h"
#include "isa/memory/keyed_table.h"
#include "isa/packet.h"

namespace tyne::isa {

/// Return addresses, oldest first. A cell seldom has more than one, which then needs no block.
class Demands {
 public:
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] std::size_t size() const { return size_; }
  Address operator[](std::size_t index) const { return index == 0 ? first_ : (*rest_)[index - 1]; }

  void push_back(Address address) {
    if (size_++ > 0) return push_another(address);
    first_ = address;
  }
  Address take_front() {
    return --size_ == 0 ? first_ : std::exchange(first_, rest_->take_front());
  }
  void clear() {
    if (size_ > 1) rest_->clear();
    size_ = 0;
  }

 private:
  [[gnu::noinline]] void push_another(Address address) {
    if (!rest_) rest_ = std::make_unique<base::Ring<Address>>();
    rest_->push_back(address);
  }

  std::size_t size_ = 0;
  Address first_;
  std::unique_ptr<base::Ring<Address>> rest_;
};

struct alignas(64) Cell {
  enum class State : std::uint8_t {
    waiting,    ///< for tokens, or for a first demand
    executing,  ///< in the ready queue or in a processor
    retained,   ///< holds a result
    resting,    ///< evaluated by name: holds its operands for the next demand
  };

  Instruction instruction;
  /// The default while the cell is unused. It and `next` are the table's to change.
  CellKey key;
  std::uint32_t next = 0;
  State state = State::waiting;
  /// Whether this use has fired before, and so goes on as soon as its count is zero.
  bool begun = false;
  /// Of a kept value: whether it was made or asked for since the last collection.
  bool used = false;
  /// Whether it has stopped for want of a budget, or at a fault, and awaits another demand.
  bool suspended = false;
  Budget budget = Budget::needed;
  /// Return addresses that are in no slot.
  Demands demands;
  /// By name: the instruction as each further demand fires it.
  std::unique_ptr<Instruction> repeat;
};

using CellTable = KeyedTable<Cell>;

}  // namespace tyne::isa
