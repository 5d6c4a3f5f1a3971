#include "hw/floorplan.h"

#include <fmt/format.h>

#include <algorithm>
#include "isa/memory/process_pool.h"

namespace tyne::hw {

using base::raw;

std::uint32_t nodes_of(const base::Settings& settings) {
  return std::max(
      {settings[keys::processors], settings[keys::active.banks], settings[keys::passive.banks]});
}

Floorplan::Floorplan(const Setup& setup, Parts parts)
    : processors_(setup[keys::processors]),
      active_(parts == Parts::all ? setup[keys::active.banks] : 0),
      passive_(parts == Parts::all ? setup[keys::passive.banks] : 0),
      nodes_(nodes_of(setup.settings)),
      tiled_(parts == Parts::all && setup[keys::transport] == "network"),
      active_mapping_(Mappings::make(setup[keys::active.mapping], setup)),
      passive_mapping_(Mappings::make(setup[keys::passive.mapping], setup)) {
  for (const std::uint32_t count : {processors_, active_, passive_, 1U}) {
    for (std::uint32_t i = 0; i < count; ++i) {
      const Node at = node_of(i, count, nodes_);
      seats_.push_back({at, part_at(at, processors_, nodes_)});
    }
  }
}

Endpoint Floorplan::endpoint_at(Node node) const {
  if (processors_ == nodes_) return Endpoint{raw(node)};
  return active_ == nodes_ ? active_bank(raw(node)) : passive_bank(raw(node));
}

std::pair<traces::Part, std::uint32_t> Floorplan::identify(Endpoint endpoint) const {
  using enum traces::Part;
  const std::uint32_t index = raw(endpoint);
  if (index < processors_) return {processor, index};
  if (index < processors_ + active_) return {active_bank, index - processors_};
  if (endpoint < this->console()) return {passive_bank, index - processors_ - active_};
  return {console, 0};
}

traces::Component Floorplan::component(Endpoint endpoint) const {
  const auto [part, index] = identify(endpoint);
  const std::string name(traces::part_names[raw(part)]);
  return {endpoint == console() ? name : fmt::format("{}[{}]", name, index), part};
}

std::string Floorplan::short_name(Endpoint endpoint) const {
  constexpr std::array prefixes{"p", "am", "pm"};
  const auto [part, index] = identify(endpoint);
  return endpoint == console() ? "console" : fmt::format("{}{}", prefixes[raw(part)], index);
}

Endpoint Floorplan::server(const isa::Request& request) const {
  const isa::Address address = request.address;
  if (request.operation == isa::Operation::free_process)
    return active_bank(isa::ProcessPool::owner(address.process(), active_));
  switch (unit_of(request.operation)) {
    case isa::Unit::active_memory: return home(address);
    case isa::Unit::passive_memory:
      return passive_bank(passive_mapping_->bank(address.process(), address.location(), passive_));
    case isa::Unit::console: return console();
  }
  base::broken_invariant();
}

}  // namespace tyne::hw
