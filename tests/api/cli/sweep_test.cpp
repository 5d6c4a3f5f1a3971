// tyne sweep, as a user runs it.
#include <gmock/gmock.h>

#include <cmath>
#include <csignal>
#include <nlohmann/json.hpp>

#include "base/text.h"
#include "tests/support/csv.h"
#include "tests/support/shell.h"

namespace tyne::tests::sweep_test {
namespace {

using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

class Sweep : public testing::Test {
 protected:
  Sweep() {
    scratch.write("f.sasl", "def f n = if n < 2 then 1 else f (n - 1) + f (n - 2) . f 7");
    scratch.write("endless.tasm", "/0/dist,litv/1,sig/(/1/)\n/1/dist,litv/1,sig/(/1/)");
  }
  Exit sh(const std::string& line) { return shell(scratch, line); }
  Exit sweep(const std::string& experiment, const std::string& options = "") {
    scratch.write("e.json", experiment);
    return sh("tyne sweep e.json -o out " + options);
  }
  Csv results(const std::string& folder = "out") {
    return Csv(scratch.read(folder + "/results.csv"));
  }

  /// Two quick points, and then two that run until they are stopped.
  static constexpr const char* stalling =
      R"({"programs": ["f.sasl", "endless.tasm"], "sweep": {"seed": [1, 2]}, "plots": []})";
  /// Starts that sweep as $sweep, and waits until its only child is an endless point.
  static constexpr const char* start_stalling =
      "tyne sweep e.json -o out -j 1 2>log & sweep=$!\n"
      "until [ \"$(ls out/points 2>/dev/null | wc -l)\" = 2 ] && sleep 0.3 && point=$(pgrep -P "
      "$sweep); do sleep 0.05; done\n";

  Scratch scratch;
};

TEST_F(Sweep, EachRowIsWhatRunGivesAndSpeedUpFollowsFromTheBaseline) {
  const Exit exit =
      sweep(R"({"config": "small", "programs": ["f.sasl"], "baseline": {"processors.count": 2},
      "figures": {"made": "graph.cells_made", "queued": "resources.active_bank[1].tokens.requests"},
      "sweep": {"processors.count": [1, 2, 8], "network.topology": ["bus", "mesh"]}})");
  ASSERT_EQ(exit.status, 0) << exit.err;
  EXPECT_EQ(exit.out, "");
  const Csv csv = results();
  EXPECT_THAT(csv.column("processors.count"), ElementsAre("1", "1", "2", "2", "8", "8"));
  for (std::size_t row = 0; row < csv.rows(); ++row) {
    sh("tyne run f.sasl -c small --stats s.json --set processors.count=" +
       csv.text(row, "processors.count") +
       " --set network.topology=" + csv.text(row, "network.topology"));
    nlohmann::json alone = nlohmann::json::parse(scratch.read("s.json"));
    nlohmann::json record =
        nlohmann::json::parse(scratch.read("out/points/" + csv.text(row, "point") + ".json"));
    EXPECT_EQ(csv.number(row, "cycles"), alone["cycles"]);
    EXPECT_EQ(csv.number(row, "made"), alone["graph"]["cells_made"]);
    EXPECT_GT(csv.number(row, "queued"), 0U);
    alone["host"] = record["statistics"]["host"];
    EXPECT_EQ(record["statistics"], alone);
    EXPECT_EQ(record["program"]["sha256"], sh("sha256sum f.sasl").out.substr(0, 64));
    const double speedup = csv.real(2 + row % 2, "cycles") / csv.real(row, "cycles");
    EXPECT_NEAR(csv.real(row, "speedup"), speedup, 1e-8);
    EXPECT_NEAR(csv.real(row, "efficiency"), speedup * 2 / csv.real(row, "processors.count"), 1e-8);
  }
  for (const char* file : {"speedup.gp", "speedup.dat", "speedup.svg", "speedup.pdf",
                           "processor-time.pdf", "map.svg"}) {
    EXPECT_NE(scratch.read(std::string("out/plots/") + file), "") << file;
  }
  EXPECT_THAT(scratch.read("out/report.html"), HasSubstr("processors.count (processors)</text>"));
}

TEST_F(Sweep, AnAxisOfConfigurationsStartsEachPointFromItsOwnAndTheOtherKeysOverrideIt) {
  scratch.write("machines/slow one.json", R"({"extends": "small", "network.latency": 5})");
  const Exit exit = sweep(R"({"programs": ["f.sasl"], "set": {"active_memory.latency": 3},
      "sweep": {"processors.count": [2], "config": ["thesis", "machines/slow one.json"]},
      "baseline": {"config": "thesis"}, "plots": [{"kind": "bars", "x": "config", "y": "cycles"}]})",
                          "--set console.latency=9");
  ASSERT_EQ(exit.status, 0) << exit.err;
  const Csv csv = results();
  EXPECT_THAT(csv.column("config"), ElementsAre("thesis", "machines/slow one.json"));
  for (std::size_t row = 0; row < csv.rows(); ++row) {
    sh("tyne run f.sasl --stats s.json --set processors.count=2 --set active_memory.latency=3 "
       "--set console.latency=9 -c '" +
       csv.text(row, "config") + "'");
    EXPECT_EQ(csv.number(row, "cycles"), nlohmann::json::parse(scratch.read("s.json"))["cycles"]);
  }
  EXPECT_THAT(scratch.read("out/plots/cycles.svg"), HasSubstr(">slow one<"));
  EXPECT_THAT(scratch.read("out/report.html"), HasSubstr("configuration thesis that"));
}

