#include "api/parts/guard.h"

#include <fmt/format.h>

#include "base/diagnostic.h"
#include "base/text.h"
#include "hw/floorplan.h"

namespace tyne::parts {

void check_part(std::string_view kind, const std::string& name, bool has_maker) {
  if (name.empty() || name[0] < 'a' ||
      name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_-") != std::string::npos) {
    throw Error(fmt::format("a {}'s name is a lower-case word, not {}", kind, base::quoted(name)));
  }
  if (!has_maker) throw Error(fmt::format("the {} '{}' has no maker", kind, name));
}

Waiting waiting(const isa::Firing& firing, base::Cycles since) {
  return {row(firing.instruction.opcode).name, base::raw(firing.address.process()),
          base::raw(firing.address.location()), since.count()};
}

Guard::Guard(std::string_view kind, const std::string& name)
    : part_(fmt::format("the {} '{}'", kind, name)) {}

void Guard::fail(std::string_view why) const {
  throw base::Error(fmt::format("{} failed: {}", part_, base::printable(why)));
}

std::uint64_t RunSetup::number(const std::string& key) const {
  std::vector<std::string> numbers;
  for (const auto& [name, info] : base::declared_keys()) {
    if (!info.is_number()) continue;
    if (name == key) return setup_.settings.number(name);
    numbers.push_back(name);
  }
  throw Error(fmt::format("there is no key {} whose value is a number{}", base::quoted(key),
                          base::suggestion(key, numbers)));
}

std::uint32_t RunSetup::nodes() const { return hw::nodes_of(setup_.settings); }

std::uint64_t& RunSetup::counter(const std::string& name) const {
  std::vector<std::string> own;
  for (const isa::Counter* counter : isa::Counter::all()) {
    if (!counter->name.starts_with(base::own_prefix) || !setup_.counts.has(*counter)) continue;
    if (counter->name == name) return setup_.counts.at(*counter);
    own.push_back(counter->name);
  }
  throw Error(fmt::format("no counter {} was added before the run{}", base::quoted(name),
                          base::suggestion(name, own)));
}

}  // namespace tyne::parts
