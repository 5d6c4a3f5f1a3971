// One bank of active memory, with its token queue and its outbox.
#pragma once

#include <optional>

#include "hw/memory/overflow.h"
#include "hw/memory/server.h"
#include "isa/memory/active_store.h"

namespace tyne::hw {

/// Matches tokens and serves requests on the same ports. An instruction that either enables is in
/// the outbox `latency` cycles later. A full outbox spills, so the bank never refuses a token.
class ActiveBank final : public Server {
 public:
  /// The channel bound here is the token queue.
  Receiver<isa::Token> tokens{"tokens"};
  /// The channel bound here is the outbox.
  Sender<isa::Firing> enabled{"enabled"};

  ActiveBank(const sc_core::sc_module_name& name, Chassis& chassis, std::uint32_t number);

  [[nodiscard]] std::uint32_t token_depth() const { return token_depth_; }
  [[nodiscard]] std::uint32_t outbox_depth() const { return outbox_depth_; }

  void enrol(Chassis& chassis) override;
  void storage_changed() override;
  void list(Occupants& occupants) const override;

 private:
  struct Spilled {
    isa::Firing firing;
    Envelope envelope;
    Cycles since;
    Cycles jitter;
  };

  void end_of_elaboration() override;
  isa::Word answer(const Packet<isa::Request>& request, Cycles now) override;
  [[nodiscard]] isa::Usage usage() const override {
    return {.cells = store_.cells(), .words = 0, .processes = store_.processes()};
  }
  AnyBuffer* second_queue() override { return tokens[0]; }
  void serve_second_queue(Cycles now) override;
  void tend(Cycles now) override;
  void pay_for_access(isa::Address address, isa::StoreId store, Cycles now);
  [[gnu::noinline]] void pay_for_overflow(isa::Address address);
  /// `by` is this bank, or the processor that has rewritten the instruction.
  void emit(const Envelope& cause, Endpoint by, Cycles now);

  Channel<isa::Token>* tokens_ = nullptr;
  Channel<isa::Firing>* outbox_ = nullptr;
  base::Ring<Spilled> spilled_;
  std::uint32_t token_depth_;
  std::uint32_t outbox_depth_;
  Cycles spill_latency_;
  Cycles bypass_interval_;
  Cycles copy_latency_;
  Cycles overflow_latency_;
  isa::CollectionRule rule_;
  /// It asks for a collection when it holds more cells.
  std::uint64_t trigger_ = rule_.bank_trigger(0);
  std::uint64_t copies_paid_ = 0;
  isa::ActiveStore store_;
  std::optional<Overflow> overflow_;
  isa::Firing firing_;  // where the store puts an enabled instruction
};

}  // namespace tyne::hw