TEST_F(Sweep, AnAxisOfConfigurationsRefusesAnotherConfigurationAndOneThatIsMissing) {
  const std::string swept = R"("programs": ["f.sasl"], "sweep": {"config": ["small", "tiled"]}})";
  EXPECT_THAT(sweep("{" + swept, "-c large").err, HasSubstr("-c: the experiment sweeps config"));
  EXPECT_THAT(sweep(R"({"config": "large", )" + swept).err, HasSubstr("both set and swept"));
  EXPECT_THAT(sweep(R"({"programs": ["f.sasl"], "sweep": {"config": ["smal"]}})").err,
              HasSubstr("e.json:1:47: error: there is no configuration file"));
}

TEST_F(Sweep, ConfigurationsThatCountDifferentPartsOfARunGetAWarning) {
  scratch.write("late.json", R"({"measure.skip": 5})");
  const std::string swept =
      R"("programs": ["f.sasl"], "sweep": {"config": ["small", "late.json"]}})";
  EXPECT_THAT(sweep("{" + swept, "--dry-run").err,
              HasSubstr("'late.json' and 'small' differ in measure.skip"));
  EXPECT_THAT(sweep(R"({"set": {"measure.skip": 9}, )" + swept, "--dry-run").err,
              Not(HasSubstr("warning")));
}

TEST_F(Sweep, ALongTableOfMeansIsCutAndSaysSo) {
  const Exit exit = sweep(R"({"programs": ["f.sasl"], "set": {"noise.cycles": 9}, "plots": [],
      "sweep": {"processors.count, active_memory.banks": {"from": 1, "to": 26}, "seed": [1, 2]}})");
  EXPECT_THAT(
      exit.err,
      HasSubstr("\n  and 2 more rows, in the report\nSpeed-up is against processors.count=1"));
  EXPECT_THAT(exit.err, testing::ContainsRegex("\nprocessors.count +cycles "));
}

TEST_F(Sweep, SeedsGiveAMeanAndASampleDeviation) {
  ASSERT_EQ(sweep(R"({"programs": ["f.sasl"], "set": {"ready_queue.policy": "random"},
                      "sweep": {"seed": [1, 2], "processors.count": [2, 3]}})")
                .status,
            0);
  const Csv csv = results();
  const double a = csv.real(0, "cycles");
  const double b = csv.real(2, "cycles");
  ASSERT_NE(a, b);
  EXPECT_EQ(csv.real(2, "cycles_mean"), (a + b) / 2);
  EXPECT_NEAR(csv.real(0, "cycles_sd"), std::abs(a - b) / std::sqrt(2), 1e-6);
  EXPECT_THAT(scratch.read("out/plots/cycles.gp"), HasSubstr("yerrorbars"));
  EXPECT_THAT(scratch.read("out/report.html"), Not(HasSubstr("changed nothing")));
}

