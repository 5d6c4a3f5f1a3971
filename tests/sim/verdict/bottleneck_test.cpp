// Planted bottlenecks: the verdict names each, and its advice cuts the cycles.
#include "sim/verdict/bottleneck.h"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/samples.h"

namespace tyne::tests::bottleneck_test {
namespace {

using testing::HasSubstr;

Trial nfib(const Settings& settings, int n = 11) {
  return {.file = "nfib.sasl",
          .text = fmt::format("def f n = if n < 2 then 1 else f (n - 1) + f (n - 2) . f {}", n),
          .settings = settings};
}

/// Loops on every processor, each of which reads one word of process 0 again and again.
Trial readers(const Settings& settings) {
  constexpr int loops = 48;
  std::string text = "/0/distl,litv/1,pm/(/0/),sig/(/1/)\n";
  for (int i = 0; i < loops; ++i) {
    text += fmt::format(
        "/1/distl,litv/200,am/(/{0}/1){1}\n/1/sub,unk,pm/(/0/),am/(/{2}/1),am/(/{3}/2)\n"
        "/1/gt,unk,litv/0,am/(/{3}/1)\n/2/tgate,unk,unk,am/(/{0}/1)\n",
        4 * i + 2, i + 1 < loops ? fmt::format(",sig/(/{}/)", 4 * i + 5) : "", 4 * i + 3,
        4 * i + 4);
  }
  return {.text = text, .settings = settings};
}

const Settings wide{"processors.count=16", "active_memory.banks=16", "passive_memory.banks=16"};

/// Gives the verdict, having checked that its advice saves at least a twentieth.
traces::Verdict judge(Trial trial) {
  const Outcome before = run(trial);
  EXPECT_EQ(before.status(), traces::Status::done) << before.message;
  traces::Verdict verdict =
      sim::find_bottleneck(compile(trial), config_with(trial.settings), before.statistics);
  trial.settings = trial.settings + verdict.settings;
  const Outcome after = run(trial);
  EXPECT_LT(after.cycles() * 20, before.cycles() * 19) << to_string(verdict);
  return verdict;
}

TEST(Bottleneck, OneActiveBank) {
  const traces::Verdict verdict = judge(nfib(wide + Settings{"active_memory.banks=1"}));
  EXPECT_EQ(verdict.kind, "bank");
  EXPECT_EQ(verdict.resource, "active_bank[0]");
  EXPECT_EQ(verdict.settings, Settings{"active_memory.banks=4"});
}

TEST(Bottleneck, OneSlowPassiveBankThoughAllProcessorsAreOccupied) {
  const traces::Verdict verdict =
      judge(example("queens.pl", {"passive_memory.banks=1", "passive_memory.interval=4"}));
  EXPECT_EQ(verdict.resource, "passive_bank[0]");
  EXPECT_EQ(verdict.settings, Settings{"passive_memory.banks=4"});
}

TEST(Bottleneck, ABus) {
  const traces::Verdict verdict = judge(nfib(wide + Settings{"network.topology=bus"}));
  EXPECT_EQ(verdict.resource, "bus");
  EXPECT_EQ(verdict.settings, Settings{"network.topology=crossbar"});
}

TEST(Bottleneck, TooFewProcessors) {
  for (const int count : {1, 2, 4}) {
    const traces::Verdict verdict = judge(nfib({fmt::format("processors.count={}", count)}));
    EXPECT_EQ(verdict.kind, "processors");
    EXPECT_EQ(verdict.settings, Settings{fmt::format("processors.count={}", 2 * count)});
  }
}

TEST(Bottleneck, AHotSharedWordWhichMoreBanksDoNotHelp) {
  for (const char* interval : {"1", "4"}) {
    const Trial trial =
        readers({"processors.count=64", "active_memory.banks=64", "ready_queue.ports=16",
                 std::string("passive_memory.interval=") + interval});
    const traces::Verdict verdict = judge(trial);
    EXPECT_EQ(verdict.kind, "hot_address");
    EXPECT_THAT(verdict.text, HasSubstr("(0/0/1) (line "));
    EXPECT_THAT(to_string(verdict), testing::Not(HasSubstr(".banks")));
  }
}

TEST(Bottleneck, AHotCellThatFloodsAMeshForOnePhaseOfTheRun) {
  const traces::Verdict verdict = judge(example(
      "nfib.sasl", {"processors.count=256", "processors.contexts=4", "active_memory.banks=256",
                    "ready_queue.placement=distributed", "network.topology=mesh"}));
  EXPECT_EQ(verdict.kind, "hot_address");
  EXPECT_EQ(verdict.settings, Settings{"cache.words=1024"});
}

/// Thousands of short calls, whose data tokens go to every bank alike.
Trial tree_sum(int leaves, const Settings& settings) {
  return {.file = "sum.delta",
          .text = fmt::format("(letrec ((sum (lambda (lo hi) (if (= lo hi) (* lo lo)"
                              "  (let ((m (/ (+ lo hi) 2))) (+ (sum lo m) (sum (+ m 1) hi)))))))"
                              "  (sum 1 {}))",
                              leaves),
          .settings = settings};
}

TEST(Bottleneck, AMeshThatBlocksItsProcessorsThoughWorkQueuesForThem) {
  Trial trial =
      tree_sum(2000, {"processors.count=64", "processors.contexts=4", "active_memory.banks=64",
                      "ready_queue.ports=64", "network.topology=mesh"});
  const traces::Verdict verdict = judge(trial);
  EXPECT_EQ(verdict.kind, "network");
  EXPECT_EQ(verdict.settings, Settings{"network.width=2"});
}

Trial generated_run(base::Random& random) {
  const auto pick = [&](const std::vector<std::uint64_t>& values) {
    return values[random.below(values.size())];
  };
  const std::uint64_t count = pick({1, 2, 4, 8, 16, 32, 64, 64});
  const auto banks = [&] { return std::max<std::uint64_t>(1, count / pick({1, 1, 1, 2, 4})); };
  const Settings topologies{"crossbar", "bus", "ring", "mesh", "mesh"};
  const Settings machine{
      fmt::format("processors.count={}", count),
      fmt::format("processors.contexts={}", pick({1, 2, 4, 8})),
      fmt::format("active_memory.banks={}", banks()),
      fmt::format("passive_memory.banks={}", banks()),
      fmt::format("active_memory.latency={}", pick({2, 2, 2, 6})),
      fmt::format("ready_queue.ports={}", pick({4, count, count})),
      random.below(3) == 0 ? "ready_queue.placement=distributed" : "ready_queue.placement=shared",
      "network.topology=" + topologies[random.below(topologies.size())],
      fmt::format("network.width={}", pick({1, 1, 1, 2})),
      fmt::format("network.depth={}", pick({4, 4, 2, 16}))};
  Trial queens = example("queens.pl", machine);
  queens.query = "queens(5, Rows)";
  const std::vector all{nfib(machine), tree_sum(400, machine), tree_sum(800, machine), queens};
  return all[random.below(all.size())];
}

/// One run cannot show every limit, so the law allows a few misses.
void expect_advice_helps_and_its_first_setting_does_no_harm(std::uint64_t runs,
                                                            const Settings& model) {
  std::vector<std::string> useless;
  std::vector<std::string> harmful;
  for (std::uint64_t seed = 0; seed < runs; ++seed) {
    base::Random random(seed);
    Trial trial = generated_run(random);
    trial.settings = trial.settings + model;
    const Outcome before = run(trial);
    const traces::Verdict verdict =
        sim::find_bottleneck(compile(trial), config_with(trial.settings), before.statistics);
    const auto time_with = [&](const Settings& more) {
      Trial changed = trial;
      changed.settings = trial.settings + more;
      return traces::ratio(run(changed).cycles(), before.cycles());
    };
    const std::string story = describe(trial) + "\n" + to_string(verdict);
    const double all = time_with(verdict.settings);
    if (all > 0.97) useless.push_back(story);
    if (all > 1.02 || (verdict.settings.size() > 1 && time_with({verdict.settings[0]}) > 1.02))
      harmful.push_back(story);
  }
  EXPECT_THAT(useless, testing::SizeIs(testing::Le(runs / 20)));
  EXPECT_THAT(harmful, testing::SizeIs(testing::Le(runs / 20)));
}

TEST(Bottleneck, OnGeneratedRunsTheAdviceHelps) {
  expect_advice_helps_and_its_first_setting_does_no_harm(60, {});
}

TEST(Bottleneck, OnGeneratedRunsTheAdviceHelpsUnderTheFlitModel) {
  expect_advice_helps_and_its_first_setting_does_no_harm(40, {"network.model=flit"});
}

TEST(Bottleneck, OnGeneratedRunsTheAdviceHelpsOnTiles) {
  expect_advice_helps_and_its_first_setting_does_no_harm(40, {"ready_queue.transport=network"});
}

const Settings local_tiles = wide + Settings{"network.topology=mesh",
                                             "ready_queue.transport=network",
                                             "ready_queue.placement=distributed",
                                             "ready_queue.dealing=local",
                                             "active_memory.mapping=home",
                                             "passive_memory.mapping=home"};

TEST(Bottleneck, WorkThatRunsFarFromItsCells) {
  for (const Settings& settings :
       {Settings{"ready_queue.dealing=in_turn", "active_memory.mapping=hash", "network.model=flit"},
        Settings{"ready_queue.placement=shared"}}) {
    EXPECT_EQ(judge(tree_sum(800, local_tiles + settings)).kind, "locality");
    EXPECT_EQ(judge(nfib(local_tiles + settings, 14)).kind, "locality");
  }
}

TEST(Bottleneck, WorkThatNeverLeavesItsTile) {
  EXPECT_THAT(judge(tree_sum(400, local_tiles)).settings,
              testing::Contains("processes.placement=least_loaded"));
  EXPECT_THAT(judge(nfib(local_tiles)).settings, testing::Contains("ready_queue.stealing=random"));
}

TEST(Bottleneck, BanksThatOverflow) {
  EXPECT_EQ(judge(nfib({"active_memory.bank_cells=50"})).kind, "overflow");
}

TEST(Bottleneck, ATileWhoseProcessorIsNotPipelined) {
  EXPECT_EQ(
      judge(tree_sum(400, {"processors.count=1", "processors.contexts=4", "active_memory.banks=1",
                           "passive_memory.banks=1", "ready_queue.transport=network"}))
          .settings,
      (Settings{"processors.pipelined=true", "network.width=2", "active_memory.ports=2"}));
}

TEST(Bottleneck, NarrowFlits) {
  const traces::Verdict verdict = judge(tree_sum(
      400, wide + Settings{"network.model=flit", "network.topology=mesh", "network.flit_bits=16"}));
  EXPECT_THAT(verdict.settings, testing::Contains("network.flit_bits=32"));
}

TEST(Bottleneck, ASerialProgram) {
  const Trial chain{.file = "sum.sasl",
                    .text = "def f n = if n = 0 then 0 else f (n - 1) . f 100",
                    .settings = wide};
  const traces::Verdict verdict = judge(chain);
  EXPECT_EQ(verdict.kind, "serial");
  EXPECT_THAT(verdict.text, HasSubstr("lack of parallelism"));
  Trial distant = chain;
  distant.settings.emplace_back("network.topology=ring");
  EXPECT_EQ(judge(distant).settings, Settings{"network.topology=crossbar"});
}

TEST(Bottleneck, ASerialProgramIsNoBetterOffOnOneProcessor) {
  EXPECT_EQ(judge(example("squares.lx", {"compile.lx.scheme=control", "processors.count=1"})).kind,
            "serial");
}

TEST(Bottleneck, TheLoopBoundOrTheControlScheme) {
  EXPECT_EQ(judge(example("primes.lx", wide)).settings, Settings{"compile.lx.loop_bound=32"});
  EXPECT_EQ(judge(example("primes.lx", {"compile.lx.scheme=control"})).settings,
            Settings{"compile.lx.scheme=data"});
}

TEST(Bottleneck, TheCollector) {
  EXPECT_EQ(judge(nfib(wide + Settings{"collection.start=1", "collection.growth=110"})).kind,
            "collection");
}

TEST(Bottleneck, TheReadyQueuesPorts) {
  const traces::Verdict verdict =
      judge(nfib({"processors.count=64", "active_memory.banks=64", "ready_queue.ports=1"}, 13));
  EXPECT_EQ(verdict.settings, Settings{"ready_queue.ports=4"});
}

TEST(Bottleneck, BuffersTooShallowForALongLink) {
  EXPECT_EQ(judge(nfib({"processors.count=16", "processors.contexts=8", "network.latency=12",
                        "token_queue.depth=1", "active_memory.request_depth=1"}))
                .kind,
            "buffers");
}

}  // namespace
}  // namespace tyne::tests::bottleneck_test
