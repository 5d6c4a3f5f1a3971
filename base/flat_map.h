// A hash table for the memories, where entries come and go at every firing.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace tyne::base {

/// Open addressing with linear probing. `Key` has `hash()`, whose high bits are used, and its
/// default value marks an empty place. Any insertion or erasure invalidates pointers.
template <class Key, class Value>
class FlatMap {
 public:
  [[nodiscard]] std::size_t size() const { return size_; }

  Value* find(const Key& key) {
    Entry& entry = entries_[probe(key)];
    return entry.key == key ? &entry.value : nullptr;
  }
  [[nodiscard]] const Value* find(const Key& key) const {
    const Entry& entry = entries_[probe(key)];
    return entry.key == key ? &entry.value : nullptr;
  }

  /// The value at `key`, made by default if there is none.
  Value& operator[](const Key& key) {
    if (size_ * max_spread >= mask_) grow();
    Entry& entry = entries_[probe(key)];
    if (entry.key != key) {
      entry = {key, Value{}};
      ++size_;
    }
    return entry.value;
  }

  /// Returns the value of `key`, which must be present. Later entries move back into the hole, so
  /// no tombstones build up.
  Value erase(const Key& key) {
    std::size_t hole = probe(key);
    const Value value = entries_[hole].value;
    for (std::size_t at = after(hole); entries_[at].key != Key{}; at = after(at)) {
      if (((at - home(entries_[at].key)) & mask_) >= ((at - hole) & mask_)) {
        entries_[hole] = entries_[at];
        hole = at;
      }
    }
    entries_[hole].key = Key{};
    --size_;
    return value;
  }

  /// Keeps its room.
  void clear() {
    for (Entry& entry : entries_) entry.key = Key{};
    size_ = 0;
  }
  void reserve(std::size_t size) {
    while (size * max_spread >= mask_) grow();
  }

  /// Calls `visit(key, value)` in an order on which no result may depend. Another table that is
  /// filled in this order must be reserved first, or its entries crowd together.
  template <class Visit>
  void for_each(Visit visit) const {
    for (const Entry& entry : entries_) {
      if (entry.key != Key{}) visit(entry.key, entry.value);
    }
  }

 private:
  struct Entry {
    [[no_unique_address]] Key key;  // a small value goes into its padding
    Value value;
  };
  static constexpr unsigned first_bits = 3;
  static constexpr std::size_t max_spread = 3;  // at most a third full

  [[nodiscard]] std::size_t home(const Key& key) const { return key.hash() >> shift_; }
  [[nodiscard]] std::size_t after(std::size_t at) const { return (at + 1) & mask_; }
  [[nodiscard]] std::size_t probe(const Key& key) const {
    std::size_t at = home(key);
    while (entries_[at].key != key && entries_[at].key != Key{}) at = after(at);
    return at;
  }

  [[gnu::noinline]] void grow() {
    const std::vector<Entry> old = std::exchange(entries_, std::vector<Entry>(2 * (mask_ + 1)));
    mask_ = entries_.size() - 1;
    --shift_;
    for (const Entry& entry : old) {
      if (entry.key != Key{}) entries_[probe(entry.key)] = entry;
    }
  }

  std::vector<Entry> entries_ = std::vector<Entry>(std::size_t{1} << first_bits);
  std::size_t mask_ = (std::size_t{1} << first_bits) - 1;
  unsigned shift_ = 64 - first_bits;
  std::size_t size_ = 0;
};

}  // namespace tyne::base
