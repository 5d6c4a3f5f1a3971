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
const base::LatencyKey bypass_interval{"active_memory.bypass_interval", 0,
                                       "In the place of `interval`, after a token for an "
                                       "instruction that awaits no other; 0 is no bypass.",
                                       0};
const base::LatencyKey copy_latency{
    "active_memory.copy_latency", 0,
    "Each waiting demand that is copied with its cell into a variant store.", 0};
constexpr base::Range cells_of_a_bank{0, std::uint64_t{1} << 28U};
const base::NumberKey<> bank_cells{"active_memory.bank_cells", 0, cells_of_a_bank, "cells",
                                   "What one bank holds before it overflows; 0 is no bound."};
const base::LatencyKey overflow_latency{
    "active_memory.overflow_latency", 50,
    "Each use of a cell that has overflowed, in which the bank serves nothing else.", 0};

}  // namespace keys

ActiveBank::ActiveBank(const sc_core::sc_module_name& name, Chassis& chassis, std::uint32_t number)
    : Server(name, chassis, chassis.plan.active_bank(number),
             keys::active_bank.timing(chassis.setup)),
      token_depth_(chassis.setup[keys::token_depth]),
      outbox_depth_(chassis.setup[keys::outbox_depth]),
      spill_latency_(chassis.setup[keys::outbox_spill]),
      bypass_interval_(chassis.setup[keys::bypass_interval]),
      copy_latency_(chassis.setup[keys::copy_latency]),
      overflow_latency_(chassis.setup[keys::overflow_latency]),
      rule_(isa::collection_rule(chassis.setup.settings)),
      store_(chassis.runtime.program, chassis.runtime.stores, number, chassis.plan.active_banks()) {
  if (const std::uint32_t room = chassis.setup[keys::bank_cells]; room > 0) overflow_.emplace(room);
}

void ActiveBank::storage_changed() {
  trigger_ = rule_.bank_trigger(store_.survivors());
  waive_searches(store_.versions());
  copies_paid_ = store_.demands_copied();
  if (overflow_) overflow_->repack(store_);
}

void ActiveBank::enrol(Chassis& chassis) {
  Server::enrol(chassis);
  probe().enrol_matching(timing().latency, *tokens[0], *enabled[0]);
  chassis.stores.active.push_back(&store_);
}

void ActiveBank::end_of_elaboration() {
  Server::end_of_elaboration();
  tokens_ = tokens[0];
  outbox_ = enabled[0];
  enabled->set_writer(*this);
}

isa::Word ActiveBank::answer(const Packet<isa::Request>& request, Cycles now) {
  isa::Word reply;
  const bool enables = store_.serve(request.content, reply, firing_);
  if (request.content.operation < isa::Operation::new_process)
    pay_for_access(request.content.address, request.content.store, now);
  const bool rewrites = request.content.operation == isa::Operation::rewrite;
  if (enables) emit(request.envelope, rewrites ? request.envelope.from : request.envelope.to, now);
  return reply;
}

void ActiveBank::serve_second_queue(Cycles now) {
  const Packet<isa::Token>& token = tokens_->pop(now);
  probe().took(token, now);
  if (bypass_interval_ != Cycles{} && store_.bypasses(token.content)) {
    rest_for(bypass_interval_);
    probe().bypassed(bypass_interval_);
  }
  const bool enables = store_.accept(token.content, firing_);
  pay_for_access(token.content.destination, token.content.store, now);
  enables ? emit(token.envelope, token.envelope.to, now) : probe().absorbed();
  backplane().settled();
}

void ActiveBank::pay_for_access(isa::Address address, isa::StoreId store, Cycles now) {
  if (store != isa::root_store) {
    pay_for_search(store_.versions());
    const std::uint64_t copied = store_.demands_copied();
    hold_up(copy_latency_ * (copied - std::exchange(copies_paid_, copied)));
  }
  if (overflow_) pay_for_overflow(address);
  if (store_.cells() > trigger_) backplane().crowd(now);
}

void ActiveBank::pay_for_overflow(isa::Address address) {
  if (!overflow_ || !overflow_->reached(address, store_.cells())) return;
  hold_up(overflow_latency_);
  probe().overflowed();
}

void ActiveBank::emit(const Envelope& cause, Endpoint by, Cycles now) {
  backplane().stirred();
  const Envelope envelope{.from = by, .trail = probe().enabled(cause, now, latency())};
  // An instruction that has given up its cell takes up room until it is dispatched.
  if (!firing_.holds_cell) backplane().report(now, {}, isa::one_cell);
  if (spilled_.empty() && outbox_->has_room(now)) {
    outbox_->send(firing_, envelope, now, latency());
    probe().posted(latency() - timing().latency);
  } else {
    spilled_.push_back({firing_, envelope, now, jitter()});
    probe().spilled(now);
  }
}

void ActiveBank::tend(Cycles now) {
  for (; !spilled_.empty() && outbox_->has_room(now); spilled_.pop_front()) {
    const auto& [firing, envelope, since, its_jitter] = spilled_.front();
    probe().unspilled(firing, since, now, spill_latency_);
    outbox_->send(firing, envelope, now, timing().latency + its_jitter + spill_latency_);
  }
  if (!spilled_.empty()) outbox_->await_room(now);
}

void ActiveBank::list(Occupants& occupants) const {
  Server::list(occupants);
  list_queue(*tokens[0], occupants);
  list_queue(*enabled[0], occupants);
  for (std::size_t i = 0; i < spilled_.size(); ++i)
    occupants.push_back({probe().name_of(*enabled[0]), spilled_[i].firing, "spilled"});
}

}  // namespace tyne::hw
