// What a sweep makes of its points: intervals, means, derived figures and scatter plots.
#include <gmock/gmock.h>

#include <cmath>

#include "base/text.h"
#include "tests/support/csv.h"
#include "tests/support/shell.h"

namespace tyne::tests::sweep_figures_test {
namespace {

using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

class SweepFigures : public testing::Test {
 protected:
  SweepFigures() {
    const std::string f = "def f n = if n < 2 then 1 else f (n - 1) + f (n - 2) . f ";
    scratch.write("f.sasl", f + "7");
    scratch.write("g.sasl", f + "4");
  }
  Exit sweep(const std::string& experiment) {
    scratch.write("e.json", experiment);
    return shell(scratch, "tyne sweep e.json -o out");
  }
  Csv table(const std::string& name = "results") {
    return Csv(scratch.read("out/" + name + ".csv"));
  }
  /// Of a plot's data, counted from 1; the heading is line 1.
  double datum(const std::string& plot, int line, int column) {
    return std::stod(shell(scratch, "awk 'NR == " + std::to_string(line) + " { print $" +
                                        std::to_string(column) + " }' out/plots/" + plot + ".dat")
                         .out);
  }

  Scratch scratch;
};

TEST_F(SweepFigures, SeedsGiveIntervalsAndMarkWhatIsWithinNoise) {
  // Of the three machines, the second differs from the first only in a limit that is not reached.
  const Exit exit = sweep(R"({"programs": ["f.sasl"], "set": {"ready_queue.policy": "random"},
      "sweep": {"limits.cycles, processors.count": [[1e8, 2], [1e9, 2], [2e9, 16]], "seed": [1, 2, 3]},
      "figures": {"idle": "processors.0.cycles.idle"},
      "plots": [{"kind": "bars", "x": "limits.cycles", "y": "cycles"},
                {"x": "limits.cycles", "y": "cycles", "name": "sd", "error_bars": "sd"},
                {"x": "limits.cycles", "y": "round_trip", "error_bars": "none"}]})");
  ASSERT_EQ(exit.status, 0) << exit.err;
  const Csv csv = table();
  for (const std::string name : {"cycles", "idle", "round_trip"}) {
    EXPECT_NEAR(csv.real(0, name + "_mean"),
                (csv.real(0, name) + csv.real(1, name) + csv.real(2, name)) / 3, 1e-5);
    EXPECT_NEAR(csv.real(0, name + "_ci95") / csv.real(0, name + "_sd"), 4.303 / std::sqrt(3),
                1e-3);
  }
  EXPECT_EQ(csv.text(0, "cycles_vs_baseline"), "");
  EXPECT_EQ(csv.text(3, "cycles_vs_baseline"), "within_noise");
  EXPECT_EQ(csv.text(6, "cycles_vs_baseline"), "lower");
  EXPECT_EQ(csv.text(6, "speedup_vs_baseline"), "higher");
  EXPECT_EQ(datum("cycles", 2, 3), csv.real(0, "cycles_ci95"));
  EXPECT_EQ(datum("sd", 2, 3), csv.real(0, "cycles_sd"));
  EXPECT_GT(datum("cycles", 3, 4), datum("cycles", 3, 2));
  EXPECT_TRUE(std::isnan(datum("cycles", 4, 4)));
  EXPECT_THAT(scratch.read("out/plots/cycles.svg"), HasSubstr("95% confidence intervals over 3"));
  EXPECT_THAT(scratch.read("out/plots/cycles.svg"), HasSubstr(">≈<"));
  EXPECT_THAT(scratch.read("out/plots/sd.svg"), HasSubstr("one standard deviation"));
  EXPECT_THAT(scratch.read("out/plots/round_trip.gp"), Not(HasSubstr("yerrorbars")));
  EXPECT_THAT(scratch.read("out/report.html"), HasSubstr(" ≈</td>"));
}

TEST_F(SweepFigures, SeveralProgramsGetAGeometricMeanWithNoAxisAndNoKey) {
  const Exit exit = sweep(R"({"programs": ["f.sasl", "g.sasl"]})");
  const double mean = std::sqrt(table().real(0, "cycles") * table().real(1, "cycles"));
  EXPECT_THAT(table("means").column("figure"), ElementsAre("cycles", "energy.total", "firings"));
  EXPECT_NEAR(table("means").real(0, "geometric_mean"), mean, 1e-5);
  EXPECT_NEAR(datum("cycles", 4, 2), mean, 1e-5);
  EXPECT_THAT(exit.err, testing::ContainsRegex(
                            "Geometric means of 2 programs:\n *cycles .*\n +" +
                            base::grouped(static_cast<std::uint64_t>(std::round(mean))) + " "));
  EXPECT_THAT(scratch.read("out/plots/cycles.svg"), HasSubstr("geometric mean"));
  EXPECT_THAT(scratch.read("out/report.html"), HasSubstr("Geometric means"));
  EXPECT_THAT(sweep(R"({"programs": ["f.sasl"]})").err, Not(HasSubstr("Geometric")));
  EXPECT_NE(shell(scratch, "test -e out/means.csv").status, 0);
}

TEST_F(SweepFigures, AMeanSaysWhichProgramsItLacks) {
  const Exit exit =
      sweep(R"({"programs": ["f.sasl", "g.sasl"], "figures": {"none": "collection.count"},
      "sweep": {"limits.firings": [1e6, 500]},
      "plots": [{"kind": "bars", "x": "program", "y": "cycles"}]})");
  ASSERT_THAT(table().column("status"), ElementsAre("done", "limit", "done", "done"));
  EXPECT_THAT(exit.err, testing::ContainsRegex("\n  500 +[0-9,]+ .of 1."));
  EXPECT_THAT(exit.err, HasSubstr("without f.sasl (limit)"));
  const Csv means = table("means");
  ASSERT_EQ(means.text(5, "figure"), "cycles");
  EXPECT_EQ(means.text(5, "note"), "without f.sasl (limit)");
  EXPECT_NEAR(means.real(5, "geometric_mean"), table().real(3, "cycles"), 1e-5);
  EXPECT_EQ(means.text(4, "geometric_mean"), "");
  EXPECT_EQ(means.text(4, "note"), "f.sasl has a value that is not above 0");
  // Bars that stand side by side are means of the same programs.
  EXPECT_EQ(datum("cycles", 4, 2), datum("cycles", 4, 3));
  EXPECT_THAT(scratch.read("out/plots/cycles.svg"),
              HasSubstr("only 1 of 2 programs, without f.sasl"));
}

