// The verdict on a run that waits for nothing but itself.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "base/text.h"
#include "sim/verdict/evidence.h"

namespace tyne::sim {

using base::raw;
using traces::Leg;
using traces::ratio;
using traces::Verdict;

Verdict Evidence::serial() const {
  std::uint64_t firings = 0;
  std::uint64_t credits = 0;
  for (const auto& stage : timing_.path.by_site) {
    firings += stage.firings;
    if (opcode_at(stage.site) == isa::Opcode::give) credits += stage.firings;
  }
  double latency = 0;
  for (Leg leg{}; leg < Leg::processor_wait; leg = static_cast<Leg>(raw(leg) + 1))
    latency += on_path(leg);
  const std::string evidence = fmt::format(
      "a chain of {}, of {}, takes {} of the run without waiting", base::counted(firings, "firing"),
      base::grouped(statistics_.activity.firings), percent(latency));
  const bool lx = base::lower_case(program_.source()->name()).ends_with(".lx");
  constexpr std::uint64_t repeatedly = 3;
  if (lx && credits >= repeatedly) {
    return {"loop_bound", "", "the loop bound limits the program's parallelism: " + evidence,
            multiplied("compile.lx.loop_bound", 4)};
  }
  const bool ordered =
      lx && choice("compile.lx.scheme") == "control" && number("processors.count") > 1;
  return {"serial", "", "the program's own lack of parallelism: " + evidence,
          ordered ? Advice{"compile.lx.scheme=data"} : shortest_cut()};
}

isa::Opcode Evidence::opcode_at(traces::Site site) const {
  return program_.at(program_.location(raw(site))).opcode;
}

/// The one latency that would save most of the critical path, if it were a cycle.
Advice Evidence::shortest_cut() const {
  std::map<std::string, double> savings;
  const auto consider = [&](const std::string& key, double share) {
    savings[key + "=1"] += share * (1 - ratio(1, number(key)));
  };
  const auto& activity = statistics_.activity;
  const std::uint64_t passive =
      activity[traces::PacketKind::read] + activity[traces::PacketKind::write];
  const double of_passive =
      on_path(Leg::memory) * ratio(passive, passive + activity[traces::PacketKind::cell]);
  consider("passive_memory.latency", of_passive);
  consider("active_memory.latency", on_path(Leg::matching) + on_path(Leg::memory) - of_passive);
  for (const auto& [setting, share] : network_cuts())
    savings[setting] = on_path(Leg::network) * share;
  consider("ready_queue.latency", on_path(Leg::dispatch));
  consider("console.latency", on_path(Leg::console));
  for (const auto& stage : timing_.path.by_site) {
    const std::size_t kind = raw(isa::row(opcode_at(stage.site)).latency);
    const std::string key = fmt::format("processors.latency.{}", isa::latency_class_names[kind]);
    consider(key, ratio(number(key) * stage.firings, timing_.cycles.count()));
  }
  const auto best =
      std::ranges::max_element(savings, {}, [](const auto& entry) { return entry.second; });
  constexpr double worth_it = 0.02;
  return best->second >= worth_it ? Advice{best->first} : Advice{};
}

}  // namespace tyne::sim
