// The one owner of input and output.
#pragma once

#include "hw/memory/server.h"
#include "hw/network/network.h"
#include "isa/firing/machine.h"

namespace tyne::hw {
namespace keys {

inline const base::LatencyKey console_latency{
    "console.latency", 1, "From serving a request for input or output to its reply."};

}  // namespace keys

/// Serves one request a cycle, and ends the run when the console closes.
class ConsolePort final : public Server {
 public:
  ConsolePort(const sc_core::sc_module_name& name, Chassis& chassis, std::uint32_t /*number*/)
      : Server(name, chassis, chassis.plan.console(),
               {.latency = chassis.setup[keys::console_latency],
                .interval = one_cycle,
                .ports = 1,
                .request_depth = chassis.setup[keys::network_depth]}),
        console_(chassis.console) {}

 private:
  isa::Word answer(const Packet<isa::Request>& request, Cycles /*now*/) override {
    const isa::Word reply = console_.serve(request.content);
    if (console_.closed()) stop_run(nullptr);
    return reply;
  }

  isa::Console& console_;
};

}  // namespace tyne::hw
