// tyne traffic
#include <fmt/format.h>

#include <algorithm>

#include "api/cli/commands.h"
#include "api/cli/job.h"
#include "hw/network/traffic/patterns.h"
#include "sim/engines/traffic.h"

namespace tyne::cli {
namespace {

int drive_network(const Arguments& arguments) {
  if (!arguments.has("load"))
    throw base::Error(
        "'tyne traffic' needs --load, the flits that a node makes in a cycle, as in --load 0.25");
  hw::Traffic traffic;
  for (const std::string_view field : sim::traffic_fields) {
    std::string option(field);
    std::ranges::replace(option, '_', '-');
    const std::optional<std::string> given = arguments.one(option);
    const std::string complaint = given ? sim::set_traffic(traffic, field, *given) : "";
    if (!complaint.empty()) throw base::Error(fmt::format("--{} {}", option, complaint));
  }
  Job job(arguments, {}, traffic);
  return run_in_foreground(job, arguments.has("quiet"));
}

}  // namespace

Command traffic_command() {
  std::vector<Option> options{
      {"pattern", "PATTERN", "uniform (the default), transpose, complement, neighbour or hotspot",
       false, hw::pattern_names()},
      {"load", "FLITS", "what each node makes in a cycle: above 0 and at most 1"},
      {"flits", "N", "in each packet; by default 1"},
      {"cycles", "N", "how many are measured; by default 10000"},
      {"warm-up", "N", "the cycles before those; by default half as many"}};
  std::ranges::move(output_options(), std::back_inserter(options));
  return {.name = "traffic",
          .purpose = "Drive the network alone with synthetic traffic, on processors.count nodes.",
          .operand = "",
          .options = options,
          .examples =
              "  tyne traffic --set processors.count=16 --set network.topology=ring --load 0.2\n"
              "  tyne traffic --set processors.count=64 --set network.topology=mesh --set "
              "network.model=flit "
              "--pattern transpose --load 0.1 --flits 4 --report transpose.html\n",
          .perform = drive_network};
}

}  // namespace tyne::cli
