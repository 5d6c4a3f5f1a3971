// One bank of passive memory.
#pragma once

#include "hw/memory/server.h"
#include "isa/memory/passive_store.h"

namespace tyne::hw {
namespace keys {

inline const BankKeys passive_bank{"passive_memory"};

}  // namespace keys

/// Reads, writes and the read-modify-write operations take effect in the cycle they are served.
class PassiveBank final : public Server {
 public:
  PassiveBank(const sc_core::sc_module_name& name, Chassis& chassis, std::uint32_t number)
      : Server(name, chassis, chassis.plan.passive_bank(number),
               keys::passive_bank.timing(chassis.setup)),
        store_(chassis.runtime.stores) {}

  void enrol(Chassis& chassis) override {
    Server::enrol(chassis);
    chassis.stores.passive.push_back(&store_);
  }
  void storage_changed() override { waive_searches(store_.versions()); }

 private:
  isa::Word answer(const Packet<isa::Request>& request, Cycles /*now*/) override {
    const isa::Word reply = store_.serve(request.content);
    if (request.content.store != isa::root_store) pay_for_search(store_.versions());
    return reply;
  }
  [[nodiscard]] isa::Usage usage() const override {
    return {.cells = 0, .words = store_.words(), .processes = 0};
  }

  isa::PassiveStore store_;
};

}  // namespace tyne::hw
