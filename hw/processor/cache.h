// A processor's cache, of what cannot change.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <span>
#include "base/flat_map.h"
#include "hw/setup.h"
#include "isa/packet.h"
#include "isa/program.h"

namespace tyne::hw {
namespace keys {

inline const base::NumberKey<> cache_words{
    "cache.words", 0, {0, 1U << 20U}, "words", "The size of each processor's cache; 0 is none."};
inline const base::NumberKey<> cache_ways{
    "cache.ways",
    4,
    {1, 1024},
    "words",
    "In each of its sets, where the least recently used gives way."};
inline const base::LatencyKey cache_latency{"cache.latency", 1,
                                            "Looking in the cache, whether it hits or not."};

}  // namespace keys

/// It keeps the words of structures, bound write-once cells, retained results, and the cells of
/// pairs and partial applications, which take a word for each slot in use and two more. None of
/// these changes until a collection, which empties it, so it needs no coherence.
class Cache {
 public:
  Cache(const Setup& setup, const isa::Program& program);

  /// Whether it could ever answer a request of this kind.
  static bool may_answer(const isa::Request& request) { return part_of(request).has_value(); }
  /// The reply, if it holds all of it.
  std::optional<isa::Word> answer(const isa::Request& request);
  /// Keeps what lasts of a request that has been served. Returns how many words that is.
  std::uint32_t learn(const isa::Request& request, isa::Word reply);
  void clear() {
    pages_.clear();
    entries_.clear();
  }

 private:
  /// What a word says of its address. After `heading` come the slots of a cell.
  enum class Part : std::uint8_t { word, bound, kept, result, heading };
  struct Tag {
    isa::Address address;
    isa::StoreId store{};
    Part part = Part::word;
    /// Otherwise it holds for that store alone, since a cell may end differently in another.
    bool in_all_stores = false;
  };
  /// An unused one has the default address.
  struct alignas(32) Entry {
    Tag tag;
    isa::Word word;
  };
  struct PageId {
    std::uint64_t from_one = 0;

    [[nodiscard]] std::uint64_t hash() const { return from_one * base::golden; }
    bool operator==(const PageId&) const = default;
  };
  /// The most recently used first.
  using Set = std::span<Entry>;
  /// The host gives room to so many sets at a time, when one is first used.
  static constexpr std::uint32_t sets_a_page = 8;

  static std::optional<Part> part_of(const isa::Request& request);
  Set set_of(const Tag& tag);
  /// Moves it to the front of its set.
  static Entry* find(Set set, const Tag& tag);
  std::uint32_t keep(const Tag& tag, isa::Word word);
  std::uint32_t keep_cell(Tag tag, const isa::Instruction& instruction);
  bool read_cell(Tag tag, isa::Word heading, isa::Instruction& instruction);

  const isa::Program& program_;
  std::uint32_t ways_;
  std::uint32_t set_count_;
  base::FlatMap<PageId, std::size_t> pages_;  // where each ends in `entries_`
  std::vector<Entry> entries_;
};

}  // namespace tyne::hw
