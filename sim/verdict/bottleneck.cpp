#include "sim/verdict/bottleneck.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/text.h"
#include "hw/floorplan.h"
#include "sim/verdict/evidence.h"

namespace tyne::sim {
namespace {

using base::Cycles;
using base::raw;
using traces::Cause;
using traces::Leg;
using traces::Part;
using traces::ratio;
using traces::Resource;
using traces::Verdict;

/// A resource this busy limits the run, whatever else waits.
constexpr double saturated = 0.8;
/// Traffic comes in bursts, so one this busy has no room for more processors.
constexpr double crowded = 0.5;
/// Waits matter when they take this much of the critical path.
constexpr double telling_share = 0.25;
constexpr double noticeable = 0.05;

class Judge : public Evidence {
 public:
  using Evidence::Evidence;

  [[nodiscard]] Verdict verdict() const {
    // Processors that contend for something else are no cause of the queue for them.
    const double queued = on_path(Leg::processor_wait);
    const double contended = queued * contention_of_processors();
    const double shared = contended + on_path(Leg::network_wait) + on_path(Leg::matching_wait) +
                          on_path(Leg::memory_wait) + on_path(Leg::dispatch_wait);
    const double processors = queued - contended;
    const double collecting = ratio(timing_.collection.count(), timing_.cycles.count());
    if (busiest_.empty()) return serial();
    if (std::optional<Verdict> found = overflowing()) return *found;
    if (std::optional<Verdict> found = scattered()) return *found;
    if (is_saturated(*busiest_.front()) && shared >= noticeable) return blame(*busiest_.front());
    const double worst = std::max({shared, processors, collecting});
    if (shared + processors + collecting < 2 * telling_share && worst < telling_share)
      return serial();
    if (worst == collecting) return collection(collecting);
    if (worst == shared) return contention();
    // Work queues for processors that a crowded resource slows, and more would only crowd it more.
    constexpr double slowing = 0.15;
    if (shared >= slowing && (crowding(*most_crowded_) >= crowded || blocked() >= slowing))
      return contention();
    Verdict verdict = too_few_processors(queued);
    if (verdict.kind == "processors" && crowding(*most_crowded_) >= crowded) {
      const Verdict next = blame(*most_crowded_);
      verdict.text += fmt::format(" (next, {})", load(*most_crowded_));
      // Without more room in the network, more processors can make the run slower.
      verdict.settings = next.kind == "network" ? merged(next.settings, verdict.settings)
                                                : merged(verdict.settings, next.settings);
    }
    return verdict;
  }

 private:
  static double busy(const Resource& resource) { return resource.utilisation.value_or(0); }
  /// How busy it is, of the rate that the buffers and channels behind a link let through.
  [[nodiscard]] double crowding(const Resource& resource) const {
    if (resource.part != Part::link) return busy(resource);
    if (!routers_)
      return busy(resource) *
             std::max(1.0, grows() ? ratio(depth_for_full_rate(), number("network.depth")) : 0);
    // Each of the two or three classes has channels of its own, but one may do most of the work.
    const double by_credits =
        ratio(routers_->credit_loop().count(), std::uint64_t{routers_->channels} * routers_->depth);
    const double by_heads =
        ratio(resource.flits + resource.requests * routers_->channel_allocation.count(),
              resource.flits * routers_->channels);
    return busy(resource) * std::max({1.0, by_credits, by_heads});
  }
  [[nodiscard]] const Resource* find_most_crowded() const {
    const auto found = std::ranges::max_element(
        busiest_, {}, [&](const Resource* resource) { return crowding(*resource); });
    return found != busiest_.end() ? *found : nullptr;
  }
  /// Whether more parts make the network larger, and every reply later.
  [[nodiscard]] bool grows() const {
    return choice("network.topology") != "bus" && choice("network.topology") != "crossbar";
  }
  [[nodiscard]] std::uint32_t nodes() const { return hw::nodes_of(settings_); }
  [[nodiscard]] double blocked() const {
    return ratio(all_.cycles[raw(Cause::blocked)].count(), occupied());
  }
  /// Also if only for a long phase of the run, in which nearly all its requests find it busy.
  static bool is_saturated(const Resource& resource) {
    const bool in_phase = resource.part != Part::ready_queue && 2 * busy(resource) >= saturated &&
                          ratio(resource.queued, resource.requests) >= saturated;
    return in_phase || busy(resource) >= saturated;
  }
  [[nodiscard]] std::uint64_t occupied() const {
    return (timing_.cycles * timing_.processors.size() - all_.cycles[raw(Cause::idle)] -
            all_.cycles[raw(Cause::collection)])
        .count();
  }
  [[nodiscard]] double contention_of_processors() const {
    Cycles sum;
    for (const Cycles cycles : all_.contention) sum += cycles;
    return ratio(sum.count(), occupied());
  }

