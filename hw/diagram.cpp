//              tokens                                  enabled instructions
// processors ---------> network ---> active banks ---------------------> ready queue --+
//    ^       <-------->         <--> active banks, passive banks, console              |
//    |    requests, replies                                                            |
//    +------------------------------- instructions; vacancies go back -----------------+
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

  machine.add<ReadyQueue>("ready_queue", dispatching);

  machine.add<Processor>(
      "processor", plan.processors(), executing, [&machine, entrance](Processor& processor) {
        auto& network = machine.the<Network>();
        auto& ready = machine.the<ReadyQueue>();
        // A context has at most one instruction, reply or vacancy on its way, so those always fit.
        machine.connect(ready.to_processors, processor.instructions, processor.contexts());
        machine.connect(processor.vacancies, ready.vacancies, processor.contexts());
        machine.connect(processor.tokens, network.tokens_from_processors, entrance);
        machine.connect(processor.requests, network.requests_from_processors, entrance);
        machine.connect(network.replies_to_processors, processor.replies, processor.contexts());
      });

  machine.add<ActiveBank>(
      "active_bank", plan.active_banks(), serving, [&machine, to_network](ActiveBank& bank) {
        to_network(bank);
        machine.connect(machine.the<Network>().tokens_to_banks, bank.tokens, bank.token_depth());
        machine.connect(bank.enabled, machine.the<ReadyQueue>().from_banks,
                        bank.outbox_depth() + bank.pipeline());
      });

  machine.add<PassiveBank>("passive_bank", plan.passive_banks(), serving, to_network);
  machine.add<ConsolePort>("console", 1, serving, to_network);
  machine.add("network", travelling, make_network);
}

}  // namespace tyne::hw
