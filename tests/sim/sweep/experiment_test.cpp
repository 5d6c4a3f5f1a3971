// Reading experiments, and planning their points and plots.
#include <gmock/gmock.h>

#include <set>

#include "sim/sweep/plan.h"
#include "sim/sweep/plots/plot_plan.h"
#include "tests/support/harness.h"

namespace tyne::tests::experiment_test {
namespace {

using namespace sim::sweep;
using testing::ElementsAre;
using testing::HasSubstr;

class Experiments : public testing::Test {
 protected:
  /// `members` follow the programs, unless they have their own.
  Plan plan(const std::string& members) {
    scratch.write("in/p.tasm", "/0/print,litv/1");
    scratch.write("in/g.lx", "prog G global int x; int result; result = x eprog");
    const std::string programs =
        members.find("\"programs\"") == std::string::npos ? R"("programs": ["p.tasm"],)" : "";
    return {read_experiment(scratch.write("in/e.json", "{" + programs + "\n" + members + "}")),
            "1"};
  }
  std::vector<std::string> labels(const std::string& sweep) {
    const Plan made = plan(R"("sweep": )" + sweep);
    std::vector<std::string> all;
    all.reserve(made.experiment().points());
    for (std::size_t i = 0; i < made.experiment().points(); ++i)
      all.push_back(made.experiment().label(i).substr(7));
    return all;
  }
  std::string complaint(const std::string& members) {
    return error_of([&] {
      Plan made = plan(members);
      plan_plots(made.experiment(), columns_of(made.experiment()));
      made.ids();
    });
  }
  Scratch scratch;
};

TEST_F(Experiments, TheLastAxisMovesFastestAndTiedKeysMoveTogether) {
  EXPECT_THAT(
      labels(R"({"seed": [5, 1e1], "network": {"topology, latency": [["bus", 1], ["ring", 3]]}})"),
      ElementsAre("seed=5 network.topology=bus network.latency=1",
                  "seed=5 network.topology=ring network.latency=3",
                  "seed=10 network.topology=bus network.latency=1",
                  "seed=10 network.topology=ring network.latency=3"));
  EXPECT_THAT(labels(R"({"processors.count,seed": [2]})"),
              ElementsAre("processors.count=2 seed=2"));
}

TEST_F(Experiments, RangesIncludeTheirEndsAndNeverWrapRound) {
  EXPECT_THAT(labels(R"({"seed": {"from": 0, "to": 2}})"),
              ElementsAre("seed=0", "seed=1", "seed=2"));
  EXPECT_THAT(labels(R"({"seed": {"from": 1, "to": 9, "step": 4}})"),
              ElementsAre("seed=1", "seed=5", "seed=9"));
  EXPECT_THAT(labels(R"({"seed": {"from": 3, "to": 30, "times": 3}})"),
              ElementsAre("seed=3", "seed=9", "seed=27"));
  EXPECT_THAT(labels(R"({"seed": {"powers_of_two": [3, 16]}})"),
              ElementsAre("seed=4", "seed=8", "seed=16"));
  EXPECT_EQ(labels(R"({"seed": {"powers_of_two": [1, 18446744073709551615]}})").size(), 64U);
  EXPECT_EQ(
      labels(R"({"seed": {"from": 18446744073709551614, "to": 18446744073709551615}})").size(), 2U);
}

TEST_F(Experiments, APointsIdFollowsAllThatItsResultDependsOnAndNoPath) {
  const auto id = [&](const std::string& program, const std::string& rest = "") {
    return plan(R"("programs": [)" + program + "]" + rest).ids().front();
  };
  scratch.write("in/copy.lx", "\xEF\xBB\xBFprog G global int x; int result; result = x eprog");
  scratch.write("in/x.csv", "x\n1\n2\n");
  const std::string first = id(R"({"path": "g.lx", "input": {"x": [1, 2]}})");
  EXPECT_EQ(
      id(R"({"path": "copy.lx", "name": "n", "input": {"x": "@x.csv"}})", R"(, "timeout": 3)"),
      first);
  const std::set others{
      first,
      id(R"({"path": "g.lx", "input": {"x": [1, 3]}})"),
      id(R"({"path": "g.lx", "input": {"x": [1, 2]}, "count": 1})"),
      id(R"({"path": "g.lx", "input": {"x": [1, 2]}, "stdin": "x.csv"})"),
      id(R"({"path": "g.lx", "input": {"x": [1, 2]}, "set": {"seed": 2}})"),
      id(R"({"path": "g.lx", "input": {"x": [1, 2]}})", R"(, "engine": "ideal")")};
  EXPECT_EQ(others.size(), 6U);
  Plan later(plan(R"("programs": [{"path": "g.lx", "input": {"x": [1, 2]}}])").experiment(), "2");
  EXPECT_EQ(later.ids().front(), first);
}

TEST_F(Experiments, EachMistakeIsNamedWithItsPlace) {
  for (
      const auto& [members, words] : std::vector<std::pair<const char*, const char*>>{
          {R"("swep": {})", "e.json:2:1: error: unknown key 'swep'; the nearest is 'sweep'"},
          {R"("sweep": {"seed": [1,,]})", "this is not valid JSON"},
          {R"("sweep": {"processors.cont": [1]})", "the nearest is 'processors.count'"},
          {R"("sweep": {"processors.count": [1, 5000]})",
           "e.json:2:35: error: processors.count must be a whole number from 1 to 4096"},
          {R"("sweep": {"network.topology": ["bus", "r\"ing"]})",
           "e.json:2:39: error: network.topology must be"},
          {R"("sweep": {"processors.count": [4096], "processors.contexts": [1, 8]})",
           "at the point p.tasm processors.count=4096 processors.contexts=8"},
          {R"("sweep": {"seed": []})", "has no values"},
          {R"("sweep": {"seed": [1, 1.0]})", "there twice"},
          {R"("sweep": {"seed": [1], "processors.count, seed": [1]})", "swept twice"},
          {R"("sweep": {"processors.count, seed": [[1]]})", "each of 2 keys"},
          {R"("sweep": {"seed": {"from": 3, "to": 1}})", "from 3"},
          {R"("sweep": {"seed": {"from": 0, "to": 8, "times": 2}})", "from 1"},
          {R"("sweep": {"seed": {"from": 1, "to": 1e15}})", "more than 1,000,000 points"},
          {R"("sweep": {"seed": [1]}, "set": {"seed": 2})", "both set and swept"},
          {R"("sweep": {"seed": [1]}, "baseline": {"seed": 2})", "no point has seed '2'"},
          {R"("baseline": {"seed": 1})", "'seed' is not swept"},
          {R"("config": "nowhere.json")", "e.json:2:1: error: there is no configuration file"},
          {R"("format": 2)", "of format 1, not 2"},
          {R"("sweep": {"measure.from": ["nowhere"]})", "at the point p.tasm measure.from=nowhere"},
          {R"("timeout": 0)", "above 0"},
          {R"("figures": {"cycles": "x"})", "already"},
          {R"("figures": {"a": "firings * cylces"})",
           "e.json:2:29: error: 'cylces' is no statistic, column or key; the nearest is 'cycles'"},
          {R"("figures": {"a": "energy * cycles"})", "the nearest is 'energy.total'"},
          {R"x("figures": {"a": "max(resources.link[to *].utilization)"})x",
           "the nearest is 'resources.link[to *].utilisation'"},
          {R"x("figures": {"a": "sum(processors.*.cycles.idel)"})x",
           "the nearest is 'processors.*.cycles.idle'"},
          {R"x("figures": {"a": "summ(opcodes.*)"})x", "did you mean 'sum'?"},
          {R"("figures": {"a": "opcodes.*"})", "must stand alone in sum()"},
          {R"("figures": {"a": "2 * (cycles"})", "e.json:2:23: error: this '(' is not closed"},
          {R"("figures": {"a": "cycles /"})", "ends where it needs a number"},
          {R"("figures": {"a": "cycles^2"})", "write a power as a product"},
          {R"("figures": {"a": "2 * bottleneck"})", "'bottleneck' is not a number"},
          {R"("figures": {"a": "2 * b", "b": "c", "c": "b + 1"})", "b uses c uses b"},
          {R"("plots": [{"kind": "scatter", "x": "cylces", "y": "firings"}])",
           "the nearest is 'cycles'"},
          {R"("plots": [{"kind": "scatter", "x": "program", "y": "firings"}])", "needs numbers"},
          {R"("plots": [{"kind": "bars", "x": "cycles", "y": "firings"}])", "need a swept key"},
          {R"("plots": [{"x": "cycles", "y": "firings", "y_better": "lower"}])", "only a scatter"},
          {R"("plots": [{"x": "program", "y": "cycles", "error_bars": "ci"}])", "ci95, sd or none"},
          {R"("programs": [])", "needs a list of programs"},
          {R"("programs": ["q.tasm"])", "e.json:2:14: error: cannot read"},
          {R"("programs": ["p.tasm", "p.tasm"])", "two programs are called"},
          {R"("programs": ["g.lx"])", "the global 'x' has no history"},
          {R"("plots": [{"x": "program", "y": "cylces"}])", "the nearest is 'cycles'"},
          {R"("plots": [{"x": "program", "y": "cycles", "log_x": true}])", "numbers above 0"},
          {R"("sweep": {"processors.count": {"from": 1, "to": 99}}, "plots": [{"x": "program", "y": "cycles"}])",
           "fix keys with 'where'"}}) {
    EXPECT_THAT(complaint(members), HasSubstr(words));
  }
}

