#include "sim/sweep/identity.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/digest.h"
#include "sim/config/config.h"

namespace tyne::sim::sweep {
namespace {

/// Format 1 digests this word and these keys, in this order. Nothing is ever added here: a later
/// key counts only where it is not at its default, which gives the counts that were.
constexpr std::string_view first_version = "0.1.0";
// clang-format off
constexpr std::array first_keys{
    "processors.count", "processors.contexts", "processors.latency.move", "processors.latency.integer",
    "processors.latency.multiply", "processors.latency.divide", "processors.latency.real", "processors.latency.call",
    "active_memory.banks", "active_memory.latency", "active_memory.interval", "active_memory.ports",
    "active_memory.search_latency", "active_memory.request_depth", "active_memory.mapping", "active_memory.cells",
    "active_memory.outbox_depth", "active_memory.spill_latency",
    "passive_memory.banks", "passive_memory.latency", "passive_memory.interval", "passive_memory.ports",
    "passive_memory.search_latency", "passive_memory.request_depth", "passive_memory.mapping", "passive_memory.words",
    "token_queue.depth",
    "ready_queue.policy", "ready_queue.placement", "ready_queue.latency", "ready_queue.ports", "ready_queue.capacity",
    "ready_queue.spill_latency", "ready_queue.plenty", "ready_queue.patience",
    "network.topology", "network.latency", "network.width", "network.depth", "network.mesh_columns",
    "console.latency",
    "collection.threshold", "collection.start", "collection.growth", "collection.latency", "collection.trace",
    "collection.sweep", "threads.poll", "threads.patience", "limits.cycles", "limits.firings", "seed",
    "compile.lx.scheme", "compile.lx.loop_bound", "compile.lx.memo", "compile.sasl.combinators",
    "compile.prolog.bindings", "compile.prolog.indexing", "compile.prolog.speculation"};
// clang-format on

}  // namespace

std::string point_id(std::string_view engine, const std::string& question,
                     const base::Settings& settings) {
  std::vector<const base::KeyInfo*> keys;
  keys.reserve(base::declared_keys().size());
  for (const char* name : first_keys) keys.push_back(base::find_key(name));
  for (const auto& [name, key] : base::declared_keys()) {
    // The default of a user's own key may change from one build to the next.
    const bool counts = settings.changed().contains(name) || name.starts_with(base::own_prefix);
    if (counts && std::ranges::find(keys, &key) == keys.end()) keys.push_back(&key);
  }
  constexpr std::size_t digits = 24;
  return base::digest_of(fmt::format("{} {} {} {}", first_version, engine, question,
                                     config_json(settings, keys)))
      .substr(0, digits);
}

}  // namespace tyne::sim::sweep
