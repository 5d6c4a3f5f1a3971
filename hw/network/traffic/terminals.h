// A source and a sink of synthetic traffic at every node.
#pragma once

#include <vector>

#include "hw/kernel/agenda.h"
#include "hw/network/network.h"
#include "hw/network/traffic/patterns.h"
#include "hw/network/traffic/traffic.h"
#include "hw/probes/traffic_probe.h"

namespace tyne::hw {

/// Each source makes a packet with the same chance in every cycle, whatever the network does, and
/// queues it without limit. Whether it makes one follows from the seed, the node and the cycle, so
/// the queue need not be stored: a source looks for its next packet when the last has gone.
class Terminals final : public Block {
 public:
  Senders<Filler> sent{"sent"};
  Receivers<Filler> received{"received"};

  Terminals(const sc_core::sc_module_name& name, Chassis& chassis, const Traffic& traffic,
            const Topology& topology);

  void enrol(Chassis& chassis) override { chassis.instruments.enrol(probe_); }
  void list(Occupants& /*occupants*/) const override {}

 private:
  struct Source {
    std::uint64_t stream = 0;
    base::Random targets;
    /// When the packet at the front of its queue was made, or will be. With `made` false, only how
    /// far it has looked.
    Cycles next{};
    bool made = false;
  };

  void end_of_elaboration() override;
  void step(Cycles now) override;
  [[nodiscard]] bool makes(const Source& source, Cycles cycle) const {
    return base::scramble(source.stream + cycle.count() * base::golden) >> 11U < threshold_;
  }
  void look_ahead(Source& source, Cycles from);
  bool send(std::uint32_t node, Cycles now);
  void receive(std::uint32_t node, Cycles now);

  std::uint32_t nodes_;
  Pattern pattern_;
  Bits bits_;
  /// Of 2^53.
  std::uint64_t threshold_;
  traces::Window measured_;
  Cycles gives_up_;
  Backplane& backplane_;
  std::vector<Source> sources_;
  std::vector<std::uint32_t> due_;  // sources with a packet to send
  /// Measured packets that have yet to arrive, and sources that may yet find more.
  std::uint64_t awaited_;
  Agenda agenda_{*this, 2 * std::size_t{nodes_}};  // its ports are the sources and then the sinks
  TrafficProbe probe_;
};

}  // namespace tyne::hw