TEST_F(Experiments, DefaultPlotsStayReadableHoweverLargeTheSweep) {
  const Plan made = plan(
      R"("sweep": {"network.latency": {"from": 1, "to": 50}, "network.topology": ["bus", "mesh"],
                                      "processors.count": [4, 2], "seed": [1, 2]})");
  const std::vector<Plot> plots = plan_plots(made.experiment(), columns_of(made.experiment()));
  ASSERT_GE(plots.size(), 3U);
  EXPECT_EQ(plots[0].x, "processors.count");
  EXPECT_THAT(plots[0].title, HasSubstr("at network.latency=1"));
  for (const Plot& plot : plots)
    EXPECT_LE(combinations(made.experiment(), plot.where, plot.across).size(), 7U);
  EXPECT_EQ(made.experiment().baseline, (Constraint{{}, {}, {}, 1, {}}));
}

TEST_F(Experiments, ManyProgramsGetBarsInWhichAllAreShown) {
  std::string programs = R"("p.tasm")";
  for (int i = 0; i < 19; ++i)
    programs += R"(, {"path": "p.tasm", "name": ")" + std::to_string(i) + "\"}";
  const Plan made =
      plan(R"("sweep": {"processors.count": [1, 2]}, "programs": [)" + programs + "]");
  const std::vector<Plot> plots = plan_plots(made.experiment(), columns_of(made.experiment()));
  const auto bars = std::ranges::find(plots, "program", &Plot::x);
  ASSERT_NE(bars, plots.end());
  EXPECT_THAT(bars->across, ElementsAre(1));
}

}  // namespace
}  // namespace tyne::tests::experiment_test
