// One bank of passive memory.
#pragma once

#include "hw/server.h"
#include "isa/passive_store.h"

namespace tyne::hw {

/// Reads, writes and the read-modify-write operations take effect in the cycle they are served.
class PassiveBank final : public Server {
 public:
  PassiveBank(const sc_core::sc_module_name& name, Endpoint self, const BankTiming& timing,
              const isa::StoreTree& tree, Backplane& backplane)
      : Server(name, self, timing, backplane), store_(tree) {}

  /// For the collector.
  isa::PassiveStore& store() { return store_; }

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
