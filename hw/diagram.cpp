//              tokens                                  enabled instructions
// processors ---------> network ---> active banks ---------------------> ready queue --+
//    ^       <-------->         <--> active banks, passive banks, console              |
//    |    requests, replies                                                            |
//    +------------------------------- instructions; vacancies go back -----------------+
//
// The parts on one node are a tile. The ready queues of different tiles may also send each other
// errands through the network: instructions, vacancies, requests for work and news of load.
#include "hw/diagram.h"

#include "hw/console/console_port.h"
#include "hw/memory/active_bank.h"
#include "hw/memory/passive_bank.h"
#include "hw/network/network.h"
#include "hw/processor/processor.h"
#include "hw/scheduler/ready_queue.h"

namespace tyne::hw {

void draw_diagram(Assembly& machine, Chassis& chassis) {
  using enum Assembly::Stage;
  const Floorplan& plan = chassis.plan;
  const std::uint32_t entrance = chassis.setup[keys::network_depth];

  const auto to_network = [&machine, entrance](Server& server) {
    auto& network = machine.the<Network>();
    machine.connect(network.requests_to_servers, server.requests, server.request_depth());
    machine.connect(server.replies, network.replies_from_servers, entrance + server.pipeline());
  };

  // Gives the courier if it has any errands to run from that tile or bank.
  const auto send_errands = [&machine, entrance](std::uint32_t under_way) -> Courier* {
    auto& ready = machine.the<ReadyQueue>();
    if (!ready.sends_errands()) return nullptr;
    machine.connect(ready.courier.to_network, machine.the<Network>().errands_from_tiles,
                    entrance + under_way);
    return &ready.courier;
  };
  const auto dispatch = static_cast<std::uint32_t>(chassis.setup[keys::dispatch_latency].count());

  machine.add<ReadyQueue>("ready_queue", dispatching);

  machine.add<Processor>(
      "processor", plan.processors(), executing, [=, &machine](Processor& processor) {
        auto& network = machine.the<Network>();
        auto& ready = machine.the<ReadyQueue>();
        // A place has at most one instruction, reply or vacancy on its way, so those always fit.
        machine.connect(ready.to_processors, processor.instructions, processor.places());
        machine.connect(processor.vacancies, ready.vacancies, processor.places());
        machine.connect(processor.tokens, network.tokens_from_processors,
                        entrance + processor.pipeline());
        machine.connect(processor.requests, network.requests_from_processors,
                        entrance + processor.pipeline());
        machine.connect(network.replies_to_processors, processor.replies, processor.contexts());
        if (Courier* courier = send_errands(dispatch))
          machine.connect(network.errands_to_tiles, courier->from_network, entrance + 1);
      });

  machine.add<ActiveBank>(
      "active_bank", plan.active_banks(), serving, [=, &machine](ActiveBank& bank) {
        to_network(bank);
        machine.connect(machine.the<Network>().tokens_to_banks, bank.tokens, bank.token_depth());
        machine.connect(bank.enabled, machine.the<ReadyQueue>().from_banks,
                        bank.outbox_depth() + bank.pipeline());
        send_errands(1);
      });

  machine.add<PassiveBank>("passive_bank", plan.passive_banks(), serving, to_network);
  machine.add<ConsolePort>("console", 1, serving, to_network);
  machine.add("network", travelling, make_network);
}

}  // namespace tyne::hw
