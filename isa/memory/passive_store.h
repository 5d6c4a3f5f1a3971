// The state of passive memory and its operations, for both engines.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "base/flat_map.h"
#include "isa/memory/keyed_table.h"
#include "isa/memory/reachability.h"
#include "isa/packet.h"
#include "isa/stores/versions.h"

namespace tyne::isa {

/// The words of one bank.
class PassiveStore {
 public:
  explicit PassiveStore(const StoreTree& tree) : versions_(tree) {}

  Word serve(const Request& request);

  [[nodiscard]] std::uint64_t words() const { return words_ + variants_.size(); }
  [[nodiscard]] const Versions& versions() const { return versions_; }

  /// In no particular order.
  [[nodiscard]] std::vector<std::pair<CellKey, Word>> contents() const;

  void trace(Reachability& graph);
  void sweep(const Reachability& graph);

 private:
  static constexpr std::uint32_t block_size = 8;

  /// Neighbouring locations lie together on the host, since they are used together. A location
  /// that is unwritten, or that another bank holds, is `unk`.
  struct Block {
    CellKey key;
    std::uint32_t next = 0;
    Reachability::Holder holder{};
    std::array<Kind, block_size> kinds{};
    std::array<std::uint64_t, block_size> bits{};
  };

  struct Variant {
    Word word;
    Reachability::Holder holder{};
  };

  /// Nothing if the root store's word is the one to read.
  std::optional<Word> serve_variant(const Request& request);
  Block& add(CellKey key);

  KeyedTable<Block> blocks_;
  std::uint64_t words_ = 0;  // in the blocks
  /// The words of forked stores.
  base::FlatMap<CellKey, Variant> variants_;
  Versions versions_;
};

}  // namespace tyne::isa
