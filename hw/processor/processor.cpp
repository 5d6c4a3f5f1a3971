#include "hw/processor/processor.h"

#include <fmt/format.h>

#include "base/diagnostic.h"
#include "hw/processor/places.h"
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
const base::LatencyKey step_latency{
    "processors.step_latency", 0,
    "Each step of work that grows with a size: eight bytes of text, 64 elements of a new tuple, or "
    "halving a Prolog relation's index.",
    0};
const base::DepthKey outlet_depth{
    "processors.outlet_depth", 16, "packets",
    "The tokens, and the requests, that can wait to leave a pipelined processor."};

}  // namespace keys

Processor::Processor(const sc_core::sc_module_name& name, Chassis& chassis, std::uint32_t number)
    : Block(name, chassis),
      self_(Endpoint{number}),
      most_contexts_(chassis.setup[keys::contexts]),
      places_(places_of_processor(chassis.setup)),
      pipelined_(chassis.setup[keys::pipelined]),
      outlet_depth_(chassis.setup[keys::outlet_depth]),
      step_latency_(chassis.setup[keys::step_latency]),
      cache_latency_(chassis.setup[keys::cache_latency]),
      plan_(chassis.plan),
      runtime_(chassis.runtime),
      objects_(isa::ProcessPool::of_objects(number, plan_.processors())),
      backplane_(chassis.backplane),
      fibers_(chassis.kernel.fibers()),
      placement_(make_placement(chassis.setup, chassis.neighbours.tile(number))),
      gauges_(chassis.loads[number]),
      probe_(self_, runtime_.program, chassis.instruments, backplane_) {
  for (std::size_t i = 0; i < latencies_.size(); ++i)
    latencies_[i] = chassis.setup[keys::latencies[i]];
  if (runtime_.cached) cache_.emplace(chassis.setup, runtime_.program);
}

void Processor::enrol(Chassis& chassis) {
  chassis.instruments.enrol(probe_);
  chassis.stores.objects.push_back(&objects_);
}

void Processor::storage_changed() {
  if (cache_) cache_->clear();
}

void Processor::end_of_elaboration() {
  bound_ = {instructions[0], vacancies[0], tokens[0], requests[0], replies[0]};
  instructions->set_reader(*this);
  replies->set_reader(*this);
  tokens->set_writer(*this);
  requests->set_writer(*this);
}

void Processor::step(Cycles now) {
  if (!unit_free_) resume_holder();
  while (unit_free_ && hand_over(now)) resume_holder();
}

void Processor::resume_holder() {
  if (holder_->fiber->resume()) end_firing(*holder_);
}

Processor::Context& Processor::add_context() {
  base::invariant(contexts_.size() < most_contexts_);
  const auto number = static_cast<std::uint8_t>(contexts_.size());
  Context& context = *contexts_.emplace_back(std::make_unique<Context>(*this, number));
  probe_.add_context(context.tab);
  return context;
}

void Processor::Context::run() {
  std::exception_ptr failure;
  try {
    return isa::fire(work.firing, processor_.runtime_, *this);
  } catch (const isa::Fault&) {
    failure = std::current_exception();
  } catch (const base::Error&) {  // from a part that is not Tyne's
    failure = std::current_exception();
  }
  processor_.fail(*this, failure);
}

void Processor::fail(const Context& context, const std::exception_ptr& failure) {
  catch_up();
  time_ += one_cycle;
  probe_.faulted(context.tab, now());
  backplane_.stop(self_, failure);
  while (true) suspend();
}

void Processor::Context::compute(isa::LatencyClass latency) {
  Processor& p = processor_;
  p.probe_.computed(latency);
  p.operate(*this, p.latencies_[base::raw(latency)]);
}

/// The steps go round the unit, so they keep even a pipelined one.
void Processor::Context::toil(std::uint64_t steps) {
  Processor& p = processor_;
  const Cycles span = p.step_latency_ * steps;
  if (span == Cycles{}) return;
  done = std::max(done, p.time_) + span;
  p.occupy(*this, span);
}

void Processor::operate(Context& context, Cycles latency) {
  if (pipelined_) context.done = std::max(context.done, time_) + latency;
  occupy(context, pipelined_ ? one_cycle : latency);
}

void Processor::occupy(const Context& context, Cycles span) {
  time_ += span;
  probe_.executed(context.tab, span);
}

void Processor::Context::send(const isa::Token& token) {
  Processor& p = processor_;
  p.transmit(*this, *p.bound_.tokens, token, p.plan_.home(token.destination));
  p.backplane_.stirred();
}

isa::Word Processor::Context::ask(const isa::Request& question) {
  Processor& p = processor_;
  if (p.cache_) {
    if (const std::optional<isa::Word> known = p.look_up(*this, question)) return *known;
  }
  p.transmit(*this, *p.bound_.requests, question, p.server_of(question));
  request = &question;
  p.round_off_turn(*this);
  p.probe_.asked(tab, unit_of(question.operation));
  p.give_up_unit();
  p.suspend();
  if (p.cache_) p.learn(question, reply);
  return reply;
}

