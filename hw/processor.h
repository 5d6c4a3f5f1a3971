// A processor: an execution unit, and the contexts that take turns on it.
#pragma once

#include <memory>
#include <systemc>
#include <vector>

#include "hw/backplane.h"
#include "hw/channel.h"
#include "hw/distances.h"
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
class Processor : public Module {
 public:
  Receiver<Ready> instructions{"instructions"};
  Sender<Vacancy> vacancies{"vacancies"};
  Sender<isa::Token> tokens{"tokens"};
  Sender<isa::Request> requests{"requests"};
  Receiver<isa::Word> replies{"replies"};

  Processor(const sc_core::sc_module_name& name, Endpoint self, const ProcessorConfig& config,
            const Floorplan& plan, Distances& distances, isa::Runtime& runtime,
            Backplane& backplane);

  Ledger& ledger() { return ledger_; }
  /// Traces what the end of the run cut short.
  void end_trace(Cycles end);
  void list(Occupants& occupants) const;

  /// For the collector.
  isa::ProcessPool& objects() { return objects_; }

 private:
  class Context final : public isa::Machine {
   public:
    Context(Processor& processor, std::uint16_t number)
        : payer{.context = number}, processor_(processor) {}

    [[gnu::flatten]] void compute(isa::LatencyClass latency) override;
    [[gnu::flatten]] void send(const isa::Token& token) override;
    [[gnu::flatten]] isa::Word ask(const isa::Request& question) override;

    void count(isa::Counter counter, std::uint64_t amount) override {
      processor_.instruments_.activity.count(counter, amount);
    }
    void count_reduction(isa::Opcode rule) override {
      ++processor_.instruments_.activity.reductions[base::raw(rule)];
    }
    isa::ProcessPool& objects() override { return processor_.objects_; }

    [[noreturn]] void run();

    Ready work;
    bool busy = false;
    isa::Word reply;
    /// While it waits for a reply: since when, to what, and from whom.
    Cycles asked = Cycles::never();
    const isa::Request* request = nullptr;
    Ledger::Wait awaits;
    /// All that its thread waits for.
    sc_core::sc_event turn;

    Ledger::Payer payer;
    /// The firing as it began; an opcode may turn it into another.
    Cycles began;
    isa::Opcode opcode{};

   private:
    Processor& processor_;
  };

  void end_of_elaboration() override;
  [[gnu::flatten]] void step(Cycles now) override;
  [[gnu::noinline]] Context& add_context();

  template <class Content>
  void transmit(const Context& sender, Channel<Content>& channel, const Content& content,
                Endpoint to, isa::Address address);
  template <class Content>
  [[gnu::noinline]] void await_room(const Context& sender, Channel<Content>& channel);
  void catch_up();
  void give_up_unit();
  void await_work();
  [[gnu::noinline, gnu::flatten]] bool hand_over(Cycles now);
  Context* next_holder(Cycles now);
  Context& take_reply(Cycles now);
  void begin_firing(Context& context, Cycles now);
  [[gnu::flatten]] void end_firing(Context& context);
  [[gnu::noinline]] void trace_end(const Context& context, Cycles cycle, Cycles until);
  [[nodiscard]] Ledger::Wait cause_of_waiting() const;

  Endpoint self_;
  ProcessorConfig config_;
  const Floorplan& plan_;
  Distances& distances_;
  isa::Runtime& runtime_;
  isa::ProcessPool objects_;
  Backplane& backplane_;
  Instruments& instruments_;
  Ledger ledger_;
  /// The context that has the unit, or had it last.
  Context* holder_ = nullptr;
  bool unit_free_ = true;
  const Context* blocked_ = nullptr;
  /// Made when first needed: each has a stack.
  std::vector<std::unique_ptr<Context>> contexts_;
};

}  // namespace tyne::hw
