// tyne traffic, alone and in a sweep.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "tests/support/csv.h"
#include "tests/support/shell.h"

namespace tyne::tests::traffic_test {
namespace {

using Json = nlohmann::json;
using testing::HasSubstr;

const std::string mesh = " --set processors.count=16 --set network.topology=mesh ";
const std::string flit_mesh = mesh + "--set network.model=flit ";

Json statistics_of(const std::string& options) {
  const Scratch scratch;
  const Exit exit = shell(scratch, "tyne traffic --stats s.json " + options);
  EXPECT_EQ(exit.status, 0) << exit.err;
  EXPECT_EQ(exit.out, "");
  return Json::parse(scratch.read("s.json"));
}

double figure(const Json& statistics, const char* name) { return statistics["traffic"][name]; }

TEST(Traffic, EachPatternMakesTheHopsThatItsGeometryGives) {
  // In each of two dimensions of four.
  for (const auto& [pattern, hops] : {std::pair{"uniform", 2 * 1.25},
                                      {"transpose", 2 * 1.25},
                                      {"complement", 2 * 2.0},
                                      {"neighbour", 2 * 1.5},
                                      {"hotspot", 2 * 1.5}}) {
    const Json run = statistics_of(mesh + "--load 0.04 --cycles 50000 --pattern " + pattern);
    EXPECT_NEAR(figure(run, "hops"), hops, 0.05) << pattern;
    EXPECT_NEAR(figure(run, "offered"), 0.04, 0.001) << pattern;
    EXPECT_NEAR(figure(run, "accepted"), figure(run, "offered"), 0.0001) << pattern;
    EXPECT_EQ(run["traffic"]["saturated"], false);
  }
}

TEST(Traffic, AtALowLoadTheLatencyIsThatOfTheRoute) {
  const Json flits = statistics_of(flit_mesh + "--load 0.002 --flits 3 --cycles 50000");
  EXPECT_NEAR(figure(flits, "latency"), 4 * (figure(flits, "hops") + 1) + 2 + 2, 0.1);
  const Json packets = statistics_of(mesh + "--load 0.002");
  EXPECT_NEAR(figure(packets, "latency"), figure(packets, "hops") + 2, 0.1);
}

TEST(Traffic, AHotSpotTakesOneFlitACycleAndSaturationIsNoError) {
  const Json run = statistics_of(
      flit_mesh +
      "--set network.virtual_channels=4 --pattern hotspot --load 0.1 --flits 4 --cycles 4000");
  EXPECT_EQ(run["status"], "done");
  EXPECT_EQ(run["traffic"]["saturated"], true);
  EXPECT_NEAR(figure(run, "accepted"), 1.0 / 16, 0.001);
  EXPECT_EQ(run["bottleneck"]["resource"], "link[to p0]");
}

TEST(Traffic, TheSeedAloneDecidesAndTracingChangesNothing) {
  const std::string options =
      flit_mesh + "--set network.topology=torus --load 0.3 --flits 2 --cycles 300";
  const Json plain = statistics_of(options)["traffic"];
  EXPECT_EQ(
      statistics_of(options +
                    " --trace csv=a.csv --trace vcd=a.vcd --trace perfetto=a.json --report a.html")
          ["traffic"],
      plain);
  EXPECT_NE(statistics_of(options + " --set seed=2")["traffic"], plain);
}

TEST(Traffic, TheTraceGivesTheLatencyAndTheReportMapsTheLinks) {
  const Scratch scratch;
  ASSERT_EQ(shell(scratch, "tyne traffic" + flit_mesh +
                               "--load 0.3 --flits 2 --cycles 200 --warm-up 50 --stats s.json "
                               "--trace csv=t.csv --report r.html")
                .status,
            0);
  const Csv csv(scratch.read("t.csv"));
  std::uint64_t packets = 0;
  std::uint64_t cycles = 0;
  for (std::size_t row = 0; row < csv.rows(); ++row) {
    const std::uint64_t made = csv.number(row, "sent");
    if (csv.text(row, "event") != "arrive" || made < 50 || made >= 250) continue;
    ++packets;
    cycles += csv.number(row, "cycle") - made;
  }
  const Json run = Json::parse(scratch.read("s.json"));
  EXPECT_EQ(run["traffic"]["packets"], packets);
  EXPECT_DOUBLE_EQ(figure(run, "latency"), traces::ratio(cycles, packets));
  EXPECT_THAT(scratch.read("r.html"), HasSubstr("A map of the links"));
}

TEST(Traffic, WhatIsWrongIsNamed) {
  for (const auto& [options, message] :
       {std::pair{"", "needs --load"},
        {"--load 0", "above 0 and at most 1"},
        {"--load nan", "above 0 and at most 1"},
        {"--load 0,1", "as in 0.25, not '0,1'"},
        {"--load 0.1 --flits 0", "--flits must be a whole number from 1"},
        {"--load 0.1 --pattern unifrom", "did you mean 'uniform'"},
        {"--load 0.1 --pattern transpose --set processors.count=20", "the nearest are 16 and 25"},
        {"--load 0.1 --trace text=t.txt", "traffic has none"}}) {
    const Exit exit = shell(Scratch(), fmt::format("tyne traffic {}", options));
    EXPECT_EQ(exit.status, 2) << options;
    EXPECT_THAT(exit.err, HasSubstr(message));
  }
}

TEST(Traffic, ASweepGivesTheCommandsFiguresAndNoLatencyPastSaturation) {
  const Scratch scratch;
  scratch.write("e.json", R"({"set": {"processors.count": 16, "network.topology": "mesh"},
      "traffic": {"pattern": "hotspot", "cycles": 2000}, "sweep": {"traffic.load": [0.03, 0.2]}})");
  const Exit exit = shell(scratch, "tyne sweep e.json -o out");
  ASSERT_EQ(exit.status, 0) << exit.err;
  const Csv csv(scratch.read("out/results.csv"));
  EXPECT_NEAR(
      std::stod(csv.text(0, "traffic.latency")),
      figure(statistics_of(mesh + "--pattern hotspot --cycles 2000 --load 0.03"), "latency"),
      0.001);
  EXPECT_EQ(csv.text(1, "traffic.latency"), "");
  EXPECT_EQ(csv.text(1, "traffic.saturated"), "1");
}

TEST(Traffic, AnExperimentsMistakesHaveTheirPlace) {
  for (const auto& [text, message] :
       {std::pair{R"({"traffic": {}})", "needs a 'load'"},
        {R"({"traffic": {"lod": 0.1}})", "the nearest is 'load'"},
        {R"({"traffic": {}, "sweep": {"traffic.load": [0.5, 2]}})", "at most 1"},
        {R"({"traffic": {"load": 0.1}, "programs": ["a.lx"]})", "not both"},
        {R"({"programs": ["examples/squares.lx"], "sweep": {"traffic.load": [0.1]}})",
         "needs an experiment with 'traffic'"}}) {
    const Scratch scratch;
    scratch.write("e.json", text);
    const Exit exit = shell(scratch, "tyne sweep e.json -o out");
    EXPECT_EQ(exit.status, 2) << text;
    EXPECT_THAT(exit.err, testing::AllOf(testing::StartsWith("e.json:1:"), HasSubstr(message)));
  }
}

}  // namespace
}  // namespace tyne::tests::traffic_test