isa::Word Processor::Context::recall(const isa::Request& question) {
  return processor_.look_up(*this, question).value_or(isa::Word::unk());
}

std::optional<isa::Word> Processor::look_up(Context& context, const isa::Request& request) {
  if (!cache_ || !Cache::may_answer(request)) return std::nullopt;
  operate(context, cache_latency_);
  const std::optional<isa::Word> known = cache_->answer(request);
  probe_.looked_up(known.has_value());
  return known;
}

void Processor::learn(const isa::Request& request, isa::Word reply) {
  if (cache_) probe_.cached(cache_->learn(request, reply));
}

Endpoint Processor::server_of(const isa::Request& request) {
  if (request.operation == isa::Operation::new_process) {
    if (const std::optional<std::uint32_t> tile = placement_->place(gauges_, now()))
      return plan_.active_bank_near(Endpoint{*tile});
  }
  return plan_.server(request);
}

template <class Content>
void Processor::transmit(Context& sender, Channel<Content>& channel, const Content& content,
                         Endpoint to) {
  if (pipelined_) return post(sender, channel, content, to);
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
void Processor::post(Context& sender, Channel<Content>& channel, const Content& content,
                     Endpoint to) {
  Outlet& outlet = std::is_same_v<Content, isa::Token> ? token_outlet_ : request_outlet_;
  if (const Cycles room = outlet.room_from(); room > time_) {
    probe_.waited_for_outlet(sender.tab, room - time_);
    time_ = room;
  }
  if (!channel.has_room(now())) await_room(sender, channel);
  const Cycles made = std::max(sender.done, time_);
  Envelope envelope{.from = self_,
                    .to = to,
                    .context = sender.number,
                    .bits = bits_of(content),
                    .sent = outlet.take(made)};
  const Cycles cycle = now();
  probe_.posted(sender.tab, content, envelope, made, cycle);
  channel.send(content, envelope, cycle, envelope.sent + one_cycle - cycle);
}

/// A pipelined unit takes up one context in a cycle, even one that has only to send.
void Processor::round_off_turn(const Context& context) {
  if (pipelined_ && time_ == turn_began_) occupy(context, one_cycle);
}

template <class Content>
void Processor::await_room(const Context& sender, Channel<Content>& channel) {
  probe_.blocked(sender.tab);
  catch_up();
  for (blocked_ = &sender; !channel.has_room(now()); suspend()) {
    channel.await_room(now());
  }
  blocked_ = nullptr;
  time_ = now();
  probe_.unblocked(sender.tab, time_);
}

void Processor::catch_up() {
  for (; time_ > now(); suspend()) wake_at(time_);
}

void Processor::give_up_unit() {
  probe_.unit_freed();
  unit_free_ = true;
}

/// Returns whether a context has taken the free unit.
bool Processor::hand_over(Cycles now) {
  Context* next = now < time_ ? nullptr : next_holder(now);
  if (next == nullptr) {
    const Cycles fresh =
        busy_contexts_ < most_contexts_ ? bound_.instructions->arrival() : Cycles::never();
    wake_at(std::max(time_, std::min(bound_.replies->arrival(), fresh)));
    return false;
  }
  turn_began_ = time_ = now;
  holder_ = next;
  unit_free_ = false;
  return true;
}

Processor::Context* Processor::next_holder(Cycles now) {
  if (bound_.replies->ready(now)) return &take_reply(now);
  if (!bound_.instructions->ready(now) || busy_contexts_ == most_contexts_) return nullptr;
  Context* free = holder_ == nullptr || holder_->fiber != nullptr ? nullptr : holder_;
  for (std::size_t i = 0; free == nullptr && i < contexts_.size(); ++i) {
    if (contexts_[i]->fiber == nullptr) free = contexts_[i].get();
  }
  if (free == nullptr) free = &add_context();
  begin_firing(*free, now);
  return free;
}

Processor::Context& Processor::take_reply(Cycles now) {
  const Packet<isa::Word>& packet = bound_.replies->pop(now);
  Context& asker = *contexts_[packet.envelope.context];
  asker.reply = packet.content;
  asker.request = nullptr;
  probe_.answered(asker.tab, packet.envelope, packet.arrival, now);
  return asker;
}

void Processor::begin_firing(Context& context, Cycles now) {
  context.work = bound_.instructions->pop(now).content;
  context.fiber = &fibers_.take(context);
  context.done = now;
  ++busy_contexts_;
  probe_.began(context.tab, context.work, now);
}

void Processor::end_firing(Context& context) {
  round_off_turn(context);
  fibers_.give_back(*std::exchange(context.fiber, nullptr));
  --busy_contexts_;
  const Cycles cycle = now();
  bound_.vacancies->send({}, probe_.ended(context.tab, cycle), cycle, time_ - cycle + one_cycle);
  give_up_unit();
}

void Processor::list(Occupants& occupants) const {
  const std::string& place = probe_.name_of(component_of(self_));
  for (const auto& context : contexts_) {
    if (context->fiber == nullptr) continue;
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
  for (const Packet<Cargo>& packet : bound_.instructions->contents()) {
    occupants.push_back({place, packet.content, "handed out, not yet begun"});
  }
}

}  // namespace tyne::hw