TEST_F(Sweep, OneProgramsMeansOverTheSeedsAreShownAtTheEnd) {
  const std::string experiment = R"({"programs": ["f.sasl"], "set": {"noise.cycles": 9},
      "sweep": {"network.topology": ["bus"], "seed": [1, 2, 3]}, "plots": []})";
  const Exit exit = sweep(experiment);
  const auto mean = static_cast<std::uint64_t>(std::round(results().real(0, "cycles_mean")));
  EXPECT_THAT(exit.err, testing::ContainsRegex("\n  bus +" + base::grouped(mean) + " ± "));
  EXPECT_EQ(sweep(experiment, "--quiet").err, "");
}

TEST_F(Sweep, SeedsThatChangeNothingGiveAWarningAndNoDeviation) {
  const Exit exit = sweep(R"({"programs": ["f.sasl"], "figures": {"s": "config.seed"},
                              "sweep": {"seed": [1, 2, 3], "processors.count": [2, 3]}})",
                          "-q");
  EXPECT_EQ(exit.status, 0);
  EXPECT_THAT(exit.err, HasSubstr("warning: sweeping seed changed nothing: "));
  EXPECT_THAT(exit.err, Not(HasSubstr("processors.count")));
  EXPECT_THAT(results().column("cycles_sd"), Each(""));
  EXPECT_THAT(results().column("speedup_sd"), Each(""));
  EXPECT_EQ(results().column("cycles_mean"), results().column("cycles"));
  EXPECT_THAT(scratch.read("out/plots/speedup.gp"), Not(HasSubstr("yerror")));
  EXPECT_THAT(scratch.read("out/report.html"), HasSubstr("sweeping seed changed nothing"));
  EXPECT_THAT(scratch.read("out/report.html"), Not(HasSubstr("cycles_sd")));
}

TEST_F(Sweep, AnAxisThatChangesNothingInSomeCasesIsNamedWithThem) {
  const Exit exit = sweep(R"({"programs": ["f.sasl", "examples/squares.lx"], "plots": [], "sweep": {
      "compile.sasl.combinators": ["ski", "turner"], "limits.cycles": [1e8, 1e9],
      "ready_queue.policy": ["fifo", "random"], "seed": [1, 2, 3]}, "set": {"processors.count": 2}})");
  EXPECT_THAT(exit.err, HasSubstr("combinators changed nothing for examples/squares.lx: "));
  EXPECT_THAT(exit.err, HasSubstr("sweeping limits.cycles changed nothing: "));
  EXPECT_THAT(exit.err, HasSubstr("sweeping seed changed nothing in 8 of 16 cases: "));
  EXPECT_THAT(exit.err, Not(HasSubstr("sweeping ready_queue.policy")));
  EXPECT_EQ(results().text(0, "cycles_sd"), "");
  EXPECT_GT(results().real(3, "cycles_sd"), 0);
}

TEST_F(Sweep, BarsAreGroupedByXAndColouredByTheOtherAxes) {
  sweep(R"({"programs": ["f.sasl"], "set": {"processors.count": 4},
      "sweep": {"network.topology": ["bus", "mesh", "ring"], "ready_queue.policy": ["fifo", "lifo"]},
      "plots": [{"kind": "bars", "x": "network.topology", "y": "cycles", "name": "b"}]})");
  const std::vector<std::string> cycles = results().column("cycles");
  EXPECT_THAT(
      scratch.read("out/plots/b.dat"),
      testing::EndsWith("\tfifo\tlifo #\n0\t" + cycles[0] + "\t" + cycles[1] + "\n1\t" + cycles[2] +
                        "\t" + cycles[3] + "\n2\t" + cycles[4] + "\t" + cycles[5] + "\n"));
  for (const char* part :
       {">bus<", ">ring<", ">fifo<", ">lifo<", "(  0, 114, 178)", "(230, 159,   0)"})
    EXPECT_THAT(scratch.read("out/plots/b.svg"), HasSubstr(part));
}

