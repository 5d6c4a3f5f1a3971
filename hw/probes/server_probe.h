// What is measured of a bank or the console, and of the queues around it.
#pragma once

#include <optional>
#include <utility>

#include "hw/probes/instruments.h"
#include "hw/wires.h"

namespace tyne::hw {

class ServerProbe final : public Probe {
 public:
  ServerProbe(Endpoint self, Instruments& instruments) : self_(self), instruments_(instruments) {}

  void enrol(const Rate& rate, AnyBuffer& requests);
  /// Of an active bank, after the above.
  void enrol_matching(Cycles latency, AnyBuffer& tokens, AnyBuffer& outbox);

  // The service of one packet, in this order.

  void port_offered(std::uint32_t port) { port_ = static_cast<traces::Port>(port); }
  void took(const Packet<isa::Request>& request, Cycles now) {
    const isa::Address address = address_of(request.content);
    admit(request.envelope, request.arrival, now, requests_,
          address == isa::Address{} ? isa::CellKey{} : isa::CellKey{address, isa::root_store},
          request.content.firing->instruction.origin);
  }
  void took(const Packet<isa::Token>& packet, Cycles now) {
    const isa::Token& token = packet.content;
    // A cell of an object stands nowhere in the program.
    const bool made = is_object(token.destination.process());
    admit(packet.envelope, packet.arrival, now, tokens_, {token.destination, isa::root_store},
          made ? token.origin : token.destination.location());
    instruments_.token_latency.add((now - packet.envelope.sent).count());
  }
  void bypassed(Cycles interval) { meter_.bypassed(interval); }
  void jittered(Cycles span) { meter_.jittered(span); }
  void overflowed() { ++overflows_; }
  /// The token waits in its cell for others.
  void absorbed() {
    instruments_.trails.spend(serving_, Leg::matching, one_cycle);
    instruments_.trails.retire(serving_, base::raw(self_));
  }
  /// Returns the envelope of the instruction, which is ready `latency` cycles from now.
  traces::Trail enabled(const Envelope& cause, Cycles now, Cycles latency) {
    traces::Trails& trails = instruments_.trails;
    // A request's firing goes on too.
    const traces::Trail trail = serves_request_ ? trails.branch(serving_) : serving_;
    trails.spend(trail, Leg::matching, latency);
    trails.enable(trail);
    if (instruments_.tracer.on())
      instruments_.enabling(trail) = {cause.name(), component_of(self_), port_, now};
    return trail;
  }
  /// `jitter` is part of `latency`.
  void replied(const Envelope& request, Cycles latency, Cycles jitter) {
    instruments_.trails.spend(serving_, leg_, latency);
    if (instruments_.noisy()) instruments_.jitter_of(request.from, request.context) = jitter;
  }
  /// `search` is the part of `latency` that holds up the bank, which rests until `until`.
  void served(Cycles now, Cycles until, Cycles latency, Cycles search) {
    if (instruments_.tracer.on()) end_traced_service(latency);
    meter_.busy(now, until);
    meter_.searched(search);
  }
  /// The packet has ended the run.
  void stopped(Cycles now, Cycles latency);

  /// The oldest request is held up for want of room for its reply.
  void pushed_back() { pushed_back_ = true; }

  // The outbox. What has spilled counts as in it.

  void posted(Cycles search) { outbox_.searched(search); }
  void spilled(Cycles now) {
    outbox_.spilled();
    outbox_.rise(now);
  }
  [[gnu::noinline]] void unspilled(const isa::Firing& firing, Cycles since, Cycles now,
                                   Cycles cost);

  /// For the debugger.
  [[nodiscard]] const std::string& name_of(const AnyBuffer& queue) const {
    return instruments_.name_of(queue.meter()->id);
  }

  void read(traces::Statistics& statistics, traces::Timing& timing) const override;
  void restart(Cycles /*from*/) override {
    overflows_ = 0;
    hot_ = {};
  }

 private:
  using Leg = traces::Leg;

  void admit(const Envelope& envelope, Cycles arrival, Cycles now, QueueMeter& queue,
             isa::CellKey cell, isa::Location origin) {
    serves_request_ = &queue == &requests_;
    const bool pushed_back = serves_request_ && std::exchange(pushed_back_, false);
    meter_.served(arrival, now);
    if (pushed_back) {
      meter_.pushed_back(now - arrival);
      queue.pushed_back(now - arrival);
    }
    serving_ = envelope.trail;
    const Cycles on_the_way = instruments_.cross(envelope, arrival);
    instruments_.trails.reach(serving_, serves_request_ ? Leg::memory_wait : Leg::matching_wait,
                              now);
    if (instruments_.attributes && cell != isa::CellKey{})
      hot_.count(cell, origin, on_the_way + (now - arrival));
    if (!instruments_.tracer.on()) return;
    trace_service({.kind = traces::EventKind::arrive,
                   .packet = envelope.kind,
                   .port = port_,
                   .component = meter_.id,
                   .resource = queue.id,
                   .cycle = now,
                   .origin = origin,
                   .address = cell.address(),
                   .name = envelope.name()},
                  arrival, pushed_back);
  }
  [[gnu::noinline]] void trace_service(const traces::Event& event, Cycles arrival,
                                       bool pushed_back);
  [[gnu::noinline]] void end_traced_service(Cycles latency);
  void watch(AnyBuffer& queue, QueueMeter& meter, const char* suffix, traces::Part part,
             Cycles latency);

  Endpoint self_;
  Instruments& instruments_;
  bool pushed_back_ = false;
  bool serves_request_ = false;
  traces::Port port_{};
  Leg leg_ = Leg::memory;  // what serving a request counts as
  traces::Trail serving_{};
  Meter meter_;
  std::uint64_t overflows_ = 0;
  traces::HotAddresses hot_;
  QueueMeter requests_;
  QueueMeter tokens_;
  QueueMeter outbox_;
  /// It is traced once the length of its search is known.
  std::optional<traces::Event> service_;
};

}  // namespace tyne::hw
