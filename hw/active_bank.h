// One bank of active memory, with its token queue and its outbox.
#pragma once

#include <utility>

#include "hw/server.h"
#include "isa/active_store.h"

namespace tyne::hw {

/// Matches tokens and serves requests on the same ports. An instruction that either enables is in
/// the outbox `latency` cycles later. A full outbox spills, so the bank never refuses a token.
class ActiveBank final : public Server {
 public:
  /// The channel bound here is the token queue.
  Receiver<isa::Token> tokens{"tokens"};
  /// The channel bound here is the outbox.
  Sender<isa::Firing> enabled{"enabled"};

  ActiveBank(const sc_core::sc_module_name& name, Endpoint self, const BankTiming& timing,
             Cycles spill_latency, isa::ActiveStore store, Backplane& backplane)
      : Server(name, self, timing, backplane),
        spill_latency_(spill_latency),
        store_(std::move(store)) {}

  /// For the loader and the collector.
  isa::ActiveStore& store() { return store_; }

  void enrol(const traces::Component& self, Cycles link_latency) override;
  void list(Occupants& occupants) const override;

 private:
  struct Spilled {
    isa::Firing firing;
    Envelope envelope;
    Cycles since;
  };

  void end_of_elaboration() override;
  [[gnu::flatten]] isa::Word answer(const Packet<isa::Request>& request, Cycles now) override;
  [[nodiscard]] isa::Usage usage() const override {
    return {.cells = store_.cells(), .words = 0, .processes = store_.processes()};
  }
  AnyBuffer* second_queue() override { return tokens[0]; }
  [[gnu::flatten]] void serve_second_queue(Cycles now) override;
  void tend(Cycles now) override;
  void emit(const Envelope& cause, traces::Trail trail, Cycles now);

  Cycles spill_latency_;
  isa::ActiveStore store_;
  isa::Firing firing_;  // where the store puts an enabled instruction
  base::Ring<Spilled> spilled_;
  QueueMeter token_meter_;
  /// What has spilled counts as in the outbox.
  QueueMeter outbox_meter_;
};

}  // namespace tyne::hw
