#include "sim/engines/traffic.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/diagnostic.h"
#include "base/text.h"
#include "hw/network/traffic/patterns.h"
#include "isa/assembly/assembler.h"

namespace tyne::sim {

std::string set_traffic(hw::Traffic& traffic, std::string_view field, std::string_view text) {
  const std::string word = base::keyword_form(text);
  if (field == "pattern") {
    const std::vector<std::string> names = hw::pattern_names();
    traffic.pattern = word == "neighbor" ? "neighbour" : word;
    if (std::ranges::count(names, traffic.pattern) > 0) return "";
    return fmt::format("must be {}, not {}{}", base::alternatives(names), base::quoted(text),
                       base::suggestion(word, names));
  }
  if (field == "load") {
    const std::optional<isa::Word> load = isa::parse_value(isa::Kind::real, word);
    traffic.load = load ? load->as_real() : 0;
    if (traffic.load > 0 && traffic.load <= 1) return "";
    return fmt::format(
        "must be the flits that a node makes in a cycle, above 0 and at most 1, as in 0.25, not {}",
        base::quoted(text));
  }
  const base::Range range{field == "warm_up" ? 0U : 1U, field == "flits" ? 4096U : 1'000'000'000U};
  const std::optional<std::uint64_t> number = base::whole_number(word);
  if (!number || *number < range.low || *number > range.high)
    return fmt::format("must be a whole number from {} to {}, not {}", range.low, range.high,
                       base::quoted(text));
  if (field == "flits") traffic.flits = static_cast<std::uint32_t>(*number);
  if (field == "cycles") traffic.cycles = base::Cycles{*number};
  if (field == "warm_up") traffic.warm_up = base::Cycles{*number};
  return "";
}

std::string to_string(const hw::Traffic& traffic) {
  return fmt::format("{} {} {} {} {}", traffic.pattern, traffic.load, traffic.flits,
                     traffic.cycles.count(), traffic.start().count());
}

isa::Program traffic_program() {
  return isa::assemble(base::make_source("traffic", "/1/print,unk"));
}

}  // namespace tyne::sim