TEST_F(SweepFigures, APointThatTimesOutKeepsItsStatisticsButEntersNoMean) {
  scratch.write("endless.tasm", "/0/dist,litv/1,sig/(/1/)\n/1/dist,litv/1,sig/(/1/)");
  const Exit exit = sweep(R"({"programs": ["endless.tasm", "g.sasl"], "timeout": 0.3, "plots": [],
                              "baseline": {"program": "endless.tasm"}})");
  EXPECT_EQ(exit.status, 3);
  const Csv csv = table();
  EXPECT_THAT(csv.column("status"), ElementsAre("timeout", "done"));
  EXPECT_GT(csv.number(0, "firings"), 0U);
  EXPECT_GT(csv.number(0, "cycles"), csv.number(0, "firings"));
  EXPECT_EQ(csv.text(0, "cycles_mean"), "");
  EXPECT_THAT(csv.column("speedup"), Each(""));
  EXPECT_NEAR(table("means").real(0, "geometric_mean"), csv.real(1, "cycles"), 1e-5);
  EXPECT_THAT(exit.err, HasSubstr("without endless.tasm (timeout)"));
}

TEST_F(SweepFigures, AWindowThatClosesEarlyGivesNoAnswerAndOneThatNeverOpensNoFigure) {
  const Exit exit = sweep(R"({"programs": ["f.sasl"], "plots": [],
      "sweep": {"measure.skip, measure.firings": [[0, 0], [9, 0], [0, 50], [1e6, 0]]}})");
  EXPECT_EQ(exit.status, 0) << exit.err;
  EXPECT_THAT(table().column("answer"), ElementsAre("same", "same", "", "same"));
  EXPECT_GT(table().real(2, "speedup"), 1);
  EXPECT_EQ(table().text(3, "speedup"), "");
  EXPECT_EQ(table().text(3, "cycles_mean"), "");
  EXPECT_THAT(exit.err,
              HasSubstr("measure.skip=1000000 measure.firings=0: done: nothing was measured"));
}