  [[nodiscard]] Verdict too_few_processors(double queued) const {
    const std::uint64_t processors = number("processors.count");
    const std::uint64_t contexts = number("processors.contexts");
    const double used = ratio(occupied(), occupied() + all_.cycles[raw(Cause::idle)].count());
    const std::string evidence =
        fmt::format("{} of the critical path waits for one, and they are occupied {} of the time",
                    percent(queued), percent(used));
    constexpr double even = 0.6;
    if (choice("ready_queue.placement") == "distributed" && processors > 1 && used < even) {
      Advice settings{"ready_queue.placement=shared"};
      raise(settings, "ready_queue.ports", processors);
      if (tiled() || deals_locally()) settings = spread();
      return {"imbalance", "ready_queue",
              "uneven load on the processors' ready queues: " + evidence, settings};
    }
    const Cycles stalled =
        all_.cycles[raw(Cause::active_memory)] + all_.cycles[raw(Cause::passive_memory)];
    if (grows() && ratio(stalled.count(), occupied()) >= even) {
      return {"processors", "processors",
              "too few processors, or contexts to hide their waits: " + evidence,
              raised("processors.contexts",
                     std::min<std::uint64_t>(2ULL * contexts, most_contexts / processors))};
    }
    if (tiled() && !settings_.flag("processors.pipelined"))
      return {"processors",
              "processors",
              "processors too slow: " + evidence,
              {"processors.pipelined=true"}};
    const std::uint64_t more = std::min<std::uint64_t>(2ULL * processors, most_contexts / contexts);
    Advice settings = raised("processors.count", more);
    // Banks that stayed as few would stand in only some of a larger network's columns.
    if (grows() && more > nodes() && number("active_memory.banks") > 1)
      raise(settings, "active_memory.banks", 2ULL * number("active_memory.banks"));
    if (tiled() && more > nodes())
      raise(settings, "passive_memory.banks", 2 * number("passive_memory.banks"));
    return {"processors", "processors", "too few processors: " + evidence, settings};
  }

  [[nodiscard]] Verdict collection(double share) const {
    const isa::CollectionRule rule = isa::collection_rule(settings_);
    const isa::Usage& peak = statistics_.peak;
    const auto presses = [&](std::uint64_t used, std::uint64_t capacity) {
      return 100 * used >= capacity * rule.threshold_percent;
    };
    Advice settings;
    if (presses(peak.cells, rule.cells)) raise(settings, "active_memory.cells", 4 * rule.cells);
    if (presses(peak.words, rule.words)) raise(settings, "passive_memory.words", 4 * rule.words);
    if (number("collection.bank_start") > 0) {
      settings = merged(settings, merged(multiplied("active_memory.bank_cells", 4),
                                         multiplied("collection.bank_start", 4)));
    }
    raise(settings, "collection.start", 4 * std::max({peak.cells, peak.words, peak.processes}));
    return {"collection", "collector",
            fmt::format("the collector stops the machine for {} of the run, in {}", percent(share),
                        base::counted(statistics_.collections, "collection")),
            settings};
  }

  /// Much waits, though nothing is saturated all through the run.
  [[nodiscard]] Verdict contention() const {
    const Resource* most_pushed = busiest_.front();
    Cycles waits;
    Cycles pushed_back = all_.cycles[raw(Cause::blocked)];
    for (const Resource* resource : busiest_) {
      if (resource->part == Part::ready_queue) continue;
      waits += resource->wait - resource->backpressure;
      pushed_back += resource->backpressure;
      if (resource->backpressure > most_pushed->backpressure) most_pushed = resource;
    }
    const double dispatching = on_path(Leg::dispatch_wait);
    if (dispatching >=
        std::max(telling_share, on_path(Leg::network_wait) + on_path(Leg::memory_wait))) {
      return blame(**std::ranges::find(busiest_, Part::ready_queue, &Resource::part));
    }
    Advice deeper;
    for (const char* key : {"network.depth", "token_queue.depth", "active_memory.request_depth",
                            "passive_memory.request_depth"}) {
      raise(deeper, key, depth_for_full_rate());
    }
    if (deeper.empty() || routers_ || pushed_back < waits) return blame(*most_crowded_);
    return {"buffers", most_pushed->name,
            fmt::format("buffers too shallow for a link's latency: packets wait for room, most of "
                        "all behind {}",
                        most_pushed->name),
            deeper};
  }

