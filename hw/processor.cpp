#include "hw/processor.h"

#include "isa/fault.h"

namespace tyne::hw {
namespace {

using base::raw;
using traces::Cause;

constexpr int stack_bytes = 128 * 1024;

Cause cause_of(isa::Unit unit) {
  if (unit == isa::Unit::console) return Cause::console;
  return unit == isa::Unit::active_memory ? Cause::active_memory : Cause::passive_memory;
}

}  // namespace

Processor::Processor(const sc_core::sc_module_name& name, Endpoint self,
                     const ProcessorConfig& config, const Floorplan& plan, isa::Runtime& runtime,
                     Backplane& backplane)
    : sc_module(name),
      self_(self),
      config_(config),
      plan_(plan),
      runtime_(runtime),
      objects_(isa::ProcessPool::of_objects(raw(self), config.count)),
      backplane_(backplane),
      alarm_(backplane.kernel()),
      ledger_(backplane) {
  SC_HAS_PROCESS(Processor);
  SC_METHOD(start);
  sensitive << alarm_.event();
  dont_initialize();
}

void Processor::end_of_elaboration() {
  instructions->set_reader(alarm_);
  replies->set_reader(alarm_);
  tokens->set_writer(alarm_);
  requests->set_writer(alarm_);
}

/// Runs once, when the first instruction arrives.
void Processor::start() {
  add_context();
  next_trigger(never_);
}

Processor::Context& Processor::add_context() {
  base::invariant(contexts_.size() < config_.contexts);
  const auto number = static_cast<std::uint32_t>(contexts_.size());
  Context& context = *contexts_.emplace_back(std::make_unique<Context>(*this, number));
  sc_core::sc_spawn_options options;
  options.set_stack_size(stack_bytes);
  sc_core::sc_spawn([&context] { context.run(); }, nullptr, &options);
  return context;
}

void Processor::Context::run() {
  Processor& p = processor_;
  while (true) {
    if (!busy) p.give_up_unit(*this);
    std::exception_ptr failure;
    try {
      isa::fire(work.firing, p.runtime_, *this);
    } catch (const isa::Fault&) {
      failure = std::current_exception();
    }
    if (failure) {
      p.catch_up();
      p.backplane_.stop(p.self_, failure);
      sc_core::wait(p.never_);
    }
    busy = false;
    const Cycles cycle = now();
    p.vacancies->send({}, {}, cycle, p.ledger_.time() - cycle + one_cycle);
  }
}

void Processor::Context::compute(isa::LatencyClass latency) {
  processor_.ledger_.spend(Cause::execute, processor_.config_.latency[raw(latency)]);
}

void Processor::Context::send(const isa::Token& token) {
  Processor& p = processor_;
  p.backplane_.activity().count(token);
  p.transmit(*p.tokens[0], token, {p.self_, p.plan_.home(token.destination), number_});
}

isa::Word Processor::Context::ask(const isa::Request& request) {
  Processor& p = processor_;
  p.backplane_.activity().count(request);
  p.transmit(*p.requests[0], request, {p.self_, p.plan_.server(request), number_});
  awaits = {p.ledger_.time(), cause_of(unit_of(request.operation))};
  p.give_up_unit(*this);
  return reply;
}

template <class Content>
void Processor::transmit(Channel<Content>& channel, const Content& content,
                         const Envelope& envelope) {
  // Only this processor fills the channel, so room now means room in any later cycle.
  if (!channel.has_room(now())) {
    catch_up();
    ledger_.wait_for(Cause::blocked);
    while (!channel.has_room(now())) {
      channel.await_room(now());
      wait(alarm_.event());
    }
    ledger_.resume(now());
  }
  ledger_.spend(Cause::send, one_cycle);
  const Cycles cycle = now();
  channel.send(content, envelope, cycle, ledger_.time() - cycle);
}

void Processor::catch_up() {
  if (ledger_.time() > now()) wait(to_time(ledger_.time() - now()));
}

/// Returns when `holder` has the unit again, with its reply or a new instruction. Until another
/// context can go on, its thread is the one that watches the ports; so one thread of a processor
/// runs at a time, and the kernel's order of threads cannot matter.
void Processor::give_up_unit(Context& holder) {
  ledger_.wait_for(cause_of_waiting());
  Context* next = nullptr;
  while (now() < ledger_.time() || (next = next_holder(holder, now())) == nullptr) {
    alarm_.set(std::max(ledger_.time(), std::min(replies->arrival(), instructions->arrival())));
    wait(alarm_.event());
  }
  if (next == &holder) return;
  next->turn.notify();
  wait(holder.turn);
}

Processor::Context* Processor::next_holder(Context& holder, Cycles now) {
  if (replies->ready(now)) {
    Context& asker = *contexts_[replies->front().envelope.context];
    asker.reply = replies->front().content;
    asker.awaits.reset();
    replies->pop(now);
    ledger_.resume(now);
    return &asker;
  }
  if (!instructions->ready(now)) return nullptr;
  Context* free = holder.busy ? nullptr : &holder;
  for (std::size_t i = 0; free == nullptr && i < contexts_.size(); ++i) {
    if (!contexts_[i]->busy) free = contexts_[i].get();
  }
  if (free == nullptr) free = &add_context();
  free->work = instructions->front().content;
  free->busy = true;
  instructions->pop(now);
  ledger_.begin_firing(free->work.since, now);
  backplane_.record(free->work.firing, now, raw(self_));
  return free;
}

/// With several requests out, the oldest is to blame.
Cause Processor::cause_of_waiting() const {
  std::pair oldest{Cycles::never(), Cause::idle};
  for (const auto& context : contexts_) oldest = std::min(oldest, context->awaits.value_or(oldest));
  return oldest.second;
}

}  // namespace tyne::hw
