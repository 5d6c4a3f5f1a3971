// The cells, or the blocks of words, of one bank, found by their keys.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>
#include <vector>

#include "isa/address.h"

namespace tyne::isa {

/// A hash table of chains through the items themselves, each of which has a `key` and a `next`.
/// Neighbouring locations of a process, and objects that were made one after another, have
/// neighbouring chains; so most searches stay in the host's cache. Adding an item invalidates
/// references to the others.
template <class Item>
class KeyedTable {
 public:
  [[nodiscard]] std::size_t size() const { return size_; }
  /// With those that are unused.
  [[nodiscard]] std::vector<Item>& places() { return items_; }
  [[nodiscard]] const std::vector<Item>& places() const { return items_; }

  /// Null if there is none.
  [[nodiscard]] const Item* find(CellKey key) const {
    std::uint32_t at = chains_[chain_of(key)];
    while (at != none && items_[at].key != key) at = items_[at].next;
    return at != none ? &items_[at] : nullptr;
  }
  Item* find(CellKey key) { return const_cast<Item*>(std::as_const(*this).find(key)); }

  /// For a key that has no item. All but its key is as its last use left it.
  Item& add(CellKey key) {
    if (unused_.empty()) grow();
    const std::uint32_t at = unused_.back();
    unused_.pop_back();
    items_[at].key = key;
    link(at);
    ++size_;
    return items_[at];
  }
  void erase(Item& item) {
    unused_.push_back(unlink(item));
    item.key = CellKey{};
    --size_;
  }
  /// To a key that has no item.
  void move(Item& item, CellKey key) {
    const std::uint32_t at = unlink(item);
    item.key = key;
    link(at);
  }

  /// Erases each item unless `stays` is true of its number among the places.
  template <class Stays>
  void keep(Stays stays) {
    std::ranges::fill(chains_, none);
    unused_.clear();
    for (auto at = static_cast<std::uint32_t>(items_.size()); at-- > 0;) {
      if (items_[at].key != CellKey{} && stays(at)) {
        link(at);
      } else {
        items_[at].key = CellKey{};
        unused_.push_back(at);
      }
    }
    size_ = items_.size() - unused_.size();
  }

 private:
  static constexpr std::uint32_t none = 0xFFFFFFFF;
  static constexpr std::uint32_t neighbours = 16;  // as many chains as fill a line of the cache
  static constexpr std::size_t chains_per_item = 8;

  [[nodiscard]] std::size_t chain_of(CellKey key) const {
    const std::uint64_t process = raw(key.address().process());
    const std::uint64_t location = raw(key.address().location());
    const std::uint64_t number = location == 0 ? process : process << 32U | location;
    const std::uint64_t line = number / neighbours + std::uint64_t{raw(key.store())} * 0x9E3779B1U;
    return (line * base::golden >> shift_) ^ (number % neighbours);
  }
  void link(std::uint32_t at) {
    items_[at].next = std::exchange(chains_[chain_of(items_[at].key)], at);
  }
  std::uint32_t unlink(const Item& item) {
    std::uint32_t* link = &chains_[chain_of(item.key)];
    while (&items_[*link] != &item) link = &items_[*link].next;
    return std::exchange(*link, item.next);
  }

  /// No item is unused.
  [[gnu::noinline]] void grow() {
    if (items_.size() * chains_per_item >= chains_.size()) {
      chains_.assign(2 * chains_.size(), none);
      --shift_;
      for (std::uint32_t at = 0; at < items_.size(); ++at) link(at);
    }
    unused_.push_back(static_cast<std::uint32_t>(items_.size()));
    items_.emplace_back();
  }

  std::vector<std::uint32_t> chains_ = std::vector<std::uint32_t>(neighbours, none);
  unsigned shift_ = 65 - std::bit_width(neighbours);  // leaves the number of a chain
  std::vector<Item> items_;
  std::vector<std::uint32_t> unused_;
  std::size_t size_ = 0;
};

}  // namespace tyne::isa
