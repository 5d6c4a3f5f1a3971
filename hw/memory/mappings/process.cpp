// A whole process lies in one bank.
#include "hw/memory/mapping.h"

namespace tyne::hw {
namespace {

class ByProcess : public Mapping {
 public:
  explicit ByProcess(const Setup& /*setup*/) {}

  [[nodiscard]] std::uint32_t bank(isa::ProcessId process, isa::Location /*location*/,
                                   std::uint32_t banks) const override {
    // Process numbers come from the banks in strides, so they are scattered first.
    return static_cast<std::uint32_t>(base::scramble(base::raw(process)) % banks);
  }
};

const bool registered = Mappings::add<ByProcess>("process");

}  // namespace
}  // namespace tyne::hw
