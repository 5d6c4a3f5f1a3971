#include "sim/engines/growth.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <unordered_set>
#include <utility>

#include "base/text.h"

namespace tyne::sim {
namespace {

/// A count for each instruction, by isa::Program::index.
using Census = std::vector<std::uint64_t>;

Census cells_by_origin(const isa::Program& program, const hw::Engine& engine) {
  Census census(program.size());
  for (const isa::ActiveStore* store : engine.stores().active) {
    for (const isa::CellKey key : store->keys())
      ++census[program.index(store->find(key)->instruction.origin)];
  }
  for (const hw::Occupant& occupant : engine.occupants()) {
    const auto* firing = std::get_if<isa::Firing>(&occupant.cargo);
    if (firing != nullptr && !firing->holds_cell)
      ++census[program.index(firing->instruction.origin)];
  }
  return census;
}

/// A word has no origin, but a call that has not returned leaves its address in one.
Census calls_by_origin(const isa::Program& program, const hw::Engine& engine) {
  Census census(program.size());
  std::unordered_set<std::uint64_t> seen;
  for (const isa::PassiveStore* store : engine.stores().passive) {
    for (const auto& [key, word] : store->contents()) {
      if ((word.is(isa::Kind::sig) || word.is(isa::Kind::am)) &&
          !is_object(word.address().process()) && program.contains(word.address().location()) &&
          seen.insert(word.bits()).second)
        ++census[program.index(word.address().location())];
    }
  }
  return census;
}

Census firings_by_origin(const hw::Engine& engine) {
  Census census;
  for (const traces::SiteProfile& site : engine.statistics().profile)
    census.push_back(site.firings);
  return census;
}

struct Line {
  std::uint64_t count = 0;
  /// Its instruction with the greatest count.
  std::uint32_t site = 0;
};

Line greatest_line(const isa::Program& program, const Census& census) {
  std::map<std::pair<std::string_view, std::uint32_t>, Line> lines;
  for (std::uint32_t site = 0; site < census.size(); ++site) {
    const isa::Origin& origin = program.origin(program.location(site));
    if (census[site] == 0 || origin.library) continue;
    const base::Source& source = origin.source ? *origin.source : *program.source();
    Line& line = lines[{source.name(), source.line_of(origin.position)}];
    if (line.count == 0 || census[site] > census[line.site]) line.site = site;
    line.count += census[site];
  }
  Line greatest;
  for (const auto& entry : lines) {
    if (entry.second.count > greatest.count) greatest = entry.second;
  }
  return greatest;
}

}  // namespace

std::optional<base::Remark> grower(const isa::Program& program, const hw::Engine& engine) {
  // A cell or a call has some tens of words at most.
  constexpr std::uint64_t telling = 100;
  const isa::Usage& live = engine.collection().live();
  const Line cells = greatest_line(program, cells_by_origin(program, engine));
  const Line calls = greatest_line(program, calls_by_origin(program, engine));
  if (std::max(cells.count, calls.count) * telling > std::max(live.cells, live.words)) {
    return cells.count >= calls.count
               ? program.remark(program.location(cells.site),
                                "this line holds " + base::counted(cells.count, "cell"))
               : program.remark(program.location(calls.site),
                                "this line has " + base::counted(calls.count, "unfinished call"));
  }
  const Line busiest = greatest_line(program, firings_by_origin(engine));
  if (busiest.count == 0) return std::nullopt;
  return program.remark(program.location(busiest.site), "this line has fired most");
}

std::optional<base::Remark> GrowthWatch::look(const hw::Engine& engine) {
  const isa::Usage& live = engine.collection().live();
  const auto alarming = [](std::uint64_t used, std::uint64_t capacity) {
    // A smaller memory is full within seconds anyway.
    constexpr std::uint64_t least = 100'000;
    constexpr std::uint64_t share = 16;
    return used >= std::max(least, capacity / share);
  };
  const bool active = alarming(live.cells, rule_.cells);
  if (warned_ || (!active && !alarming(live.words, rule_.words))) return std::nullopt;
  warned_ = true;
  const std::string key = active ? "active_memory.cells" : "passive_memory.words";
  const std::string text = fmt::format(
      "live storage has grown to {} of the {} that {} allows; is a recursion or a search running "
      "away?",
      base::grouped(active ? live.cells : live.words),
      base::grouped(active ? rule_.cells : rule_.words), key);
  base::Remark remark = grower(program_, engine).value_or(base::Remark{});
  remark.text = remark.text.empty() ? text : remark.text + ", and " + text;
  return remark;
}

}  // namespace tyne::sim
