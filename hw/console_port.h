// The one owner of input and output.
#pragma once

#include "hw/server.h"
#include "isa/machine.h"

namespace tyne::hw {

/// Serves one request a cycle, and ends the run when the console closes.
class ConsolePort final : public Server {
 public:
  ConsolePort(const sc_core::sc_module_name& name, Endpoint self, Cycles latency,
              isa::Console& console, Backplane& backplane)
      : Server(name, self, {.latency = latency, .interval = one_cycle, .ports = 1}, backplane),
        console_(console) {}

 private:
  isa::Word answer(const Packet<isa::Request>& request, Cycles /*now*/) override {
    const isa::Word reply = console_.serve(request.content);
    if (console_.closed()) stop_run(nullptr);
    return reply;
  }

  isa::Console& console_;
};

}  // namespace tyne::hw
