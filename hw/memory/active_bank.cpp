#include "hw/memory/active_bank.h"

namespace tyne::hw {
namespace keys {

const BankKeys active_bank{"active_memory"};
const base::DepthKey token_depth{"token_queue.depth", 8, "tokens",
                                 "The queue of tokens at each active bank."};
const base::DepthKey outbox_depth{
    "active_memory.outbox_depth", 8, "instructions",
    "Enabled instructions that a bank holds for the ready queue before it spills."};
const base::LatencyKey outbox_spill{"active_memory.spill_latency", 4,
                                    "Extra delay of an instruction that spilled from an outbox.",
                                    0};

}  // namespace keys

ActiveBank::ActiveBank(const sc_core::sc_module_name& name, Chassis& chassis, std::uint32_t number)
    : Server(name, chassis, chassis.plan.active_bank(number),
             keys::active_bank.timing(chassis.setup)),
      token_depth_(chassis.setup[keys::token_depth]),
      outbox_depth_(chassis.setup[keys::outbox_depth]),
      spill_latency_(chassis.setup[keys::outbox_spill]),
      store_(chassis.runtime.program, chassis.runtime.stores, number, chassis.plan.active_banks()) {
}

void ActiveBank::enrol(Chassis& chassis) {
  Server::enrol(chassis);
  probe().enrol_matching(timing().latency, *tokens[0], *enabled[0]);
  chassis.stores.active.push_back(&store_);
}

void ActiveBank::end_of_elaboration() {
  Server::end_of_elaboration();
  enabled->set_writer(*this);
}

isa::Word ActiveBank::answer(const Packet<isa::Request>& request, Cycles now) {
  isa::Word reply;
  const bool enables = store_.serve(request.content, reply, firing_);
  if (request.content.store != isa::root_store) pay_for_search(store_.versions());
  if (enables) emit(request.envelope, now);
  return reply;
}

void ActiveBank::serve_second_queue(Cycles now) {
  const Packet<isa::Token> token = tokens->front();
  tokens->pop(now);
  probe().took(token, now);
  const bool enables = store_.accept(token.content, firing_);
  if (token.content.store != isa::root_store) pay_for_search(store_.versions());
  enables ? emit(token.envelope, now) : probe().absorbed();
}

void ActiveBank::emit(const Envelope& cause, Cycles now) {
  const Envelope envelope = probe().enabled(cause, now, latency());
  // An instruction that has given up its cell takes up room until it is dispatched.
  if (!firing_.holds_cell) backplane().report(now, {}, isa::one_cell);
  if (spilled_.empty() && enabled->has_room(now)) {
    enabled->send(firing_, envelope, now, latency());
    probe().posted(latency() - timing().latency);
  } else {
    spilled_.push_back({firing_, envelope, now});
    probe().spilled(now);
  }
}

void ActiveBank::tend(Cycles now) {
  for (; !spilled_.empty() && enabled->has_room(now); spilled_.pop_front()) {
    const auto& [firing, envelope, since] = spilled_.front();
    probe().unspilled(firing, since, now, spill_latency_);
    enabled->send(firing, envelope, now, timing().latency + spill_latency_);
  }
  if (!spilled_.empty()) enabled->await_room(now);
}

void ActiveBank::list(Occupants& occupants) const {
  Server::list(occupants);
  list_queue(*tokens[0], occupants);
  list_queue(*enabled[0], occupants);
  for (std::size_t i = 0; i < spilled_.size(); ++i)
    occupants.push_back({probe().name_of(*enabled[0]), spilled_[i].firing, "spilled"});
}

}  // namespace tyne::hw
