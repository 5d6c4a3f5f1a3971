// Consecutive locations lie in consecutive banks, and each process starts one bank further on.
#include "hw/memory/mapping.h"

namespace tyne::hw {
namespace {

class Interleaved : public Mapping {
 public:
  explicit Interleaved(const Setup& /*setup*/) {}

  [[nodiscard]] std::uint32_t bank(isa::ProcessId process, isa::Location location,
                                   std::uint32_t banks) const override {
    return (base::raw(process) % banks + base::raw(location)) % banks;
  }
};

const bool registered = Mappings::add<Interleaved>("interleaved");

}  // namespace
}  // namespace tyne::hw
