// The test for deadlock is Dally and Seitz's: no circle among the buffers that routes go through
// one after the other.
#include "hw/network/routes.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <vector>

namespace tyne::hw {
namespace {

class RouteCheck {
 public:
  RouteCheck(const Topology& topology, const Floorplan& plan)
      : topology_(topology), plan_(plan), buffers_(topology.links().size() * topology.lanes()) {}

  std::string run(bool by_target) {
    for (std::uint32_t target = 0; target < plan_.nodes(); ++target) {
      const std::uint64_t first_of_target = walks_ + 1;
      const Endpoint destination = plan_.endpoint_at(Node{target});
      for (std::uint32_t source = 0; source < plan_.nodes(); ++source) {
        // Without coins, and then with two in all their ways.
        Journey journey{Node{source}, Node{target}, destination};
        for (unsigned coins = 0; coins <= (by_target ? 0 : 4); journey.toss(coins++)) {
          if (!walk(journey, by_target ? first_of_target : walks_ + 1))
            return fmt::format("a route never arrives: {}", shown(journey));
        }
      }
    }
    return circle();
  }

 private:
  /// The buffer behind a link, in one lane.
  using BufferId = std::size_t;

  struct Step {
    BufferId to;
    Journey journey;  // one that takes it
  };
  struct Buffer {
    std::vector<Step> steps;
    std::uint64_t last_walk = 0;
    enum class Mark : std::uint8_t { unseen, on_path, clear } mark = Mark::unseen;
  };

  [[nodiscard]] BufferId buffer_of(const Hop& hop) const {
    return std::size_t{base::raw(hop.link)} * topology_.lanes() + hop.lane;
  }

  /// Returns whether it arrives. It ends early at a buffer that a walk from `trusted` on has seen.
  bool walk(const Journey& journey, std::uint64_t trusted) {
    ++walks_;
    Buffer* before = nullptr;
    for (Hop hop = topology_.route({topology_.entry(journey.source)}, journey);
         hop.next != delivered; hop = topology_.route(hop.place(), journey)) {
      const BufferId id = buffer_of(hop);
      if (before != nullptr &&
          std::ranges::find(before->steps, id, &Step::to) == before->steps.end())
        before->steps.push_back({id, journey});
      before = &buffers_[id];
      if (before->last_walk >= trusted) return before->last_walk != walks_;
      before->last_walk = walks_;
    }
    return true;
  }

  /// Depth first, with a stack of its own: a path may be as long as there are buffers.
  std::string circle() {
    using Mark = Buffer::Mark;
    struct Frame {
      BufferId id;
      std::size_t tried = 0;
    };
    for (BufferId first = 0; first < buffers_.size(); ++first) {
      if (buffers_[first].mark != Mark::unseen) continue;
      for (std::vector<Frame> path{{first}}; !path.empty();) {
        Buffer& buffer = buffers_[path.back().id];
        buffer.mark = Mark::on_path;
        if (path.back().tried == buffer.steps.size()) {
          buffer.mark = Mark::clear;
          path.pop_back();
          continue;
        }
        const Step& step = buffer.steps[path.back().tried++];
        if (buffers_[step.to].mark == Mark::unseen) path.push_back({step.to});
        if (buffers_[step.to].mark != Mark::on_path) continue;
        std::vector<std::string> links;
        for (auto at = std::ranges::find(path, step.to, &Frame::id); at != path.end(); ++at)
          links.push_back(name_of(at->id));
        return fmt::format(
            "its routes can deadlock, since the buffers behind {} wait on each other in a circle. "
            "This route closes it, and a change of lane on the way would break it: {}",
            abridged(links, ", "), shown(step.journey));
      }
    }
    return "";
  }

  [[nodiscard]] std::string in_lane(std::size_t lane) const {
    return topology_.lanes() > 1 ? fmt::format(" (lane {})", lane) : "";
  }
  [[nodiscard]] std::string name_of(BufferId id) const {
    return topology_.links()[id / topology_.lanes()].name + in_lane(id % topology_.lanes());
  }
  static std::string abridged(std::vector<std::string> items, std::string_view separator) {
    constexpr std::ptrdiff_t ends = 8;
    if (std::ssize(items) > 2 * ends + 1) {
      items[ends] = "...";
      items.erase(items.begin() + ends + 1, items.end() - ends);
    }
    return fmt::format("{}", fmt::join(items, separator));
  }

  /// Up to its end, or to where it repeats itself.
  [[nodiscard]] std::string shown(const Journey& journey) const {
    std::vector<std::string> places{std::to_string(base::raw(journey.source))};
    std::vector<bool> seen(buffers_.size());
    Hop hop = topology_.route({topology_.entry(journey.source)}, journey);
    for (; hop.next != delivered && !seen[buffer_of(hop)];
         hop = topology_.route(hop.place(), journey)) {
      seen[buffer_of(hop)] = true;
      places.push_back(std::to_string(base::raw(hop.next)) + in_lane(hop.lane));
    }
    return fmt::format("from node {} to node {} it goes {}{}", base::raw(journey.source),
                       base::raw(journey.target), abridged(places, " > "),
                       hop.next == delivered ? "" : ", and so round again");
  }

  const Topology& topology_;
  const Floorplan& plan_;
  std::vector<Buffer> buffers_;
  std::uint64_t walks_ = 0;
};

}  // namespace

std::string fault_in_routes(const Topology& topology, const Floorplan& plan, bool by_target) {
  return RouteCheck(topology, plan).run(by_target);
}

}  // namespace tyne::hw
