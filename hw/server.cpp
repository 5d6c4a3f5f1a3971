#include "hw/server.h"

#include <algorithm>

#include "base/diagnostic.h"
#include "isa/fault.h"

namespace tyne::hw {

Server::Server(const sc_core::sc_module_name& name, Endpoint self, const BankTiming& timing,
               Backplane& backplane)
    : sc_module(name),
      self_(self),
      timing_(timing),
      backplane_(backplane),
      alarm_(backplane.kernel()) {
  SC_HAS_PROCESS(Server);
  SC_METHOD(step);
  sensitive << alarm_.event();
  dont_initialize();
}

void Server::end_of_elaboration() {
  requests->set_reader(alarm_);
  replies->set_writer(alarm_);
  second_ = second_queue();
  if (second_ != nullptr) second_->set_reader(alarm_);
}

void Server::step() {
  const Cycles cycle = now();
  try {
    if (cycle >= rests_until_) serve(cycle);
  } catch (const isa::Fault&) {
    backplane_.stop(self_, std::current_exception());
  } catch (const base::Error&) {
    backplane_.stop(self_, std::current_exception());
  }
  tend(cycle);
  report_usage(cycle);

  Cycles next = second_ != nullptr ? second_->arrival() : Cycles::never();
  if (requests->ready(cycle) && !replies->has_room(cycle)) {
    replies->await_room(cycle);
  } else {
    next = std::min(next, requests->arrival());
  }
  alarm_.set(std::max({next, rests_until_, cycle + one_cycle}));
}

void Server::serve(Cycles now) {
  for (std::uint32_t port = 0; port < timing_.ports && serve_one(now); ++port) {
    rests_until_ = now + timing_.interval;
    meter_.busy(now, rests_until_);
  }
}

/// A request goes before a token that arrived with it, since a processor is waiting for it.
bool Server::serve_one(Cycles now) {
  const bool request = requests->ready(now) && replies->has_room(now);
  if (second_ != nullptr && second_->ready(now) &&
      (!request || second_->arrival() < requests->arrival())) {
    meter_.served(second_->arrival(), now);
    serve_second_queue(now);
    return true;
  }
  if (!request) return false;
  const Packet<isa::Request> packet = requests->front();
  requests->pop(now);
  meter_.served(packet.arrival, now);
  replies->send(answer(packet.content, now), packet.envelope.reply(), now, timing_.latency);
  return true;
}

void Server::report_usage(Cycles now) {
  const isa::Usage current = usage();
  if (current != reported_) backplane_.report(now, std::exchange(reported_, current), current);
}

void Server::report(const std::string& name, Cycles cycles,
                    std::vector<traces::Resource>& resources) const {
  traces::Resource own = meter_.read(name, cycles, timing_.ports, timing_.interval);
  const traces::Resource queue = requests->meter().read(name + ".requests", cycles);
  own.max_depth = queue.max_depth;
  if (second_ != nullptr) {
    own.max_depth = std::max(own.max_depth, second_->meter().read("", cycles).max_depth);
  }
  resources.push_back(own);
  resources.push_back(queue);
}

}  // namespace tyne::hw
