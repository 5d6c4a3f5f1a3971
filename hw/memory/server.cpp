#include "hw/memory/server.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/diagnostic.h"
#include "isa/firing/fault.h"

namespace tyne::hw {

BankKeys::BankKeys(const std::string& memory)
    : latency_(memory + ".latency", 2, "From serving a packet to its result."),
      interval_(memory + ".interval", 1,
                "From serving packets to serving the next; 1 is fully pipelined."),
      ports_(memory + ".ports", 1, {1, 64}, "packets", "How many packets a bank serves at a time."),
      request_depth_(memory + ".request_depth", 8, "requests",
                     "The queue of requests at each bank."),
      search_(
          memory + ".search_latency", 1,
          "Each step of the search for a store's version, in which the bank serves nothing else.",
          0) {}

BankTiming BankKeys::timing(const Setup& setup) const {
  return {setup[latency_],       setup[interval_], setup[ports_],
          setup[request_depth_], setup[search_],   setup[keys::noise]};
}

Server::Server(const sc_core::sc_module_name& name, Chassis& chassis, Endpoint self,
               const BankTiming& timing)
    : Block(name, chassis),
      self_(self),
      timing_(timing),
      backplane_(chassis.backplane),
      random_(random_of(chassis.setup, Dice::noise, base::raw(self))),
      probe_(self, chassis.instruments) {}

void Server::enrol(Chassis& /*chassis*/) {
  probe_.enrol({timing_.latency, timing_.interval, timing_.ports}, *requests[0]);
}

void Server::end_of_elaboration() {
  requests_ = requests[0];
  replies_ = replies[0];
  requests->set_reader(*this);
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
  if (now >= rests_until_ && requests_->ready(now) && !replies_->has_room(now)) {
    probe_.pushed_back();
    replies_->await_room(now);
  } else {
    next = std::min(next, requests_->arrival());
  }
  wake_at(std::max({next, rests_until_, now + one_cycle}));
}

void Server::serve(Cycles now) {
  for (std::uint32_t port = 0; port < timing_.ports; ++port) {
    probe_.port_offered(port);
    if (!serve_one(now)) return;
    rests_until_ =
        std::max(rests_until_, now + std::exchange(interval_, timing_.interval) + search_);
    probe_.served(now, rests_until_, latency(), search_);
    if (std::exchange(search_, {}) != Cycles{}) return;
  }
}

/// A request goes before a token that arrived with it, since a processor is waiting for it.
bool Server::serve_one(Cycles now) {
  const bool request = requests_->ready(now) && replies_->has_room(now);
  if (second_ != nullptr && second_->ready(now) &&
      (!request || second_->arrival() < requests_->arrival())) {
    draw_jitter();
    serve_second_queue(now);
    return true;
  }
  if (!request) return false;
  draw_jitter();
  const Packet<isa::Request>& packet = requests_->pop(now);
  probe_.took(packet, now);
  const isa::Word reply = answer(packet, now);
  replies_->send(reply, packet.envelope.reply(bits_of(reply, packet.content)), now, latency());
  probe_.replied(packet.envelope, latency(), jitter_);
  return true;
}

void Server::draw_jitter() {
  if (timing_.noise == Cycles{}) return;
  jitter_ = Cycles{random_.below(timing_.noise.count() + 1)};
  probe_.jittered(jitter_);
}

void Server::stop_run(std::exception_ptr failure) {
  probe_.stopped(now(), latency());
  backplane_.stop(self_, std::move(failure));
}

void Server::report_usage(Cycles now) {
  const isa::Usage current = usage();
  if (current != reported_) backplane_.report(now, std::exchange(reported_, current), current);
}

void Server::list(Occupants& occupants) const { list_queue(*requests[0], occupants); }

void Server::list_queue(const AnyBuffer& queue, Occupants& occupants) const {
  for (const Packet<Cargo>& packet : queue.contents()) {
    occupants.push_back({probe_.name_of(queue), packet.content,
                         fmt::format("there from cycle {}", packet.arrival.count())});
  }
}

}  // namespace tyne::hw
