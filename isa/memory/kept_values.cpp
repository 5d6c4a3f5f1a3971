#include "isa/memory/kept_values.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <utility>

#include "base/text.h"

namespace tyne::isa {

std::optional<KeptSite> KeptSite::at(const Program& program, Location location) {
  const Instruction& memo = program.at(location);
  if (memo.opcode != Opcode::memo) return std::nullopt;
  const Word key = memo[Slot{3}];
  const Word keys = memo[Slot{4}];
  const Word keeping = memo[Slot{5}];
  if (!key.is(Kind::integer) || !keys.is(Kind::integer) || !keeping.is(Kind::integer) ||
      key.bits() >= keys.bits() || keys.bits() > max_location ||
      keeping.bits() > raw(Keeping::fed_constant)) {
    return std::nullopt;
  }
  return KeptSite{location, static_cast<std::uint32_t>(key.bits()),
                  static_cast<std::uint32_t>(keys.bits()), static_cast<Keeping>(keeping.bits())};
}

std::optional<KeptValue> KeptValue::in(const Program& program, Address address,
                                       const Instruction& cell) {
  const auto site =
      is_object(address.process()) ? KeptSite::at(program, cell.origin) : std::nullopt;
  if (!site) return std::nullopt;
  return KeptValue{*site, raw(address.location()) / site->keys};
}

std::string to_string(const Program& program, const KeptValue& value) {
  const std::string& label = program.origin(value.site.location).label;
  const std::string name =
      base::quoted(label.empty() ? program.function_of(value.site.location) : label);
  return value.site.is_constant() ? name : fmt::format("{} at time {}", name, value.time);
}

void Retirement::note(Address address, const Instruction& cell, bool used) {
  const auto value = KeptValue::in(program_, address, cell);
  if (!value) return;
  History& history = history_of(address, *value);
  if (!std::exchange(history.noted, true)) history.newest = 0;
  if (cell.count == 0) history.newest = std::max(history.newest, value->time);
  if (used && value->time >= kept_span)
    history.slowest_reader = std::min(history.slowest_reader, value->time);
}

void Retirement::decide(bool short_of_memory) {
  short_of_memory_ = short_of_memory;
  std::erase_if(histories_, [](const auto& entry) { return !entry.second.noted; });
  for (auto& [key, history] : histories_) {
    history.noted = false;
    if (history.slowest_reader < history.retired_until) {
      history.patience = std::min(2 * history.patience, never / 2);
      history.retired_until = history.watched = 0;
    }
    const bool due = ++history.watched >= history.patience;
    history.limit = due ? std::exchange(history.slowest_reader, never) : 0;
    if (due) history.watched = 0;
  }
}

bool Retirement::takes(Address address, const Instruction& cell) {
  const auto value = KeptValue::in(program_, address, cell);
  if (!value || cell.count > 0 || value->site.is_fed()) return false;
  if (short_of_memory_) return true;
  History& history = history_of(address, *value);
  const std::uint32_t run = value->time / kept_span;
  const std::uint32_t age = history.newest / kept_span - run;
  // A reader may well look one run back.
  if (run + 1 >= history.limit / kept_span || run % std::bit_floor(std::max(age / 2, 1U)) == 0)
    return false;
  history.retired_until = std::max(history.retired_until, value->time + 1);
  return true;
}

}  // namespace tyne::isa
