// A machine that passes everything on to another: the base of those that watch a firing's packets.
#pragma once

#include "isa/firing/machine.h"

namespace tyne::isa {

class Relay : public Machine {
 public:
  explicit Relay(Machine& machine) : machine_(machine) {}

  void compute(LatencyClass latency) override { machine_.compute(latency); }
  void toil(std::uint64_t steps) override { machine_.toil(steps); }
  void send(const Token& token) override { machine_.send(token); }
  Word ask(const Request& request) override { return machine_.ask(request); }
  Word recall(const Request& request) override { return machine_.recall(request); }
  void count_reduction(Opcode opcode) override { machine_.count_reduction(opcode); }
  [[nodiscard]] std::uint64_t time() const override { return machine_.time(); }
  ProcessPool& objects() override { return machine_.objects(); }

 private:
  Machine& machine_;
};

}  // namespace tyne::isa
