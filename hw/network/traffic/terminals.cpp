#include "hw/network/traffic/terminals.h"

#include <cmath>

#include "hw/network/wormhole/pipeline.h"

namespace tyne::hw {

Terminals::Terminals(const sc_core::sc_module_name& name, Chassis& chassis, const Traffic& traffic,
                     const Topology& topology)
    : Block(name, chassis),
      nodes_(chassis.plan.processors()),
      pattern_(make_pattern(traffic.pattern, nodes_, topology.columns())),
      bits_(Bits{traffic.flits * Pipeline(chassis.setup.settings).flit_bits}),
      threshold_(static_cast<std::uint64_t>(std::ldexp(traffic.load / traffic.flits, 53))),
      measured_{traffic.start(), traffic.start() + traffic.cycles},
      backplane_(chassis.backplane),
      awaited_(nodes_),
      probe_(traffic, measured_, nodes_, chassis.instruments) {
  // A short measurement must not make a long route look like saturation.
  constexpr Cycles least_drain{10'000};
  gives_up_ = measured_.until + std::max(measured_.until, least_drain);
  for (std::uint32_t node = 0; node < nodes_; ++node) {
    base::Random random(chassis.setup[keys::seed], node);
    sources_.push_back({random.next(), random});
    due_.push_back(node);
  }
  probe_.count_made = [this](Cycles until) {
    std::uint64_t made = 0;
    for (const Source& source : sources_) {
      for (Cycles cycle = measured_.from; cycle < until; cycle += one_cycle)
        made += makes(source, cycle) ? 1U : 0U;
    }
    return made;
  };
  wake_at(Cycles{0});
}

void Terminals::end_of_elaboration() {
  for (std::uint32_t node = 0; node < nodes_; ++node) {
    sent[static_cast<int>(node)]->set_writer(*this);
    received[static_cast<int>(node)]->set_reader(agenda_, nodes_ + node);
  }
}

void Terminals::step(Cycles now) {
  agenda_.take_due(now, [&](std::uint32_t port) {
    port < nodes_ ? due_.push_back(port) : receive(port - nodes_, now);
  });
  std::erase_if(due_, [&](std::uint32_t node) { return send(node, now); });
  const Cycles after = now + one_cycle;
  if ((awaited_ == 0 && after >= measured_.until) || after == gives_up_)
    return backplane_.stop(Endpoint{}, nullptr);
  wake_at(std::min(agenda_.next(now),
                   (after < measured_.until ? measured_.until : gives_up_) - one_cycle));
}

/// Not too far, so that a run with next to no load can still be interrupted.
void Terminals::look_ahead(Source& source, Cycles from) {
  constexpr Cycles furthest{1024};
  const bool was_open = source.next < measured_.until;
  for (source.next = from; !makes(source, source.next) && source.next < from + furthest;)
    source.next += one_cycle;
  source.made = makes(source, source.next);
  if (source.made && measured_.contains(source.next)) ++awaited_;
  if (was_open && source.next >= measured_.until) --awaited_;
}

/// Returns false if it must wait for room.
bool Terminals::send(std::uint32_t node, Cycles now) {
  Source& source = sources_[node];
  Channel<Filler>& entrance = *sent[static_cast<int>(node)];
  if (!source.made) look_ahead(source, source.next);
  while (source.next <= now) {
    if (source.made) {
      if (!entrance.has_room(now)) {
        entrance.await_room(now);
        return false;
      }
      const Envelope envelope{.from = Endpoint{node},
                              .to = Endpoint{pattern_(node, source.targets)},
                              .bits = bits_,
                              .kind = traces::PacketKind::synthetic,
                              .sent = source.next};
      probe_.sent(envelope, now);
      entrance.send({}, envelope, now, one_cycle);
    }
    look_ahead(source, source.next + one_cycle);
  }
  agenda_.notice(source.next, node, now);
  return true;
}

void Terminals::receive(std::uint32_t node, Cycles now) {
  Channel<Filler>& exit = *received[static_cast<int>(node)];
  for (; exit.ready(now); exit.pop(now)) {
    if (measured_.contains(exit.envelope().sent)) --awaited_;
    probe_.received(exit.envelope(), now);
  }
  if (!exit.empty()) agenda_.notice(exit.arrival(), nodes_ + node, now);
}

}  // namespace tyne::hw
