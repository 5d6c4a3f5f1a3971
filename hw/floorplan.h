// The parts that the network joins: their numbers, their names and where they sit.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <utility>

#include <vector>
#include "hw/memory/mapping.h"
#include "hw/setup.h"
#include "isa/packet.h"
#include "traces/components.h"

namespace tyne::hw {

/// The processors come first, then the active banks, the passive banks and the console.
enum class Endpoint : std::uint32_t {};
/// A router. The parts that sit on one are a tile.
enum class Node : std::uint32_t {};

namespace keys {

inline const base::NumberKey<> processors{
    "processors.count", 4, {1, base::most_parts}, "processors", "How many processors there are."};
inline const base::NumberKey<> contexts{
    "processors.contexts", 1, {1, 256}, "contexts", "Firings in progress on each processor."};

inline const base::ChoiceKey transport{
    "ready_queue.transport",
    {"direct", "network"},
    "Whether instructions have wires of their own, or cross the network between tiles like any "
    "other packet. With `network`, what stays on a tile does not enter the router."};

struct Memory {
  explicit Memory(const std::string& name)
      : banks(name + ".banks", 4, {1, base::most_parts}, "banks", "How many banks there are."),
        mapping(name + ".mapping", "hash", Mappings::names,
                "How addresses are spread over the banks.") {}

  base::NumberKey<> banks;
  base::ChoiceKey mapping;
};

inline const Memory active{"active_memory"};
inline const Memory passive{"passive_memory"};

}  // namespace keys

/// As many as the most numerous kind of part; each kind is spread evenly over them.
std::uint32_t nodes_of(const base::Settings& settings);
/// Where part `index` of `count` sits.
constexpr Node node_of(std::uint32_t index, std::uint32_t count, std::uint32_t nodes) {
  return Node{index * nodes / count};
}
/// Which of `count` parts sits on a node, or else on the nearest before it.
constexpr std::uint32_t part_at(Node node, std::uint32_t count, std::uint32_t nodes) {
  return ((base::raw(node) + 1) * count - 1) / nodes;
}

class Floorplan {
 public:
  /// Synthetic traffic has terminals in the processors' places, and nothing else.
  enum class Parts : std::uint8_t { all, terminals };

  explicit Floorplan(const Setup& setup, Parts parts = Parts::all);

  [[nodiscard]] std::uint32_t processors() const { return processors_; }
  [[nodiscard]] std::uint32_t active_banks() const { return active_; }
  [[nodiscard]] std::uint32_t passive_banks() const { return passive_; }
  [[nodiscard]] std::uint32_t endpoints() const {
    return active_ == 0 ? processors_ : base::raw(console()) + 1;
  }
  [[nodiscard]] std::uint32_t nodes() const { return nodes_; }

  [[nodiscard]] Endpoint active_bank(std::uint32_t i) const { return Endpoint{processors_ + i}; }
  [[nodiscard]] Endpoint passive_bank(std::uint32_t i) const { return active_bank(active_ + i); }
  [[nodiscard]] Endpoint console() const { return passive_bank(passive_); }

  [[nodiscard]] Node node(Endpoint endpoint) const { return seats_[base::raw(endpoint)].node; }
  /// Whether each tile has a switch of its own, and instructions cross the network.
  [[nodiscard]] bool tiled() const { return tiled_; }
  // Those of an endpoint's tile; if that has none, the nearest in number.
  [[nodiscard]] std::uint32_t processor_near(Endpoint endpoint) const {
    return seats_[base::raw(endpoint)].processor;
  }
  [[nodiscard]] Endpoint active_bank_near(Endpoint endpoint) const {
    return active_bank(part_at(node(endpoint), active_, nodes_));
  }
  /// One of those that sit there.
  [[nodiscard]] Endpoint endpoint_at(Node node) const;
  [[nodiscard]] traces::Component component(Endpoint endpoint) const;
  /// "p3", "am0", "pm1" or "console".
  [[nodiscard]] std::string short_name(Endpoint endpoint) const;

  // A mapping that is not Tyne's may make these throw base::Error.

  /// The active bank that holds a cell.
  [[nodiscard]] std::uint32_t bank_of(isa::Address address) const {
    return active_mapping_->bank(address.process(), address.location(), active_);
  }
  [[nodiscard]] Endpoint home(isa::Address address) const { return active_bank(bank_of(address)); }
  [[nodiscard]] Endpoint server(const isa::Request& request) const;

 private:
  struct Seat {
    Node node;
    std::uint32_t processor;
  };

  /// Its kind, and its number among those.
  [[nodiscard]] std::pair<traces::Part, std::uint32_t> identify(Endpoint endpoint) const;

  std::uint32_t processors_;
  std::uint32_t active_;
  std::uint32_t passive_;
  std::uint32_t nodes_;
  bool tiled_;
  std::vector<Seat> seats_;  // of each endpoint
  std::unique_ptr<Mapping> active_mapping_;
  std::unique_ptr<Mapping> passive_mapping_;
};

}  // namespace tyne::hw
