#include "hw/server.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/diagnostic.h"
#include "isa/fault.h"

namespace tyne::hw {

Server::Server(const sc_core::sc_module_name& name, Endpoint self, const BankTiming& timing,
               Backplane& backplane)
    : Module(name, backplane.calendar()), self_(self), timing_(timing), backplane_(backplane) {}

void Server::end_of_elaboration() {
  requests->set_reader(*this);
  requests->set_meter(request_meter_);
  replies->set_writer(*this);
  second_ = second_queue();
  if (second_ != nullptr) second_->set_reader(*this);
}

void Server::step(Cycles now) {
  try {
    if (now >= rests_until_) serve(now);
  } catch (const isa::Fault&) {
    stop_run(std::current_exception());
  } catch (const base::Error&) {
    stop_run(std::current_exception());
  }
  tend(now);
  report_usage(now);

  Cycles next = second_ != nullptr ? second_->arrival() : Cycles::never();
  // Whether a resting bank is woken depends on the order of modules, so it decides nothing then.
  if (now >= rests_until_ && requests->ready(now) && !replies->has_room(now)) {
    pushed_back_ = true;
    replies->await_room(now);
  } else {
    next = std::min(next, requests->arrival());
  }
  wake_at(std::max({next, rests_until_, now + one_cycle}));
}

void Server::serve(Cycles now) {
  for (std::uint32_t port = 0; port < timing_.ports; ++port) {
    port_ = static_cast<traces::Port>(port);
    if (!serve_one(now)) return;
    if (instruments().tracer.on()) end_traced_service();
    rests_until_ = now + timing_.interval + search_;
    meter_.busy(now, rests_until_);
    if (search_ != Cycles{}) return meter_.searched(std::exchange(search_, {}));
  }
}

/// A request goes before a token that arrived with it, since a processor is waiting for it.
bool Server::serve_one(Cycles now) {
  const bool request = requests->ready(now) && replies->has_room(now);
  if (second_ != nullptr && second_->ready(now) &&
      (!request || second_->arrival() < requests->arrival())) {
    serve_second_queue(now);
    return true;
  }
  if (!request) return false;
  const Packet<isa::Request> packet = requests->front();
  requests->pop(now);
  const isa::Request& asked = packet.content;
  const isa::Address address = address_of(asked);
  admit(packet.envelope, packet.arrival, now, request_meter_,
        address == isa::Address{} ? isa::CellKey{} : isa::CellKey{address, isa::root_store},
        asked.firing->instruction.origin);
  const isa::Word reply = answer(packet, now);
  replies->send(reply, packet.envelope.reply(), now, latency());
  instruments().trails.spend(packet.envelope.trail, leg_, latency());
  return true;
}

void Server::admit(const Envelope& envelope, Cycles arrival, Cycles now, QueueMeter& queue,
                   isa::CellKey cell, isa::Location origin) {
  using traces::Leg;
  const bool request = &queue == &request_meter_;
  const bool pushed_back = request && std::exchange(pushed_back_, false);
  meter_.served(arrival, now);
  if (pushed_back) {
    meter_.pushed_back(now - arrival);
    queue.pushed_back(now - arrival);
  }
  Instruments& measures = instruments();
  serving_ = envelope.trail;
  const Cycles on_the_way = measures.cross(envelope, arrival);
  measures.trails.reach(serving_, request ? Leg::memory_wait : Leg::matching_wait, now);
  if (cell != isa::CellKey{}) hot_.count(cell, origin, on_the_way + (now - arrival));
  if (measures.tracer.on()) trace_service(envelope, arrival, queue, cell, origin, pushed_back);
}

void Server::trace_service(const Envelope& envelope, Cycles arrival, const QueueMeter& queue,
                           isa::CellKey cell, isa::Location origin, bool pushed_back) {
  Instruments& measures = instruments();
  const traces::Event event{.kind = traces::EventKind::arrive,
                            .packet = envelope.kind,
                            .port = port_,
                            .component = meter_.id,
                            .resource = queue.id,
                            .cycle = now(),
                            .origin = origin,
                            .address = cell.address(),
                            .name = envelope.name()};
  measures.trace_wait(event, pushed_back ? traces::Reason::backpressure : traces::Reason::busy,
                      arrival, now());
  service_ = event;
}

void Server::end_traced_service() {
  if (!service_) return;
  service_->duration = latency();
  instruments().tracer.record(*service_);
  service_.reset();
}

void Server::stop_run(std::exception_ptr failure) {
  end_traced_service();
  backplane_.stop(self_, std::move(failure), serving_, leg_);
}

void Server::report_usage(Cycles now) {
  const isa::Usage current = usage();
  if (current != reported_) backplane_.report(now, std::exchange(reported_, current), current);
}

void Server::enrol(const traces::Component& self, Cycles link_latency) {
  Instruments& measures = instruments();
  if (self.part == traces::Part::console) leg_ = traces::Leg::console;
  measures.enrol(meter_, measures.place(self_, self), timing_);
  measures.enrol(request_meter_,
                 measures.add({self.name + ".requests", traces::Part::request_queue}),
                 {link_latency, one_cycle, 0});
}

void Server::list(Occupants& occupants) const { list_queue(*requests[0], occupants); }

void Server::list_queue(const AnyBuffer& queue, Occupants& occupants) const {
  for (const Packet<Cargo>& packet : queue.contents()) {
    occupants.push_back({instruments().components()[base::raw(queue.id())].name, packet.content,
                         fmt::format("there from now {}", packet.arrival.count())});
  }
}

}  // namespace tyne::hw