TEST_F(Sweep, ASchedulersSignalStopsTheSweepOrThePointThatGetsIt) {
  scratch.write("e.json", stalling);
  const Exit exit =
      sh(std::string(start_stalling) +
         "kill -XCPU $point; until [ $(ls out/points | wc -l) = 3 ]; do sleep 0.05; done\n"
         "kill -USR1 $sweep; wait $sweep");
  EXPECT_EQ(exit.status, 128 + SIGUSR1);
  EXPECT_THAT(scratch.read("log"), HasSubstr("the finished points are kept"));
  EXPECT_THAT(sh("tyne sweep e.json -o out --collect").err,
              HasSubstr("limit of its processor time"));
}

TEST_F(Sweep, APointThatOutgrowsItsShareOfMemoryRunsAgainWithMore) {
  scratch.write("deep.sasl", "def f n = if n = 0 then 0 else 1 + f (n - 1) . f 100000");
  scratch.write("e.json", R"({"programs": ["deep.sasl"], "engine": "functional", "plots": [],
                              "sweep": {"seed": [1, 2]}})");
  // Sharing 20 MB, each is stopped; alone, it may go beyond that into the slack for stacks.
  EXPECT_EQ(sh("ulimit -m 20000; tyne sweep e.json -o out -j 2").status, 0);
  EXPECT_THAT(results().column("status"), ElementsAre("done", "done"));
}

TEST_F(Sweep, PointsThatRunTogetherShareTheMemory) {
#ifdef TYNE_SANITIZED
  GTEST_SKIP() << "a sanitized build sets no limit on its data";
#endif
  scratch.write("e.json", R"({"programs": ["endless.tasm"], "sweep": {"seed": [1, 2, 3, 4]}})");
  const Exit exit = sh(R"sh(
    ulimit -m 400000; tyne sweep e.json -o out -j 4 & sweep=$!
    data() { awk '/data size/ { print $4 }' /proc/$1/limits; }
    until point=$(pgrep -o -P $sweep); do sleep 0.05; done
    for i in $(seq 200); do [ $(data $point) = $(data $sweep) ] || break; sleep 0.05; done
    echo $((($(data $sweep) - $(data $point)) / 1024)); kill $sweep; wait)sh");
  EXPECT_EQ(exit.out, "300000\n");
}

TEST_F(Sweep, OneBadPointStopsItBeforeAnythingRunsAndADryRunWritesNothing) {
  EXPECT_EQ(sweep(R"({"programs": ["f.sasl"], "sweep": {"processors.count": [1, 0]}})").status, 2);
  EXPECT_EQ(sweep(stalling, "--dry-run").out,
            "f.sasl seed=1\nf.sasl seed=2\nendless.tasm seed=1\nendless.tasm seed=2\n");
  EXPECT_NE(sh("test -e out").status, 0);
}

TEST_F(Sweep, AFailingPointIsARowAndTheRestGoOn) {
  scratch.write("bad.sasl", "1 / 0");
  const std::string experiment =
      R"({"programs": ["bad.sasl", "endless.tasm", {"path": "f.sasl", "set": {"limits.cycles": 9}, "name": "cut"}, "f.sasl"], "timeout": )";
  const Exit exit = sweep(experiment + "0.2}");
  EXPECT_EQ(exit.status, 1);
  EXPECT_THAT(exit.err, HasSubstr("bad.sasl: fault: bad.sasl:1:3: error: division by zero"));
  EXPECT_THAT(results().column("status"), ElementsAre("fault", "timeout", "limit", "done"));
  EXPECT_THAT(results().column("speedup"), ElementsAre("", "", "", "1"));
  EXPECT_THAT(sweep(experiment + "0.1}").err, HasSubstr("of which 0 to run"));
  EXPECT_THAT(sweep(experiment + "0.3}").err, HasSubstr("of which 1 to run"));
}