TEST_F(SweepFigures, AFigureIsArithmeticOverStatisticsColumnsAndKeys) {
  const Exit exit =
      sweep(R"x({"programs": ["f.sasl"], "sweep": {"processors.count": [1, 4]}, "plots": [],
      "figures": {"root": "edp / energy.total", "edp": "energy.total * cycles", "gain": "1 - speedup",
                  "all": "sum(processors.*.cycles.*) / processors.count", "odd": "cycles / (processors.count - 1)",
                  "absent": "1 + resources.link[to p3].requests", "link": "resources.link[to p3].requests",
                  "unfired": "opcodes.mul + network.latency", "text": "bottleneck.kind", "slip": "firigns"}})x");
  ASSERT_EQ(exit.status, 0) << exit.err;
  const Csv csv = table();
  EXPECT_NEAR(csv.real(1, "edp") / csv.real(1, "energy.total"), csv.real(1, "cycles"), 1e-4);
  EXPECT_NEAR(csv.real(1, "root"), csv.real(1, "cycles"), 1e-4);
  EXPECT_NEAR(csv.real(1, "gain"), 1 - csv.real(0, "cycles") / csv.real(1, "cycles"), 1e-8);
  EXPECT_EQ(csv.column("all"), csv.column("cycles"));
  EXPECT_EQ(csv.text(0, "odd"), "");
  EXPECT_NEAR(csv.real(1, "odd"), csv.real(1, "cycles") / 3, 1e-5);
  EXPECT_EQ(csv.text(0, "absent"), "");
  EXPECT_EQ(csv.number(1, "absent"), 1 + csv.number(1, "link"));
  EXPECT_THAT(csv.column("unfired"), Each("1"));
  EXPECT_EQ(csv.column("text"), csv.column("bottleneck"));
  EXPECT_THAT(
      shell(scratch, "tyne sweep e.json --dry-run").err,
      HasSubstr("warning: 'firigns' is no statistic, column or key; the nearest is 'firings'"));
}

TEST_F(SweepFigures, AScatterPlotRingsTheFrontOfEachProgram) {
  const Exit exit = sweep(R"({"programs": ["f.sasl", "g.sasl"],
      "set": {"ready_queue.policy": "random", "processors.count": 2},
      "sweep": {"network.latency": [1, 9], "seed": [1, 2, 3]},
      "plots": [{"kind": "scatter", "x": "cycles", "y": "round_trip", "name": "s"},
                {"kind": "scatter", "x": "network.latency", "x_better": "higher", "y": "cycles", "name": "t"},
                {"x": "round_trip", "y": "cycles", "name": "l"}]})");
  ASSERT_EQ(exit.status, 0) << exit.err;
  const Csv csv = table();
  EXPECT_EQ(datum("s", 2, 1), csv.real(0, "cycles_mean"));
  EXPECT_EQ(datum("s", 2, 2), csv.real(0, "round_trip_mean"));
  EXPECT_EQ(datum("s", 2, 3), csv.real(0, "cycles_ci95"));
  EXPECT_EQ(datum("s", 2, 4), csv.real(0, "round_trip_ci95"));
  const auto rings = [this](const std::string& plot) {
    return shell(scratch, "awk '/\\t# [19]/ { printf $5 }' out/plots/" + plot + ".dat").out;
  };
  EXPECT_EQ(rings("s"), "1010");
  EXPECT_EQ(rings("t"), "1111");
  EXPECT_EQ(rings("l"), "0000");
  for (const char* part :
       {">9<", "Labels: network.latency", ">Pareto front<", "right and down is better"})
    EXPECT_THAT(scratch.read("out/plots/t.svg"), HasSubstr(part));
  EXPECT_THAT(scratch.read("out/plots/l.pdf"), testing::StartsWith("%PDF"));
}

}  // namespace
}  // namespace tyne::tests::sweep_figures_test
