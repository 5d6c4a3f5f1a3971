#include "hw/active_bank.h"

namespace tyne::hw {

void ActiveBank::end_of_elaboration() {
  Server::end_of_elaboration();
  enabled->set_writer(alarm());
}

isa::Word ActiveBank::answer(const isa::Request& request, Cycles now) {
  isa::Word reply;
  if (store_.serve(request, reply, firing_)) emit(now);
  return reply;
}

void ActiveBank::serve_second_queue(Cycles now) {
  const isa::Token token = tokens->front().content;
  tokens->pop(now);
  if (store_.accept(token, firing_)) emit(now);
}

void ActiveBank::emit(Cycles now) {
  // An instruction that has given up its cell takes up room until it is dispatched.
  if (!firing_.holds_cell) backplane().report(now, {}, isa::one_cell);
  if (spilled_.empty() && enabled->has_room(now)) {
    enabled->send(firing_, {}, now, timing().latency);
  } else {
    spilled_.push_back({firing_, now});
    ++spills_;
  }
}

void ActiveBank::tend(Cycles now) {
  for (; !spilled_.empty() && enabled->has_room(now); spilled_.pop_front()) {
    enabled->send(spilled_.front().firing, {}, now, timing().latency + spill_latency_);
    spilled_cycles_ += now - spilled_.front().since + spill_latency_;
  }
  if (!spilled_.empty()) enabled->await_room(now);
}

void ActiveBank::report(const std::string& name, Cycles cycles,
                        std::vector<traces::Resource>& resources) const {
  Server::report(name, cycles, resources);
  resources.push_back(tokens->meter().read(name + ".tokens", cycles));
  traces::Resource& outbox =
      resources.emplace_back(enabled->meter().read(name + ".outbox", cycles));
  outbox.spills = spills_;
  outbox.wait += spilled_cycles_;
}

}  // namespace tyne::hw
