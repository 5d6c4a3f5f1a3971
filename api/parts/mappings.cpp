// Mappings of the installed interface, as the simulator's own.
#include <fmt/format.h>

#include "api/parts/guard.h"
#include "hw/memory/mapping.h"
#include "sim/own_parts.h"

namespace tyne {
namespace {

class AddedMapping final : public hw::Mapping {
 public:
  AddedMapping(const std::string& name, const MappingMaker& make, const hw::Setup& setup)
      : guard_("mapping", name), mapping_(guard_.made(setup, make)) {}

  /// It asks twice, since a cell that moved would lose its tokens without a word.
  [[nodiscard]] std::uint32_t bank(isa::ProcessId process, isa::Location location,
                                   std::uint32_t banks) const override {
    const auto ask = [&] { return mapping_(base::raw(process), base::raw(location), banks); };
    const std::uint32_t first = guard_(ask);
    const std::uint32_t second = guard_(ask);
    if (first < banks && second == first) return first;
    guard_.fail(fmt::format("it put location {} of process {} in bank {}{}", base::raw(location),
                            base::raw(process), first,
                            first < banks ? fmt::format(", and then in bank {}", second)
                                          : fmt::format(", but the last is {}", banks - 1)));
  }

 private:
  parts::Guard guard_;
  tyne::Mapping mapping_;
};

}  // namespace

void add_mapping(const std::string& name, MappingMaker make) {
  parts::check_part("mapping", name, make != nullptr);
  for (const char* key : {"active_memory.mapping", "passive_memory.mapping"})
    sim::note_own_choice(key, name, &make.target_type());
  hw::Mappings::add(name, [name, make = std::move(make)](const hw::Setup& setup) {
    return std::make_unique<AddedMapping>(name, make, setup);
  });
}

}  // namespace tyne
