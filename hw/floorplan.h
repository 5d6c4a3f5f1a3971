// The parts that the network joins: their numbers, their names and where they sit.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <utility>

#include "hw/machine_config.h"
#include "hw/mapping.h"
#include "isa/packet.h"
#include "traces/components.h"

namespace tyne::hw {

/// The processors come first, then the active banks, the passive banks and the console.
enum class Endpoint : std::uint32_t {};
/// A router of a ring or a mesh.
enum class Node : std::uint32_t {};

class Floorplan {
 public:
  explicit Floorplan(const MachineConfig& config);

  [[nodiscard]] std::uint32_t processors() const { return processors_; }
  [[nodiscard]] std::uint32_t endpoints() const { return base::raw(console()) + 1; }
  /// As many as the most numerous kind of part; each kind is spread evenly over them.
  [[nodiscard]] std::uint32_t nodes() const;

  [[nodiscard]] Endpoint active_bank(std::uint32_t i) const { return Endpoint{processors_ + i}; }
  [[nodiscard]] Endpoint passive_bank(std::uint32_t i) const { return active_bank(active_ + i); }
  [[nodiscard]] Endpoint console() const { return passive_bank(passive_); }

  [[nodiscard]] Node node(Endpoint endpoint) const;
  [[nodiscard]] traces::Component component(Endpoint endpoint) const;
  /// "p3", "am0", "pm1" or "console".
  [[nodiscard]] std::string short_name(Endpoint endpoint) const;

  /// The active bank that holds a cell.
  [[nodiscard]] Endpoint home(isa::Address address) const {
    return active_bank(active_mapping_->bank(address.process(), address.location(), active_));
  }
  [[nodiscard]] Endpoint server(const isa::Request& request) const;

 private:
  /// Its kind, and its number among those.
  [[nodiscard]] std::pair<traces::Part, std::uint32_t> identify(Endpoint endpoint) const;

  std::uint32_t processors_;
  std::uint32_t active_;
  std::uint32_t passive_;
  std::unique_ptr<Mapping> active_mapping_;
  std::unique_ptr<Mapping> passive_mapping_;
};

}  // namespace tyne::hw
