// The cells of one bank of active memory, found by their keys.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "base/ring.h"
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

/// A hash table of chains through the cells themselves. Neighbouring locations of a process, and
/// objects that were made one after another, have neighbouring chains; so most searches stay in the
/// host's cache. Adding a cell invalidates references to the others.
class CellTable {
 public:
  [[nodiscard]] std::size_t size() const { return size_; }
  /// With those that are unused.
  [[nodiscard]] std::vector<Cell>& places() { return cells_; }
  [[nodiscard]] const std::vector<Cell>& places() const { return cells_; }

  /// Null if there is none.
  [[nodiscard]] const Cell* find(CellKey key) const {
    std::uint32_t at = chains_[chain_of(key)];
    while (at != none && cells_[at].key != key) at = cells_[at].next;
    return at != none ? &cells_[at] : nullptr;
  }
  Cell* find(CellKey key) { return const_cast<Cell*>(std::as_const(*this).find(key)); }

  /// For a key that has no cell. All but its key is as its last use left it.
  Cell& add(CellKey key) {
    if (unused_.empty()) grow();
    const std::uint32_t at = unused_.back();
    unused_.pop_back();
    cells_[at].key = key;
    link(at);
    ++size_;
    return cells_[at];
  }
  void erase(Cell& cell) {
    unused_.push_back(unlink(cell));
    cell.key = CellKey{};
    --size_;
  }
  /// To a key that has no cell.
  void move(Cell& cell, CellKey key) {
    const std::uint32_t at = unlink(cell);
    cell.key = key;
    link(at);
  }

  /// Erases each cell unless `stays` is true of its number among the places.
  template <class Stays>
  void keep(Stays stays) {
    std::ranges::fill(chains_, none);
    unused_.clear();
    for (auto at = static_cast<std::uint32_t>(cells_.size()); at-- > 0;) {
      if (cells_[at].key != CellKey{} && stays(at)) {
        link(at);
      } else {
        cells_[at].key = CellKey{};
        unused_.push_back(at);
      }
    }
    size_ = cells_.size() - unused_.size();
  }

 private:
  static constexpr std::uint32_t none = 0xFFFFFFFF;
  static constexpr std::uint32_t neighbours = 16;  // as many chains as fill a line of the cache
  static constexpr std::size_t chains_per_cell = 8;

  [[nodiscard]] std::size_t chain_of(CellKey key) const {
    const std::uint64_t process = raw(key.address().process());
    const std::uint64_t location = raw(key.address().location());
    const std::uint64_t number = location == 0 ? process : process << 32U | location;
    const std::uint64_t line = number / neighbours + std::uint64_t{raw(key.store())} * 0x9E3779B1U;
    return (line * base::golden >> shift_) ^ (number % neighbours);
  }
  void link(std::uint32_t at) {
    cells_[at].next = std::exchange(chains_[chain_of(cells_[at].key)], at);
  }
  std::uint32_t unlink(const Cell& cell) {
    std::uint32_t* link = &chains_[chain_of(cell.key)];
    while (&cells_[*link] != &cell) link = &cells_[*link].next;
    return std::exchange(*link, cell.next);
  }

  /// No cell is unused.
  [[gnu::noinline]] void grow() {
    if (cells_.size() * chains_per_cell >= chains_.size()) {
      chains_.assign(2 * chains_.size(), none);
      --shift_;
      for (std::uint32_t at = 0; at < cells_.size(); ++at) link(at);
    }
    unused_.push_back(static_cast<std::uint32_t>(cells_.size()));
    cells_.emplace_back();
  }

  std::vector<std::uint32_t> chains_ = std::vector<std::uint32_t>(neighbours, none);
  unsigned shift_ = 65 - std::bit_width(neighbours);  // leaves the number of a chain
  std::vector<Cell> cells_;
  std::vector<std::uint32_t> unused_;
  std::size_t size_ = 0;
};

}  // namespace tyne::isa