  static std::string load(const Resource& resource) {
    return fmt::format("{} is {} busy", resource.name, percent(busy(resource)));
  }

  /// The server that a link delivers to or leads from, or the resource itself.
  [[nodiscard]] const Resource* server_behind(const Resource& resource) const {
    for (const auto& [link, server] : {std::pair{"link[to am", "active_bank["},
                                       {"link[to pm", "passive_bank["},
                                       {"link[from am", "active_bank["},
                                       {"link[from pm", "passive_bank["}}) {
      if (!resource.name.starts_with(link)) continue;
      const std::string name = server + resource.name.substr(std::string_view(link).size());
      return &*std::ranges::find(timing_.resources, name, &Resource::name);
    }
    return &resource;
  }

  /// A bank that draws more than its node's share, and whose traffic alone would nearly fill the
  /// link.
  [[nodiscard]] const Resource* bank_that_floods(const Resource& link) const {
    constexpr double far_more = 2.5;
    const auto found = std::ranges::find_if(busiest_, [&](const Resource* other) {
      return (other->part == Part::active_bank || other->part == Part::passive_bank) &&
             ratio(other->requests, link.requests) >= saturated && 2 * busy(*other) >= busy(link) &&
             share_of(*other) * nodes() >= far_more;
    });
    return found != busiest_.end() && choice("network.topology") != "bus" ? *found : nullptr;
  }
  /// Of the traffic of its memory.
  [[nodiscard]] double share_of(const Resource& bank) const {
    std::uint64_t all = 0;
    for (const Resource& other : timing_.resources)
      all += other.part == bank.part ? other.requests : 0;
    return ratio(bank.requests, all);
  }

  [[nodiscard]] Verdict blame(const Resource& resource) const {
    const Resource& server = *server_behind(resource);
    if (const Resource* bank = server.part == Part::link ? bank_that_floods(server) : nullptr)
      return blame(*bank);
    if (server.part == Part::active_bank) return bank(resource, server, "active_memory");
    if (server.part == Part::passive_bank) return bank(resource, server, "passive_memory");
    if (server.part == Part::console) {
      return {"console", server.name,
              load(server) + ": the program does little but input and output"};
    }
    if (server.part == Part::ready_queue) return ready_queue(server);
    if (choice("network.topology") == "bus") {
      Advice settings{"network.topology=crossbar"};
      // A single bank would take the bus's place.
      for (const Resource* other : busiest_) {
        if (busy(*other) < saturated / 2 || share_of(*other) < 1) continue;
        if (other->part == Part::active_bank) raise(settings, "active_memory.banks", 4);
        if (other->part == Part::passive_bank) raise(settings, "passive_memory.banks", 4);
      }
      return {"network", server.name, "the " + load(server), settings};
    }
    const std::string held_up =
        blocked() < noticeable
            ? ""
            : fmt::format(", and blocks the processors for {} of their work", percent(blocked()));
    return {"network", server.name,
            fmt::format("the {}'s {}{}", choice("network.topology"), load(server), held_up),
            widened(server)};
  }

  [[nodiscard]] Verdict ready_queue(const Resource& queue) const {
    if (busy(queue) < saturated && 2 * queue.spills > queue.requests) {
      return {"ready_queue", queue.name,
              fmt::format("{} spills {} of its instructions", queue.name,
                          percent(ratio(queue.spills, queue.requests))),
              raised("ready_queue.capacity", queue.max_depth)};
    }
    return {"ready_queue", queue.name,
            "the ports of " + fmt::format("{} are {} busy", queue.name, percent(busy(queue))),
            number("ready_queue.interval") > 1 ? Advice{"ready_queue.interval=1"}
                                               : multiplied("ready_queue.ports", 4)};
  }

