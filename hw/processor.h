// A processor: an execution unit, and the contexts that take turns on it.
#pragma once

#include <memory>
#include <optional>
#include <systemc>
#include <vector>

#include "hw/backplane.h"
#include "hw/channel.h"
#include "hw/ledger.h"
#include "hw/policy.h"
#include "isa/machine.h"

namespace tyne::hw {

/// A context is a thread that runs one firing at a time. It keeps the unit while it executes and
/// while it sends, one packet a cycle, and gives it up to wait for a reply. The unit then goes to
/// the context whose reply came first, or else to a new instruction.
///
/// A context runs ahead of the kernel's time while nothing outside can affect it: it books its
/// cycles in the ledger and dates its packets accordingly. It waits only for a reply, for an
/// instruction, or when a channel may be full.
class Processor : public sc_core::sc_module {
 public:
  Receiver<Ready> instructions{"instructions"};
  Sender<Vacancy> vacancies{"vacancies"};
  Sender<isa::Token> tokens{"tokens"};
  Sender<isa::Request> requests{"requests"};
  Receiver<isa::Word> replies{"replies"};

  Processor(const sc_core::sc_module_name& name, Endpoint self, const ProcessorConfig& config,
            const Floorplan& plan, isa::Runtime& runtime, Backplane& backplane);

  [[nodiscard]] traces::ProcessorStatistics statistics(Cycles end) const {
    return ledger_.read(end);
  }

  /// For the collector.
  isa::ProcessPool& objects() { return objects_; }

 private:
  class Context final : public isa::Machine {
   public:
    Context(Processor& processor, std::uint32_t number) : processor_(processor), number_(number) {}

    void compute(isa::LatencyClass latency) override;
    void send(const isa::Token& token) override;
    isa::Word ask(const isa::Request& request) override;

    void count(isa::Counter counter, std::uint64_t amount) override {
      processor_.backplane_.activity().count(counter, amount);
    }
    void count_reduction(isa::Opcode opcode) override {
      ++processor_.backplane_.activity().reductions[base::raw(opcode)];
    }
    isa::ProcessPool& objects() override { return processor_.objects_; }

    [[noreturn]] void run();

    Ready work;
    bool busy = false;
    isa::Word reply;
    /// Whom it has asked, and when.
    std::optional<std::pair<Cycles, traces::Cause>> awaits;
    sc_core::sc_event turn;

   private:
    Processor& processor_;
    std::uint32_t number_;
  };

  void end_of_elaboration() override;
  void start();
  Context& add_context();

  template <class Content>
  void transmit(Channel<Content>& channel, const Content& content, const Envelope& envelope);
  void catch_up();
  void give_up_unit(Context& holder);
  Context* next_holder(Context& holder, Cycles now);
  [[nodiscard]] traces::Cause cause_of_waiting() const;

  Endpoint self_;
  ProcessorConfig config_;
  const Floorplan& plan_;
  isa::Runtime& runtime_;
  isa::ProcessPool objects_;
  Backplane& backplane_;
  Alarm alarm_;
  sc_core::sc_event never_;
  Ledger ledger_;
  /// Made when first needed: each has a stack.
  std::vector<std::unique_ptr<Context>> contexts_;
};

}  // namespace tyne::hw
