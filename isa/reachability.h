// Which processes can still be reached. A process's cells and words live or die together.
#pragma once

#include <cstdint>
#include <vector>

#include "base/flat_map.h"
#include "isa/packet.h"

namespace tyne::isa {

class Reachability {
 public:
  void add_root(ProcessId process) { roots_.push_back(process); }
  void add_root(const Firing& firing);
  void add_reference(ProcessId holder, Word word);
  void add_references(ProcessId holder, const Instruction& instruction);

  /// Follows the references from the roots. It comes after all the above and before all below.
  void mark();

  [[nodiscard]] bool is_live(ProcessId process) const;

  template <class Value>
  [[nodiscard]] std::vector<CellKey> dead_keys(const base::FlatMap<CellKey, Value>& map) const {
    std::vector<CellKey> dead;
    map.for_each([&](CellKey key, const Value& /*value*/) {
      if (!is_live(key.address().process())) dead.push_back(key);
    });
    return dead;
  }

 private:
  static constexpr std::size_t none = ~std::size_t{0};

  struct Node {
    std::size_t last_edge = none;
    bool live = false;
  };
  struct Edge {
    ProcessId target;
    std::size_t previous;  // of the same holder
  };

  static CellKey key(ProcessId process) { return {Address{process, Location{0}}, StoreId{}}; }

  base::FlatMap<CellKey, Node> nodes_;
  std::vector<Edge> edges_;
  std::vector<ProcessId> roots_;
};

}  // namespace tyne::isa
