// One bank of passive memory.
#pragma once

#include "hw/server.h"
#include "isa/passive_store.h"

namespace tyne::hw {

/// Reads, writes and the read-modify-write operations take effect in the cycle they are served.
class PassiveBank final : public Server {
 public:
  PassiveBank(const sc_core::sc_module_name& name, Endpoint self, const BankTiming& timing,
              Backplane& backplane)
      : Server(name, self, timing, backplane) {}

  /// For the collector.
  isa::PassiveStore& store() { return store_; }

 private:
  isa::Word answer(const Packet<isa::Request>& request, Cycles /*now*/) override {
    return store_.serve(request.content);
  }
  [[nodiscard]] isa::Usage usage() const override {
    return {.cells = 0, .words = store_.words(), .processes = 0};
  }

  isa::PassiveStore store_;
};

}  // namespace tyne::hw
