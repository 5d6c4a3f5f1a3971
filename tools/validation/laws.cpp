// The validation experiments, beside what theory says of them.
#include <fmt/format.h>

#include <cmath>
#include <map>
#include <nlohmann/json.hpp>

#include "base/host/allowance.h"
#include "base/host/output_file.h"
#include "base/text.h"
#include "sim/sweep/pool.h"
#include "tools/validation/page.h"
#include "tools/validation/theory.h"

namespace tyne::tools {
namespace {

using Json = nlohmann::json;

/// One experiment's points, as they were stored.
std::vector<Json> run(const std::string& name, const std::string& root) {
  using namespace sim::sweep;
  Plan plan(read_experiment(TYNE_ROOT "/configs/experiments/validation-" + name + ".json"),
            TYNE_VERSION);
  const std::string folder = root + "/" + name;
  base::make_folders(folder + "/points");
  const Records records(folder, plan);
  std::vector<std::size_t> all(plan.ids().size());
  for (std::size_t i = 0; i < all.size(); ++i) all[i] = i;
  run_points(plan, records, all, base::usable_cores(), [](std::size_t) { return true; });
  std::vector<Json> points;
  for (const std::size_t i : all) {
    Json& point = points.emplace_back(records.load(plan.ids()[i]));
    if (point.at("status") != "done")
      throw base::Error(plan.experiment().label(i) + " did not end well");
    const Coordinates at = plan.experiment().coordinates(i);
    for (const std::string& key : plan.experiment().keys()) {
      point["swept"][key] =
          plan.experiment().value(key, at[plan.experiment().dimension_of(key).value_or(0)]);
    }
  }
  return points;
}

unsigned swept(const Json& point, const char* key) {
  return static_cast<unsigned>(std::stoul(point.at("swept").at(key).get<std::string>()));
}
double figure(const Json& point, const char* pointer) {
  return point.at("statistics").at(Json::json_pointer(pointer));
}

/// Of the links whose names start so.
double carried(const Json& point, std::string_view prefix) {
  double sum = 0;
  for (const Json& resource : point.at("statistics").at("resources")) {
    if (resource.at("name").get<std::string>().starts_with(prefix))
      sum += resource.at("requests").get<double>();
  }
  return sum;
}

class Laws {
 public:
  explicit Laws(Page& page) : page_(page) {}

  void check() {
    const std::string& folder = page_.folder();
    for (const Json& point : run("banks", folder)) banks(point);
    for (const Json& point : run("bus", folder)) bus(point);
    for (const Json& point : run("routes", folder)) routes(point);
    const std::vector<Json> points = run("laws", folder);
    const Json* ideal = &points.front();
    for (const Json& point : points) {
      if (point.at("engine") == "ideal") ideal = &point;
      if (&point != ideal) bounds(point, *ideal);
    }
    little(points);
  }

 private:
  void banks(const Json& point) {
    const unsigned processors = swept(point, "processors.count");
    const unsigned banks = swept(point, "passive_memory.banks");
    const double measured = figure(point, "/passive/writes") *
                            figure(point, "/config/passive_memory/interval") /
                            figure(point, "/cycles");
    const double exact = theory::busy_banks(processors, banks);
    page_.add_row("banks", fmt::format("| {} | {} | {:.3f} | {:.3f} | {:.3f} | {} |\n", processors,
                                       banks, theory::busy_banks_without_queues(processors, banks),
                                       exact, measured, page_.error(measured, exact, -2, 2)));
  }

  void bus(const Json& point) {
    constexpr double packets_a_round = 10;
    constexpr double cycles_a_round = 41;
    const unsigned loops = swept(point, "input.loops");
    const double width = swept(point, "network.width");
    const double offered = loops * packets_a_round / cycles_a_round;
    const double measured = carried(point, "bus") / figure(point, "/cycles");
    const bool at_knee = offered > 0.4 * width && offered < 3 * width;
    page_.add_row("bus", fmt::format("| {} | {} | {:.3f} | {:.3f} | {} |\n", loops, width,
                                     std::min(offered, width), measured,
                                     page_.error(measured, std::min(offered, width),
                                                 at_knee ? -25 : -2, 0.5)));
  }

  void routes(const Json& point) {
    const bool ring = point.at("swept").at("network.topology") == "ring";
    const unsigned nodes = swept(point, "processors.count");
    const auto side = static_cast<unsigned>(std::lround(std::sqrt(nodes)));
    const double hops = ring ? theory::ring_hops(nodes) : theory::mesh_hops(side);
    const double limit = ring ? theory::ring_limit() : theory::mesh_limit(side);
    const double packets = carried(point, "link[to ");
    const double measured_hops = carried(point, "link[") / packets - 1;
    const double rate = packets / figure(point, "/cycles");
    const unsigned depth = swept(point, "network.depth");
    page_.add_row("routes",
                  fmt::format("| {} | {} | {:.3f} | {:.3f} | {} | {} | {:.1f} | {} |\n",
                              ring ? fmt::format("ring of {}", nodes)
                                   : fmt::format("mesh of {0} by {0}", side),
                              depth, hops, measured_hops, page_.error(measured_hops, hops, -1, 1),
                              limit, rate, page_.error(rate, limit, depth > 4 ? -25 : -60, 0)));
  }

  void bounds(const Json& point, const Json& ideal) {
    constexpr double least_cycles_a_step = 5;
    const unsigned processors = swept(point, "processors.count");
    const double work = std::ceil(figure(ideal, "/firings") / processors);
    const double span = least_cycles_a_step * figure(ideal, "/steps");
    const double cycles = figure(point, "/cycles");
    page_.require(cycles >= std::max(work, span));
    const auto whole = [](double count) {
      return base::grouped(static_cast<std::uint64_t>(count));
    };
    page_.add_row(
        "bounds",
        fmt::format("| {} | {}, {} | {} | {} | {} | {:.1f} |\n",
                    point.at("program").at("file").get<std::string>(), processors,
                    point.at("swept").at("network.topology").get<std::string>(), whole(work),
                    whole(span), whole(cycles), cycles / std::max(work, span)));
  }

  void little(const std::vector<Json>& points) {
    struct Sum {
      std::uint64_t queues = 0;
      double deepest = 0;
      double worst = 0;
    };
    std::map<std::string, Sum> kinds;
    for (const Json& point : points) {
      for (const Json& queue : point.at("statistics").value("resources", Json::array())) {
        if (!queue.contains("mean_depth") || queue.at("requests") == 0) continue;
        // An instruction has left the ready queue before its latency and its spill's begin.
        const double beyond = queue.at("kind") == "ready_queue"
                                  ? -queue.at("spills").get<double>() *
                                        figure(point, "/config/ready_queue/spill_latency")
                                  : queue.at("latency_cycles").get<double>();
        const double by_law =
            (queue.at("wait_cycles").get<double>() + beyond) / figure(point, "/cycles");
        const double depth = queue.at("mean_depth");
        Sum& sum = kinds[queue.at("kind")];
        sum = {sum.queues + 1, std::max(sum.deepest, depth),
               std::max(sum.worst, std::abs(depth - by_law))};
      }
    }
    for (const auto& [kind, sum] : kinds) {
      constexpr double allowed = 0.001;
      page_.require(sum.worst < allowed);
      page_.add_row("little", fmt::format("| `{}` | {} | {:.3f} | {:.5f} |\n", kind,
                                          base::grouped(sum.queues), sum.deepest, sum.worst));
    }
  }

  Page& page_;
};

}  // namespace

void compare_with_theory(Page& page) { Laws(page).check(); }

}  // namespace tyne::tools
