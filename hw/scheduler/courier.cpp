#include "hw/scheduler/courier.h"

namespace tyne::hw {

void Courier::post(const Errand& errand, const Consignment& consignment, Cycles now) {
  const auto& [from, to, delay, trail] = consignment;
  Envelope envelope{.from = from, .to = to, .bits = bits_of(errand), .trail = trail, .sent = now};
  probe_.posted(errand, envelope, now + delay);
  if (has_room(from, now)) return entrance(from).send(errand, envelope, now, delay);
  if (waiting_[base::raw(from)].empty()) behind_.push_back(from);
  waiting_[base::raw(from)].push_back({{envelope, now + delay}, errand});
}

void Courier::tend(Cycles now) {
  std::erase_if(behind_, [&](Endpoint from) {
    base::Ring<Packet<Errand>>& waiting = waiting_[base::raw(from)];
    for (; !waiting.empty() && entrance(from).has_room(now); waiting.pop_front()) {
      const Packet<Errand>& packet = waiting.front();
      entrance(from).send(packet.content, packet.envelope, now,
                          std::max(packet.arrival, now + one_cycle) - now);
    }
    if (!waiting.empty()) entrance(from).await_room(now);
    return waiting.empty();
  });
}

void Courier::list(Occupants& occupants) const {
  for (const base::Ring<Packet<Errand>>& waiting : waiting_) {
    for (std::size_t i = 0; i < waiting.size(); ++i) {
      if (const std::optional<isa::Firing>& firing = waiting[i].content.firing)
        occupants.push_back({"network", *firing, "waits for room at its entrance"});
    }
  }
}

}  // namespace tyne::hw
