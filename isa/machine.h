// All that an opcode can do to the world. Each engine implements it once.
#pragma once

#include "isa/packet.h"
#include "isa/program.h"

namespace tyne::isa {

class Machine {
 public:
  virtual ~Machine() = default;

  /// Occupies the execution unit.
  virtual void compute(LatencyClass latency) = 0;
  virtual void send(const Token& token) = 0;
  /// Returns when the request has been served, with the reply.
  virtual Word ask(const Request& request) = 0;
};

/// Runs one enabled instruction, which it may alter. Throws Fault.
void fire(Firing& firing, const Program& program, Machine& machine);

/// The outside world: it serves the requests of `Unit::console`.
class Console {
 public:
  virtual ~Console() = default;

  /// Throws base::Error for input that is bad or missing.
  virtual Word serve(const Request& request) = 0;
  /// Whether the run should stop, with success.
  [[nodiscard]] bool closed() const { return closed_; }

 protected:
  void close() { closed_ = true; }

 private:
  bool closed_ = false;
};

}  // namespace tyne::isa
