// Scatters addresses as if at random, so that no stride of a program meets one bank.
#include "hw/memory/mapping.h"

namespace tyne::hw {
namespace {

class Hash : public Mapping {
 public:
  explicit Hash(const Setup& /*setup*/) {}

  [[nodiscard]] std::uint32_t bank(isa::ProcessId process, isa::Location location,
                                   std::uint32_t banks) const override {
    const std::uint64_t hash = base::scramble(isa::Address{process, location}.bits());
    return static_cast<std::uint32_t>((hash >> 32U) * banks >> 32U);
  }
};

const bool registered = Mappings::add<Hash>("hash");

}  // namespace
}  // namespace tyne::hw
