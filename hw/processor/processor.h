// A processor: an execution unit, and the contexts that take turns on it.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <systemc>
#include <vector>

#include "hw/block.h"
#include "hw/probes/processor_probe.h"
#include "hw/processor/cache.h"
#include "hw/processor/outlet.h"
#include "hw/scheduler/placement.h"
#include "hw/scheduler/policy.h"
#include "isa/firing/machine.h"

namespace tyne::hw {

/// A context runs one firing at a time, on a fiber. It keeps the unit while it executes and
/// while it sends, one packet a cycle, and gives it up to wait for a reply. The unit then goes to
/// the context whose reply came first, or else to a new instruction.
///
/// If it is pipelined, an operation keeps the unit for one cycle whatever its latency, and sending
/// for none: the packet waits in an outlet until the operations before it in its firing are done.
///
/// A context runs ahead of the kernel's time while nothing outside can affect it: it keeps a
/// clock of its own and dates its packets accordingly. It waits only for a reply, for an
/// instruction, or when a channel may be full.
class Processor : public Block {
 public:
  Receiver<Ready> instructions{"instructions"};
  Sender<Vacancy> vacancies{"vacancies"};
  Sender<isa::Token> tokens{"tokens"};
  Sender<isa::Request> requests{"requests"};
  Receiver<isa::Word> replies{"replies"};

  Processor(const sc_core::sc_module_name& name, Chassis& chassis, std::uint32_t number);

  [[nodiscard]] std::uint32_t contexts() const { return most_contexts_; }
  [[nodiscard]] std::uint32_t places() const { return places_; }
  /// The packets that can wait in an outlet, which do not count against the buffer behind it.
  [[nodiscard]] std::uint32_t pipeline() const { return pipelined_ ? outlet_depth_ : 0; }

  void enrol(Chassis& chassis) override;
  void storage_changed() override;
  void list(Occupants& occupants) const override;

 private:
  class Context final : public isa::Machine, public Task {
   public:
    Context(Processor& processor, std::uint8_t its_number)
        : number(its_number), processor_(processor) {}

    void compute(isa::LatencyClass latency) override;
    void send(const isa::Token& token) override;
    isa::Word ask(const isa::Request& question) override;
    isa::Word recall(const isa::Request& question) override;
    void toil(std::uint64_t steps) override;

    void count_reduction(isa::Opcode rule) override { processor_.probe_.reduced(rule); }
    [[nodiscard]] std::uint64_t time() const override { return processor_.time_.count(); }
    isa::ProcessPool& objects() override { return processor_.objects_; }

    void run() override;

    Ready work;
    std::uint8_t number;
    /// While it has a firing.
    Fiber* fiber = nullptr;
    /// When its last operation is done, if the processor is pipelined.
    Cycles done;
    /// While it waits for the reply.
    const isa::Request* request = nullptr;
    isa::Word reply;
    ProcessorProbe::Tab tab;

   private:
    Processor& processor_;
  };

  void end_of_elaboration() override;
  void step(Cycles now) override;
  [[gnu::noinline]] Context& add_context();

  void operate(Context& context, Cycles latency);
  void occupy(const Context& context, Cycles span);
  [[gnu::noinline]] std::optional<isa::Word> look_up(Context& context, const isa::Request& request);
  [[gnu::noinline]] void learn(const isa::Request& request, isa::Word reply);
  Endpoint server_of(const isa::Request& request);
  template <class Content>
  void transmit(Context& sender, Channel<Content>& channel, const Content& content, Endpoint to);
  template <class Content>
  [[gnu::noinline]] void post(Context& sender, Channel<Content>& channel, const Content& content,
                              Endpoint to);
  void round_off_turn(const Context& context);
  template <class Content>
  [[gnu::noinline]] void await_room(const Context& sender, Channel<Content>& channel);
  void catch_up();
  void suspend() { holder_->fiber->suspend(); }
  void give_up_unit();
  void resume_holder();
  bool hand_over(Cycles now);
  Context* next_holder(Cycles now);
  Context& take_reply(Cycles now);
  void begin_firing(Context& context, Cycles now);
  void end_firing(Context& context);
  [[noreturn, gnu::noinline]] void fail(const Context& context, const std::exception_ptr& failure);

  /// Those of the ports, each of which takes lines of the host's cache for itself.
  struct {
    Channel<Ready>* instructions;
    Channel<Vacancy>* vacancies;
    Channel<isa::Token>* tokens;
    Channel<isa::Request>* requests;
    Channel<isa::Word>* replies;
  } bound_{};
  Endpoint self_;
  std::uint32_t most_contexts_;
  std::uint32_t places_;
  bool pipelined_;
  std::uint32_t outlet_depth_;
  std::array<Cycles, isa::latency_class_names.size()> latencies_;
  Cycles step_latency_;
  Cycles cache_latency_;
  const Floorplan& plan_;
  isa::Runtime& runtime_;
  isa::ProcessPool objects_;
  Backplane& backplane_;
  Fibers& fibers_;
  std::unique_ptr<Placement> placement_;
  const Gauges& gauges_;
  std::optional<Cache> cache_;
  Outlet token_outlet_{outlet_depth_};
  Outlet request_outlet_{outlet_depth_};
  /// The first cycle in which the unit has nothing to do yet. It may lie ahead of the kernel's
  /// time.
  Cycles time_;
  /// The context that has the unit, or had it last.
  Context* holder_ = nullptr;
  Cycles turn_began_;
  bool unit_free_ = true;
  std::uint32_t busy_contexts_ = 0;
  const Context* blocked_ = nullptr;
  /// Made when first needed.
  std::vector<std::unique_ptr<Context>> contexts_;
  ProcessorProbe probe_;
};

}  // namespace tyne::hw
