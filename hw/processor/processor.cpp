#include "hw/processor/processor.h"

#include <fmt/format.h>

#include "base/diagnostic.h"
#include "isa/firing/fault.h"

namespace tyne::hw {
namespace keys {

/// In the order of isa::LatencyClass.
const std::array<base::LatencyKey, isa::latency_class_names.size()> latencies{{
    {"processors.latency.move", 1, "Opcodes that pass on or steer words, and input and output."},
    {"processors.latency.integer", 1, "Integer addition, comparison and logic."},
    {"processors.latency.multiply", 3, "Integer multiplication."},
    {"processors.latency.divide", 12, "Division and remainder, of integers or reals."},
    {"processors.latency.real", 4, "Addition, comparison and multiplication with a real operand."},
    {"processors.latency.call", 2, "Starting a process, apart from the request for its number."},
}};

}  // namespace keys

Processor::Processor(const sc_core::sc_module_name& name, Chassis& chassis, std::uint32_t number)
    : Block(name, chassis),
      self_(Endpoint{number}),
      most_contexts_(chassis.setup[keys::contexts]),
      plan_(chassis.plan),
      runtime_(chassis.runtime),
      objects_(isa::ProcessPool::of_objects(number, plan_.processors())),
      backplane_(chassis.backplane),
      probe_(self_, runtime_.program, chassis.instruments, backplane_) {
  for (std::size_t i = 0; i < latencies_.size(); ++i)
    latencies_[i] = chassis.setup[keys::latencies[i]];
}

void Processor::enrol(Chassis& chassis) {
  chassis.instruments.enrol(probe_);
  chassis.stores.objects.push_back(&objects_);
}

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
  constexpr int stack_bytes = 128 * 1024;
  base::invariant(contexts_.size() < most_contexts_);
  const auto number = static_cast<std::uint8_t>(contexts_.size());
  Context& context = *contexts_.emplace_back(std::make_unique<Context>(*this, number));
  probe_.add_context(context.tab);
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
    } catch (const base::Error&) {  // from a mapping that is not Tyne's
      failure = std::current_exception();
    }
    if (failure) p.fail(*this, failure);
    p.end_firing(*this);
    p.give_up_unit();
  }
}

void Processor::fail(const Context& context, const std::exception_ptr& failure) {
  catch_up();
  time_ += one_cycle;
  probe_.faulted(context.tab, now());
  backplane_.stop(self_, failure);
  while (true) sc_core::wait();
}

void Processor::Context::compute(isa::LatencyClass latency) {
  Processor& p = processor_;
  const Cycles span = p.latencies_[base::raw(latency)];
  p.time_ += span;
  p.probe_.executed(tab, span);
}

void Processor::Context::send(const isa::Token& token) {
  Processor& p = processor_;
  p.transmit(*this, *p.tokens[0], token, p.plan_.home(token.destination));
}

isa::Word Processor::Context::ask(const isa::Request& question) {
  Processor& p = processor_;
  const Endpoint server = p.plan_.server(question);
  p.transmit(*this, *p.requests[0], question, server);
  request = &question;
  p.probe_.asked(tab, unit_of(question.operation));
  p.give_up_unit();
  return reply;
}

template <class Content>
void Processor::transmit(Context& sender, Channel<Content>& channel, const Content& content,
                         Endpoint to) {
  // Only this processor fills the channel, so room now means room in any later cycle.
  if (!channel.has_room(now())) await_room(sender, channel);
  Envelope envelope{
      .from = self_, .to = to, .context = sender.number, .bits = bits_of(content), .sent = time_};
  time_ += one_cycle;
  probe_.sent(sender.tab, content, envelope);
  const Cycles cycle = now();
  channel.send(content, envelope, cycle, time_ - cycle);
}

template <class Content>
void Processor::await_room(const Context& sender, Channel<Content>& channel) {
  probe_.blocked(sender.tab);
  catch_up();
  for (blocked_ = &sender; !channel.has_room(now()); wait()) {
    channel.await_room(now());
  }
  blocked_ = nullptr;
  time_ = now();
  probe_.unblocked(sender.tab, time_);
}

void Processor::catch_up() {
  for (; time_ > now(); wait()) wake_at(time_);
}

/// Returns when the holder has the unit again, with its reply or a new instruction.
void Processor::give_up_unit() {
  probe_.unit_freed();
  unit_free_ = true;
  const Context* const giver = holder_;
  if (now() < time_) {
    await_work();
  } else if (hand_over(now())) {
    if (holder_ == giver) return;
    resume_thread(holder_->turn);
  }
  wait();
}

void Processor::await_work() {
  wake_at(std::max(time_, std::min(replies->arrival(), instructions->arrival())));
}

/// Returns whether a context has taken the free unit.
bool Processor::hand_over(Cycles now) {
  Context* next = now < time_ ? nullptr : next_holder(now);
  if (next == nullptr) {
    await_work();
    return false;
  }
  time_ = now;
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
  asker.request = nullptr;
  probe_.answered(asker.tab, envelope, arrival, now);
  replies->pop(now);
  return asker;
}

void Processor::begin_firing(Context& context, Cycles now) {
  context.work = instructions->front().content;
  context.busy = true;
  instructions->pop(now);
  probe_.began(context.tab, context.work, now);
}

void Processor::end_firing(Context& context) {
  context.busy = false;
  const Cycles cycle = now();
  vacancies->send({}, probe_.ended(context.tab, cycle), cycle, time_ - cycle + one_cycle);
}

void Processor::list(Occupants& occupants) const {
  const std::string& place = probe_.name_of(component_of(self_));
  for (const auto& context : contexts_) {
    if (!context->busy) continue;
    std::string remark = fmt::format("began in cycle {}", context->tab.began.count());
    const bool asked = context->request != nullptr;
    if (asked) {
      remark += fmt::format(", waits for {}: {}", probe_.name_of(context->tab.awaits.resource),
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