TEST_F(Sweep, APointThatIsKilledIsARowAndIsTriedAgain) {
  scratch.write("e.json", stalling);
  const Exit exit =
      sh(std::string(start_stalling) +
         "while pgrep -P $sweep >/dev/null; do pkill -9 -P $sweep; sleep 0.2; done; wait $sweep");
  EXPECT_EQ(exit.status, 1);
  EXPECT_THAT(results().column("status"), ElementsAre("done", "done", "killed", "killed"));
  EXPECT_THAT(sh("tyne sweep e.json -o out --dry-run").err, HasSubstr("of which 2 to run"));
}

TEST_F(Sweep, AfterAKillNoPointRunsOnAndOnlyWhatIsMissingRuns) {
  scratch.write("e.json", stalling);
  ASSERT_EQ(sh(std::string(start_stalling) +
               "kill -9 $sweep\n"
               "for i in $(seq 100); do ps -o stat= -p $point | grep -q '^[^Z]' || exit 0; sleep "
               "0.05; done; kill -9 $point; exit 1")
                .status,
            0);
  const std::string kept = sh("cat out/points/*").out;
  scratch.write("endless.tasm", "/0/print,litv/1");
  EXPECT_THAT(sh("tyne sweep e.json -o out").err, HasSubstr("4 points, of which 2 to run"));
  EXPECT_THAT(sh("cat $(grep -l f.sasl out/points/*)").out, kept);
  sh("tyne sweep e.json -o fresh");
  EXPECT_EQ(scratch.read("out/results.csv"), scratch.read("fresh/results.csv"));
}

TEST_F(Sweep, AChangedProgramOrADamagedRecordRunsAgainAndNothingElseDoes) {
  const std::string experiment =
      R"({"programs": ["f.sasl", "examples/squares.lx"], "sweep": {"seed": [1, 2]}, "plots": []})";
  sweep(experiment);
  const Csv before = results();
  EXPECT_THAT(sweep(experiment).err, HasSubstr("of which 0 to run"));
  scratch.write("f.sasl", "1 + 2");
  EXPECT_THAT(sweep(experiment).err, HasSubstr("of which 2 to run"));
  EXPECT_LT(results().number(0, "cycles"), before.number(0, "cycles"));
  const std::string record = "out/points/" + before.text(3, "point") + ".json";
  scratch.write(record, scratch.read(record).substr(0, 2000));
  EXPECT_THAT(sweep(experiment).err, HasSubstr("of which 1 to run"));
  EXPECT_EQ(results().text(3, "cycles"), before.text(3, "cycles"));
  EXPECT_THAT(sweep(experiment, "--force").err, HasSubstr("of which 4 to run"));
  EXPECT_NE(sh("test -e out/earlier").status, 0);
}

TEST_F(Sweep, ARecordOrAManifestThatIsNestedBeyondReasonCountsAsDamaged) {
  const std::string experiment =
      R"({"programs": [{"path": "f.sasl", "name": "\"[["}], "plots": []})";
  sweep(experiment);
  EXPECT_THAT(sweep(experiment).err, HasSubstr("of which 0 to run"));
  const std::string deep = std::string(300'000, '[') + std::string(300'000, ']');
  const std::string name = "out/points/" + results().text(0, "point") + ".json";
  scratch.write(name, R"({"deep": )" + deep + "," + scratch.read(name).substr(1));
  scratch.write("out/manifest.json",
                R"({"experiment": "e.json", "files": {}, "format": )" + deep + "}");
  const Exit exit = sweep(experiment);
  EXPECT_EQ(exit.status, 0);
  EXPECT_THAT(exit.err, HasSubstr("of which 1 to run"));
}