  /// `limit` is the bank or the link to it, whichever is busier.
  [[nodiscard]] Verdict bank(const Resource& limit, const Resource& bank,
                             const std::string& group) const {
    const bool hashed = choice(group + ".mapping") == "hash";
    const bool lopsided = share_of(bank) * static_cast<double>(number(group + ".banks")) >= 2;
    const auto spot = std::ranges::find(timing_.hot_spots, bank.name, &traces::HotSpot::bank);
    const double hottest =
        spot == timing_.hot_spots.end() ? 0 : ratio(spot->hot.requests, bank.requests);
    const std::string evidence =
        &limit == &bank
            ? load(bank)
            : (limit.name.starts_with("link[from ") ? "the way out of " : "the way into ") +
                  bank.name + ", " + load(limit);
    if (hottest >= (lopsided && hashed ? 0.2 : 0.5)) {
      return {
          "hot_address", bank.name,
          fmt::format(
              "a hot shared {}, which more banks cannot spread: {}, and {} ({}) draws {} of that",
              bank.part == Part::active_bank ? "cell" : "word", evidence,
              to_string(spot->hot.address), program_.whence(spot->hot.origin), percent(hottest)),
          cached().empty() ? faster(limit, bank, group) : cached()};
    }
    // The bank is busy because its tile is, and hashing would give up all locality.
    if (choice(group + ".mapping") == "home" && deals_locally()) {
      const Advice settings = merged(cached(), lopsided ? spread() : Advice{});
      return {
          "bank", bank.name,
          fmt::format("{}, with {} of that memory's traffic", evidence, percent(share_of(bank))),
          settings.empty() ? faster(limit, bank, group) : settings};
    }
    if (lopsided && !hashed) {
      return {
          "bank",
          bank.name,
          fmt::format("{}, with {} of that memory's traffic", evidence, percent(share_of(bank))),
          {group + ".mapping=hash"}};
    }
    // More banks than processors would lie on tiles of their own, across the network.
    const std::uint64_t wanted = 4 * number(group + ".banks");
    const Advice more =
        raised(group + ".banks", tiled() ? std::min(wanted, number("processors.count")) : wanted);
    return {"bank", bank.name, fmt::format("too few banks: {}", evidence),
            more.empty() ? faster(limit, bank, group) : more};
  }

  /// Doubles the rate of each bank, and keeps the link to it from being the limit instead.
  [[nodiscard]] Advice faster(const Resource& limit, const Resource& bank,
                              const std::string& group) const {
    if (routers_ && &limit != &bank) return widened(limit);
    const std::uint64_t interval = number(group + ".interval");
    const std::uint64_t ports = number(group + ".ports");
    if (interval > 1 && ports < interval * number("network.width")) return {group + ".interval=1"};
    if (routers_) return merged(multiplied(group + ".ports", 2), widened(limit));
    const std::uint64_t rate = 2ULL * std::min(ports, number("network.width"));
    Advice settings = raised("network.width", rate);
    raise(settings, group + ".ports", rate * interval);
    return settings;
  }

  std::optional<hw::Pipeline> routers_ = pipeline();
  traces::ProcessorStatistics all_ = sum_of(timing_.processors);
  const Resource* most_crowded_ = find_most_crowded();
};

}  // namespace

Verdict find_bottleneck(const isa::Program& program, const Config& config,
                        const traces::Statistics& statistics) {
  if (statistics.measured && statistics.activity.firings == 0)
    return {"unknown", "", "not known, since nothing was measured"};
  if (statistics.timing && statistics.traffic)
    return Evidence(program, config.settings, statistics, *statistics.timing)
        .of_traffic(*statistics.traffic);
  if (statistics.timing && !statistics.timing->attributed)
    return {"unknown", "", "not known without measure.attribution"};
  if (statistics.timing)
    return Judge(program, config.settings, statistics, *statistics.timing).verdict();
  if (!statistics.steps)
    return {"unknown", "", "not known, since the functional engine has no clock"};
  return {"serial", "",
          fmt::format("the program's own parallelism, {:.2f} firings a step; the ideal machine has "
                      "no other limit",
                      ratio(statistics.activity.firings, *statistics.steps))};
}

}  // namespace tyne::sim
