// A context's working storage: what an opcode keeps while it walks a term. None of it outlives a
// firing.
#pragma once

#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "base/flat_map.h"
#include "isa/word.h"

namespace tyne::isa {

/// From words that hold addresses to words, in the order of insertion.
class WordMap {
 public:
  struct Entry {
    Word key;
    Word value;
    std::uint8_t state = 0;
  };

  [[nodiscard]] std::size_t size() const { return entries_.size(); }
  Entry& operator[](std::size_t i) { return entries_[i]; }

  /// Valid until the next `add`.
  Entry* find(Word key) {
    if (index_) {
      const std::size_t* at = index_->find(Key{key});
      return at != nullptr ? &entries_[*at] : nullptr;
    }
    for (Entry& entry : entries_) {
      if (entry.key == key) return &entry;
    }
    return nullptr;
  }

  /// `key` must be absent.
  void add(Word key, Word value, std::uint8_t state = 0) {
    entries_.push_back({key, value, state});
    if (!index_ && entries_.size() <= most_searched) return;
    if (!index_) index_ = std::make_unique<base::FlatMap<Key, std::size_t>>();
    for (std::size_t i = index_->size(); i < entries_.size(); ++i)
      (*index_)[Key{entries_[i].key}] = i;
  }

  void clear() {
    entries_.clear();
    index_.reset();
  }

 private:
  struct Key {
    Word word;

    [[nodiscard]] std::uint64_t hash() const { return base::scramble(word.bits()); }
    bool operator==(const Key&) const = default;
  };
  static constexpr std::size_t most_searched = 24;

  std::vector<Entry> entries_;
  std::unique_ptr<base::FlatMap<Key, std::size_t>> index_;
};

struct Scratch {
  /// A structure that is being copied.
  struct Copy {
    Word source;
    Word functor;
    std::uint32_t done = 0;
    bool ground = true;
    bool unchanged = true;
  };

  WordMap bindings;
  WordMap visited;
  WordMap named;
  std::vector<Copy> copies;
  std::vector<Word> words;
  std::vector<std::pair<Word, Word>> pairs;
  std::vector<std::pair<Address, Word>> writes;
  std::vector<std::uint32_t> clauses;
  std::vector<std::pair<StoreId, Address>> heads;
};

}  // namespace tyne::isa