TEST_F(Sweep, ASecondSweepIsTurnedAwayWhileTheFirstIsAtWork) {
  scratch.write("e.json", stalling);
  const Exit exit = sh(std::string(start_stalling) +
                       "tyne sweep e.json -o out; echo $?; kill $sweep; wait $sweep; echo $?");
  EXPECT_EQ(exit.out, "2\n143\n");
  EXPECT_THAT(exit.err, HasSubstr("another sweep is at work in out"));
  EXPECT_EQ(sh("tyne sweep e.json -o out --collect").status, 1);
  EXPECT_THAT(results().column("status"), ElementsAre("done", "done", "missing", "missing"));
}

TEST_F(Sweep, AnotherExperimentsResultsAndTheUsersEditsAreKept) {
  const std::string experiment =
      R"({"programs": ["f.sasl"], "sweep": {"processors.count": [1, 2]}})";
  sweep(experiment);
  sh("echo '!touch ran' >>out/plots/speedup.gp; echo mine >>out/results.csv");
  EXPECT_THAT(sweep(experiment).err, HasSubstr("speedup.gp was edited"));
  sweep(experiment);
  EXPECT_THAT(scratch.read("out/plots/speedup.gp"), HasSubstr("!touch ran"));
  EXPECT_THAT(scratch.read("out/earlier/1/results.csv"), HasSubstr("mine"));
  EXPECT_NE(sh("test -e out/plots/ran").status, 0);
  const std::string first = scratch.read("out/results.csv");
  scratch.write("other.json", R"({"programs": ["f.sasl"], "sweep": {"processors.count": [2, 3]}})");
  EXPECT_THAT(sh("tyne sweep other.json -o out").err, HasSubstr("of which 1 to run"));
  EXPECT_THAT(results().column("processors.count"), ElementsAre("2", "3"));
  EXPECT_EQ(scratch.read("out/earlier/2/results.csv"), first);
}

TEST_F(Sweep, ADeterminateProgramMustGiveOneAnswerThoughPrologsMayComeInAnyOrder) {
  scratch.write("race.tasm", "/0/print,litv/1\n/0/print,litv/2");
  scratch.write("m.pl", "p(1). p(2). p(3). ?- p(X).");
  const std::string rest =
      R"(], "set": {"processors.count": 1}, "sweep": {"ready_queue.policy": ["fifo", "lifo", "adaptive"]}, "plots": []})";
  const Exit exit = sweep(R"({"programs": ["race.tasm")" + rest);
  EXPECT_EQ(exit.status, 1);
  EXPECT_THAT(exit.err, HasSubstr("ready_queue.policy=lifo: a different answer"));
  EXPECT_THAT(results().column("answer"), ElementsAre("same", "different", "same"));
  EXPECT_EQ(sweep(R"({"programs": ["m.pl")" + rest).status, 0);
  EXPECT_THAT(results().column("answer"), Each("same"));
  EXPECT_EQ(
      sweep(
          R"({"programs": [{"path": "race.tasm", "determinate": false}, {"path": "m.pl", "count": 1})" +
          rest)
          .status,
      0);
  EXPECT_THAT(results().column("answer"), Each(""));
}

/// An experiment whose folder, file and program have awkward names; `$e` is its path.
std::string write_awkward(const Scratch& scratch, const std::string& programs) {
  scratch.write("my \"own\" dir/=it's, `touch owned` <b>%j.sasl", scratch.read("f.sasl"));
  scratch.write("my \"own\" dir/e $1's.json",
                R"({"programs": ["=it's, `touch owned` <b>%j.sasl")" + programs +
                    R"(], "sweep": {"processors.count": [1, 2, 3, 4]}})");
  return "e=$(echo my*/*.json); o='o \"u\" t'\\''s %A `touch owned`'\n";
}

