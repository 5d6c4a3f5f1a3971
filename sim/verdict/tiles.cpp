// What the verdict knows of tiles: locality, stealing, caches and finite banks.
#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "isa/opcodes/counters.h"
#include "sim/verdict/evidence.h"

namespace tyne::sim {

using base::raw;
using traces::Cause;
using traces::Leg;
using traces::ratio;
using traces::Verdict;

std::optional<Verdict> Evidence::overflowing() const {
  const auto bank = std::ranges::find(busiest_, traces::Part::active_bank, &traces::Resource::part);
  if (bank == busiest_.end()) return std::nullopt;
  std::uint64_t packets = 0;
  for (const traces::Resource* other : busiest_)
    packets += other->part == traces::Part::active_bank ? other->requests : 0;
  // The busiest bank is taken to have its share of them.
  const double share = ratio(timing_.events.overflows, packets);
  const double lost = share * ratio((*bank)->requests * number("active_memory.overflow_latency"),
                                    timing_.cycles.count());
  constexpr double telling = 0.1;
  if (lost < telling) return std::nullopt;
  return Verdict{
      "overflow", (*bank)->name,
      fmt::format("the active banks overflow: {} of their packets are for cells that did "
                  "not fit",
                  percent(share)),
      raised("active_memory.bank_cells",
             std::max(4 * number("active_memory.bank_cells"),
                      2 * statistics_.peak.cells / number("active_memory.banks")))};
}

std::optional<Verdict> Evidence::scattered() const {
  if (!tiled() || number("processors.count") == 1) return std::nullopt;
  Advice advice;
  choose(advice, "ready_queue.placement", "distributed");
  choose(advice, "ready_queue.dealing", "local");
  choose(advice, "active_memory.mapping", "home");
  if (advice.empty()) return std::nullopt;
  // Work that waits for a processor waits for whatever holds that up.
  const traces::ProcessorStatistics all = sum_of(timing_.processors);
  const auto cycles = [&](Cause cause) { return all.cycles[raw(cause)].count(); };
  const std::uint64_t away = cycles(Cause::active_memory) + cycles(Cause::passive_memory) +
                             cycles(Cause::blocked) + cycles(Cause::fetch);
  const double travel = on_path(Leg::network) + on_path(Leg::network_wait) +
                        on_path(Leg::processor_wait) *
                            ratio(away, away + cycles(Cause::execute) + cycles(Cause::send));
  constexpr double telling = 0.5;
  if (travel < telling) return std::nullopt;
  choose(advice, "passive_memory.mapping", "home");
  for (const char* banks : {"active_memory.banks", "passive_memory.banks"})
    raise(advice, banks, number("processors.count"));
  return Verdict{"locality", "network",
                 fmt::format("work runs far from its cells: {} of the critical path is spent on "
                             "packets between tiles, or waiting behind those who await them",
                             percent(travel)),
                 merged(merged(cached(), spread()), advice)};
}

Advice Evidence::spread() const {
  Advice advice;
  if (statistics_.peak.processes > 1 && choice("processes.placement") == "caller")
    advice.emplace_back("processes.placement=least_loaded");
  if (choice("ready_queue.stealing") == "none") advice.emplace_back("ready_queue.stealing=random");
  // Most of a graph's instructions lead to little, so it takes many to move any real work.
  constexpr std::uint64_t many = 32;
  if (statistics_.graph || advice.empty()) raise(advice, "ready_queue.steal_batch", many);
  if (advice.empty() && choice("ready_queue.stealing") == "neighbour")
    advice.emplace_back("ready_queue.stealing=random");
  if (advice.empty()) raise(advice, "ready_queue.steal_hunger", number("processors.contexts") / 2);
  return advice;
}

Advice Evidence::cached() const {
  const bool lasting = statistics_.graph || statistics_.logic ||
                       statistics_.counts.has(isa::counters::words_written);
  return lasting && number("cache.words") == 0 ? Advice{"cache.words=1024"} : Advice{};
}

}  // namespace tyne::sim
