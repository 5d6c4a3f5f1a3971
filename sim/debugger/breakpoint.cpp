#include "sim/debugger/breakpoint.h"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "base/text.h"

namespace tyne::sim::debugger {
namespace {

Breakpoint at_line(std::string_view text, const isa::Program& program) {
  const std::uint64_t line = parse_count(text, "a line");
  return {AtSites{sites_of_line(program, line)}, fmt::format("line {}", line)};
}

Breakpoint in_function(std::string_view name, const isa::Program& program) {
  return {AtSites{sites_of_function(program, name)}, "function " + base::printable(name)};
}

Breakpoint at_address(std::string_view text, const isa::Program& program) {
  const AddressPattern pattern = AddressPattern::parse(text);
  if (pattern.location && !program.contains(*pattern.location)) {
    throw base::Error(fmt::format(
        "there is no instruction at location {}; 'watch' stops at a word of passive memory",
        base::raw(*pattern.location)));
  }
  return {AtAddress{pattern}, "address " + std::string(text)};
}

}  // namespace

std::pair<std::string_view, std::string_view> first_word(std::string_view text) {
  text = base::trimmed(text);
  const std::size_t end = std::min(text.find_first_of(" \t"), text.size());
  return {text.substr(0, end), base::trimmed(text.substr(end))};
}

std::uint64_t parse_count(std::string_view text, std::string_view what) {
  constexpr std::uint64_t most = 1'000'000'000'000'000;
  const std::optional<std::uint64_t> number = base::whole_number(text);
  if (!number || *number > most) {
    throw base::Error(fmt::format("{} must be a whole number from 0 to {}, not {}", what, most,
                                  base::quoted(text)));
  }
  return *number;
}

bool looks_like_address(std::string_view text) {
  return text.find_first_not_of("0123456789()*/") == std::string_view::npos;
}

AddressPattern AddressPattern::parse(std::string_view text) {
  std::string_view inner = text;
  if (inner.starts_with('(') && inner.ends_with(')')) inner = inner.substr(1, inner.size() - 2);
  std::vector<std::string_view> parts = base::split(inner, '/');
  const bool too_many = parts.size() > 3;
  parts.resize(2);
  const auto part = [&](std::string_view digits) -> std::optional<std::uint32_t> {
    if (!too_many && (digits.empty() || digits == "*")) return std::nullopt;
    const std::optional<std::uint64_t> number = base::whole_number(digits);
    if (too_many || !number || *number > base::raw(isa::own_process)) {
      throw base::Error(fmt::format("an address is PROCESS/LOCATION, as in 0/5 or */500, not {}",
                                    base::quoted(text)));
    }
    return static_cast<std::uint32_t>(*number);
  };
  AddressPattern pattern;
  if (const auto process = part(parts[0])) pattern.process = isa::ProcessId{*process};
  if (const auto location = part(parts[1])) pattern.location = isa::Location{*location};
  return pattern;
}

bool Breakpoint::matches(const traces::Event& event, const isa::Program& program) const {
  const bool fires = event.kind == traces::EventKind::fire;
  return std::visit(
      base::Overloaded{
          [&](const AtSites& at) { return fires && at.sites[program.index(event.origin)]; },
          [&](const AtAddress& at) { return fires && at.pattern(event.address); },
          [&](const Watch& on) {
            return !fires && event.address != isa::Address{} && on.pattern(event.address);
          },
          [](const auto& /*a name or a cycle*/) { return false; }},
      place);
}

Breakpoint parse_breakpoint(std::string_view text, const isa::Program& program) {
  const auto [word, rest] = first_word(text);
  if (word == "line") return at_line(rest, program);
  if (word == "function" || word == "predicate") return in_function(rest, program);
  if (word == "address" && !rest.empty()) return at_address(rest, program);
  if (word == "cycle" || word == "step" || word == "firing") {
    const std::uint64_t cycle = parse_count(rest, "a " + std::string(word));
    return {AtCycle{base::Cycles{cycle}}, fmt::format("{} {}", word, cycle)};
  }
  if (rest.empty() && base::whole_number(word)) return at_line(word, program);
  if (rest.empty() && looks_like_address(word)) {
    return at_address(word, program);
  }
  throw base::Error(fmt::format("break needs line N, function NAME, address P/L or cycle N, not {}",
                                base::quoted(text)));
}

}  // namespace tyne::sim::debugger
