#include "hw/active_bank.h"

namespace tyne::hw {

using traces::Leg;

void ActiveBank::end_of_elaboration() {
  Server::end_of_elaboration();
  tokens->set_meter(token_meter_);
  enabled->set_writer(*this);
  enabled->set_meter(outbox_meter_);
}

isa::Word ActiveBank::answer(const Packet<isa::Request>& request, Cycles now) {
  isa::Word reply;
  const bool enables = store_.serve(request.content, reply, firing_);
  if (request.content.store != isa::root_store) pay_for_search(store_.versions());
  if (enables) emit(request.envelope, instruments().trails.branch(request.envelope.trail), now);
  return reply;
}

void ActiveBank::serve_second_queue(Cycles now) {
  const auto [token, envelope, arrival] = tokens->front();
  tokens->pop(now);
  // A cell of an object stands nowhere in the program.
  const bool made = is_object(token.destination.process());
  admit(envelope, arrival, now, token_meter_, {token.destination, isa::root_store},
        made ? token.origin : token.destination.location());
  instruments().token_latency.add((now - envelope.sent).count());
  const bool enables = store_.accept(token, firing_);
  if (token.store != isa::root_store) pay_for_search(store_.versions());
  if (enables) return emit(envelope, envelope.trail, now);
  instruments().trails.spend(envelope.trail, Leg::matching, one_cycle);
  instruments().trails.retire(envelope.trail, base::raw(self()));
}

void ActiveBank::emit(const Envelope& cause, traces::Trail trail, Cycles now) {
  Instruments& measures = instruments();
  measures.trails.spend(trail, Leg::matching, latency());
  measures.trails.enable(trail);
  if (measures.tracer.on())
    measures.enabling(trail) = {cause.name(), component_of(self()), port(), now};
  // An instruction that has given up its cell takes up room until it is dispatched.
  if (!firing_.holds_cell) backplane().report(now, {}, isa::one_cell);
  const Envelope envelope{.from = self(), .trail = trail};
  if (spilled_.empty() && enabled->has_room(now)) {
    enabled->send(firing_, envelope, now, latency());
    outbox_meter_.searched(latency() - timing().latency);
  } else {
    spilled_.push_back({firing_, envelope, now});
    outbox_meter_.spilled();
    outbox_meter_.rise(now);
  }
}

void ActiveBank::tend(Cycles now) {
  for (; !spilled_.empty() && enabled->has_room(now); spilled_.pop_front()) {
    const auto& [firing, envelope, since] = spilled_.front();
    outbox_meter_.fall(now);
    enabled->send(firing, envelope, now, timing().latency + spill_latency_);
    outbox_meter_.delayed(now - since + spill_latency_);
    instruments().trace_wait({.component = component_of(self()),
                              .resource = outbox_meter_.id,
                              .cycle = now,
                              .origin = firing.instruction.origin,
                              .address = firing.address},
                             traces::Reason::spill, since, now + spill_latency_);
  }
  if (!spilled_.empty()) enabled->await_room(now);
}

void ActiveBank::enrol(const traces::Component& self, Cycles link_latency) {
  Server::enrol(self, link_latency);
  Instruments& measures = instruments();
  measures.enrol(token_meter_, measures.add({self.name + ".tokens", traces::Part::token_queue}),
                 {link_latency, one_cycle, 0});
  measures.enrol(outbox_meter_, measures.add({self.name + ".outbox", traces::Part::outbox}),
                 {timing().latency, one_cycle, 0});
}

void ActiveBank::list(Occupants& occupants) const {
  Server::list(occupants);
  list_queue(*tokens[0], occupants);
  list_queue(*enabled[0], occupants);
  for (std::size_t i = 0; i < spilled_.size(); ++i) {
    occupants.push_back({instruments().components()[base::raw(outbox_meter_.id)].name,
                         spilled_[i].firing, "spilled"});
  }
}

}  // namespace tyne::hw