TEST_F(Sweep, SpacesQuotesAndMarkupInNamesStayText) {
  const Exit exit = sh(write_awkward(scratch, R"(, "../f.sasl")") +
                       R"(tyne sweep "$e" -o "$o" && ln -s "$o" out)");
  ASSERT_EQ(exit.status, 0) << exit.err;
  EXPECT_THAT(exit.err, Not(HasSubstr("warning")));
  EXPECT_EQ(results().text(0, "program"), "'=it's, `touch owned` <b>%j.sasl");
  EXPECT_THAT(scratch.read("out/plots/speedup.svg"),
              HasSubstr("=it's, `touch owned` &lt;b>%j.sasl"));
  EXPECT_THAT(scratch.read("out/report.html"), Not(HasSubstr("<b>%j")));
  EXPECT_EQ(sh("find . -name owned").out, "");
}

TEST_F(Sweep, WithoutSlurmOrRoomItSaysSo) {
  scratch.write("e.json", R"({"programs": ["f.sasl"]})");
  const Exit alone = sh("PATH=/nowhere ./tyne sweep e.json -o out --slurm");
  EXPECT_EQ(alone.status, 2);
  EXPECT_THAT(alone.err, HasSubstr("--slurm needs Slurm's"));
  const Exit full = sh("ulimit -f 1; tyne sweep e.json -o out");
  EXPECT_EQ(full.status, 2);
  EXPECT_THAT(full.err, HasSubstr("File too large"));
  EXPECT_EQ(sh("ls -A out/points").out, "");
}

TEST_F(Sweep, OnSlurmACancelledTaskIsARowAndInTheEndTheResultsAreTheSameByteForByte) {
  if (sh("PATH=$PATH:/usr/sbin; command -v slurmd").status != 0)
    GTEST_SKIP() << ".ci/run installs Slurm";
  scratch.write("slow.sasl", "def f n = if n < 2 then 1 else f (n - 1) + f (n - 2) . f 21");
  scratch.write("script", write_awkward(scratch, R"(, "../slow.sasl")") + R"sh(
    set -x
    ln -s "$o" out
    tyne sweep "$e" -o "$o" --slurm --no-wait --partition other --time 7 --account lab -j 1 || exit
    until task=$(squeue -h -r -t R -o '%F_%K' | grep '^[0-9]*_1$' | grep -v '^1_'); do sleep 0.05; done
    squeue -h -j "$task" -o '%P %l %a' >options
    scancel "$task"
    tyne sweep "$e" -o "$o" --collect -q 2>/dev/null; cp out/results.csv early.csv
    while [ -n "$(squeue -h)" ]; do sleep 0.2; done
    tyne sweep "$e" -o "$o" --collect 2>collected; cp out/results.csv cancelled.csv
    tyne sweep "$e" -o "$o" --slurm --partition nowhere 2>refused
    tyne sweep "$e" -o "$o" --slurm --no-wait --sbatch=--begin=now+2
    tyne sweep "$e" -o "$o" --slurm 2>waited || exit
    tyne sweep "$e" -o here
  )sh");
  const Exit exit = sh("timeout 110 " TYNE_ROOT "/tests/tools/one_node_slurm sh script");
  ASSERT_EQ(exit.status, 0) << exit.err;
  EXPECT_THAT(exit.err,
              testing::ContainsRegex("Submitted 8 points as job [0-9]+, [0-9]+, [0-9]+\n"));
  EXPECT_EQ(scratch.read("options"), "other 7:00 lab\n");
  EXPECT_THAT(Csv(scratch.read("early.csv")).column("status"), testing::Contains("missing"));
  EXPECT_THAT(Csv(scratch.read("cancelled.csv")).column("status"),
              ElementsAre("done", "done", "done", "done", "killed", "done", "done", "done"));
  EXPECT_THAT(scratch.read("collected"), HasSubstr("see slurm/2/1.log"));
  EXPECT_THAT(scratch.read("refused"), HasSubstr("sbatch failed"));
  EXPECT_THAT(scratch.read("waited"), Not(HasSubstr("Submitted")));
  EXPECT_THAT(results().column("status"), Each("done"));
  EXPECT_EQ(scratch.read("out/results.csv"), scratch.read("here/results.csv"));
  EXPECT_EQ(sh("find . -name owned").out, "");
}

}  // namespace
}  // namespace tyne::tests::sweep_test
