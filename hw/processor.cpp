#include "hw/processor.h"

#include <fmt/format.h>

#include "isa/fault.h"

namespace tyne::hw {
namespace {

using base::raw;
using traces::Cause;
using traces::EventKind;
using traces::Leg;

constexpr int stack_bytes = 128 * 1024;

Cause cause_of(isa::Unit unit) {
  if (unit == isa::Unit::console) return Cause::console;
  return unit == isa::Unit::active_memory ? Cause::active_memory : Cause::passive_memory;
}

}  // namespace

Processor::Processor(const sc_core::sc_module_name& name, Endpoint self,
                     const ProcessorConfig& config, const Floorplan& plan, Distances& distances,
                     isa::Runtime& runtime, Backplane& backplane)
    : Module(name, backplane.calendar()),
      self_(self),
      config_(config),
      plan_(plan),
      distances_(distances),
      runtime_(runtime),
      objects_(isa::ProcessPool::of_objects(raw(self), config.count)),
      backplane_(backplane),
      instruments_(backplane.instruments),
      ledger_(self, distances.dispatch(), backplane) {}

void Processor::end_of_elaboration() {
  instructions->set_reader(*this);
  replies->set_reader(*this);
  tokens->set_writer(*this);
  requests->set_writer(*this);
}

/// One thread of a processor runs at a time, so the kernel's order of threads cannot matter.
void Processor::step(Cycles now) {
  if (!unit_free_ || hand_over(now)) resume_thread(holder_->turn);
}

Processor::Context& Processor::add_context() {
  base::invariant(contexts_.size() < config_.contexts);
  const auto number = static_cast<std::uint16_t>(contexts_.size());
  Context& context = *contexts_.emplace_back(std::make_unique<Context>(*this, number));
  sc_core::sc_spawn_options options;
  options.set_stack_size(stack_bytes);
  options.set_sensitivity(&context.turn);
  options.dont_initialize();
  sc_core::sc_spawn([&context] { context.run(); }, nullptr, &options);
  return context;
}

void Processor::Context::run() {
  Processor& p = processor_;
  while (true) {
    std::exception_ptr failure;
    try {
      isa::fire(work.firing, p.runtime_, *this);
    } catch (const isa::Fault&) {
      failure = std::current_exception();
    }
    if (failure) {
      p.catch_up();
      p.ledger_.execute(payer, one_cycle);
      p.backplane_.stop(p.self_, failure, work.trail, Leg::execution);
      while (true) sc_core::wait();
    }
    p.end_firing(*this);
    p.give_up_unit();
  }
}

void Processor::Context::compute(isa::LatencyClass latency) {
  processor_.ledger_.execute(payer, processor_.config_.latency[raw(latency)]);
}

void Processor::Context::send(const isa::Token& token) {
  Processor& p = processor_;
  p.transmit(*this, *p.tokens[0], token, p.plan_.home(token.destination), token.destination);
}

isa::Word Processor::Context::ask(const isa::Request& question) {
  Processor& p = processor_;
  const Endpoint server = p.plan_.server(question);
  p.transmit(*this, *p.requests[0], question, server, address_of(question));
  asked = p.ledger_.time();
  request = &question;
  awaits = {cause_of(unit_of(question.operation)), payer, component_of(server),
            asked + p.distances_.round_trip(p.self_, server)};
  p.give_up_unit();
  return reply;
}

template <class Content>
void Processor::transmit(const Context& sender, Channel<Content>& channel, const Content& content,
                         Endpoint to, isa::Address address) {
  // Only this processor fills the channel, so room now means room in any later cycle.
  if (!channel.has_room(now())) await_room(sender, channel);
  const Ledger::Payer& payer = sender.payer;
  Envelope envelope{self_,
                    to,
                    static_cast<std::uint8_t>(payer.context),
                    traces::packet_kind(content),
                    0,
                    sender.work.trail,
                    ledger_.time()};
  ledger_.send(payer, envelope.kind);
  instruments_.trails.reach(envelope.trail, Leg::execution, ledger_.time());
  // A request borrows the trail of its firing, which waits for it.
  if constexpr (std::is_same_v<Content, isa::Token>) {
    envelope.trail = instruments_.trails.branch(envelope.trail);
  }
  if (instruments_.tracer.on()) {
    instruments_.tracer.record({.kind = EventKind::send,
                                .packet = envelope.kind,
                                .context = payer.context,
                                .component = component_of(self_),
                                .resource = component_of(to),
                                .cycle = envelope.sent,
                                .duration = one_cycle,
                                .origin = payer.origin,
                                .address = address,
                                .name = envelope.name()});
  }
  const Cycles cycle = now();
  channel.send(content, envelope, cycle, ledger_.time() - cycle);
}

template <class Content>
void Processor::await_room(const Context& sender, Channel<Content>& channel) {
  instruments_.trails.reach(sender.work.trail, Leg::execution, ledger_.time());
  ledger_.wait_for({Cause::blocked, sender.payer, instruments_.network});
  catch_up();
  for (blocked_ = &sender; !channel.has_room(now()); wait()) {
    channel.await_room(now());
  }
  blocked_ = nullptr;
  ledger_.resume(now());
  instruments_.trails.reach(sender.work.trail, Leg::network_wait, now());
}

void Processor::catch_up() {
  for (; ledger_.time() > now(); wait()) wake_at(ledger_.time());
}

/// Returns when the holder has the unit again, with its reply or a new instruction.
void Processor::give_up_unit() {
  ledger_.wait_for(cause_of_waiting());
  unit_free_ = true;
  const Context* const giver = holder_;
  if (now() < ledger_.time()) {
    await_work();
  } else if (hand_over(now())) {
    if (holder_ == giver) return;
    resume_thread(holder_->turn);
  }
  wait();
}

void Processor::await_work() {
  wake_at(std::max(ledger_.time(), std::min(replies->arrival(), instructions->arrival())));
}

/// Returns whether a context has taken the free unit.
bool Processor::hand_over(Cycles now) {
  Context* next = now < ledger_.time() ? nullptr : next_holder(now);
  if (next == nullptr) {
    await_work();
    return false;
  }
  holder_ = next;
  unit_free_ = false;
  return true;
}

Processor::Context* Processor::next_holder(Cycles now) {
  if (replies->ready(now)) return &take_reply(now);
  if (!instructions->ready(now)) return nullptr;
  Context* free = holder_ == nullptr || holder_->busy ? nullptr : holder_;
  for (std::size_t i = 0; free == nullptr && i < contexts_.size(); ++i) {
    if (!contexts_[i]->busy) free = contexts_[i].get();
  }
  if (free == nullptr) free = &add_context();
  begin_firing(*free, now);
  return free;
}

Processor::Context& Processor::take_reply(Cycles now) {
  const auto& [word, envelope, arrival] = replies->front();
  Context& asker = *contexts_[envelope.context];
  asker.reply = word;
  asker.asked = Cycles::never();
  ledger_.resume(now);
  instruments_.cross(envelope, arrival);
  instruments_.trails.reach(envelope.trail, Leg::processor_wait, now);
  instruments_.round_trip.add((arrival - envelope.sent).count());
  if (instruments_.tracer.on()) {
    instruments_.tracer.record({.kind = EventKind::arrive,
                                .packet = envelope.kind,
                                .context = envelope.context,
                                .component = component_of(self_),
                                .cycle = now,
                                .origin = asker.payer.origin,
                                .name = envelope.name()});
  }
  replies->pop(now);
  return asker;
}

void Processor::begin_firing(Context& context, Cycles now) {
  context.work = instructions->front().content;
  context.busy = true;
  instructions->pop(now);
  const Ready& work = context.work;
  const isa::Instruction& instruction = work.firing.instruction;
  context.began = now;
  context.opcode = instruction.opcode;
  context.payer.origin = instruction.origin;
  context.payer.site = traces::Site{runtime_.program.index(instruction.origin)};
  ledger_.begin_firing(work.since, now);
  instruments_.activity.count(work.firing);
  ++instruments_.profile[raw(context.payer.site)].firings;
  instruments_.trails.fire(work.trail, context.payer.site);
  instruments_.trails.reach(work.trail, Leg::processor_wait, now);
  if (instruments_.tracer.on()) {
    instruments_.tracer.fire(now, component_of(self_), context.payer.context,
                             {work.firing, instruments_.enabling(work.trail)});
  }
}

void Processor::end_firing(Context& context) {
  context.busy = false;
  const Cycles cycle = now();
  const Cycles end = ledger_.time();
  instruments_.trails.reach(context.work.trail, Leg::execution, end);
  if (instruments_.tracer.on()) trace_end(context, std::max(cycle, end - one_cycle), end);
  vacancies->send({}, {.from = self_, .trail = context.work.trail}, cycle, end - cycle + one_cycle);
}

void Processor::trace_end(const Context& context, Cycles cycle, Cycles until) {
  instruments_.tracer.record({.kind = EventKind::end,
                              .opcode = context.opcode,
                              .context = context.payer.context,
                              .component = component_of(self_),
                              .cycle = cycle,
                              .start = context.began,
                              .duration = until - context.began,
                              .origin = context.payer.origin,
                              .address = context.work.firing.address});
}

void Processor::end_trace(Cycles end) {
  ledger_.end_trace(end);
  for (const auto& context : contexts_) {
    if (context->busy) trace_end(*context, end, end);
  }
}

/// With several requests out, the oldest is to blame.
Ledger::Wait Processor::cause_of_waiting() const {
  const Context* oldest = contexts_.front().get();
  for (const auto& context : contexts_) {
    if (context->asked < oldest->asked) oldest = context.get();
  }
  return oldest->asked == Cycles::never() ? Ledger::Wait{} : oldest->awaits;
}

void Processor::list(Occupants& occupants) const {
  const traces::Components& components = instruments_.components();
  const std::string& place = components[raw(self_)].name;
  for (const auto& context : contexts_) {
    if (!context->busy) continue;
    std::string remark = fmt::format("began in cycle {}", context->began.count());
    const bool asked = context->asked != Cycles::never();
    if (asked) {
      remark += fmt::format(", waits for {}: {}", components[raw(context->awaits.resource)].name,
                            to_string(*context->request));
    } else if (context.get() == blocked_) {
      remark += ", waits for room in the network";
    }
    occupants.push_back({place, context->work.firing, remark, asked || context.get() == blocked_});
  }
  for (const Packet<Cargo>& packet : instructions->contents()) {
    occupants.push_back({place, packet.content, "handed out, not yet begun"});
  }
}

}  // namespace tyne::hw
