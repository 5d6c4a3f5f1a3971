// Variant stores against a plain model in which a fork copies everything, and what the verifier
// asks of a program that forks.
#include <gmock/gmock.h>

#include <map>

#include "isa/memory/collection.h"
#include "isa/stores/counters.h"
#include "tests/support/harness.h"
#include "tests/support/seeds.h"

namespace tyne::tests::stores_test {
namespace {

using isa::Operation;
using isa::StoreId;
using isa::Word;
using testing::HasSubstr;

class Forest {
 public:
  StoreId fork(StoreId parent) {
    const auto child = static_cast<StoreId>(objects_.allocate());
    tree_.add(child, parent);
    return child;
  }
  Word ask(Operation operation, StoreId store, std::uint32_t location, Word word = {}) {
    return memory.serve({operation, store, {isa::main_process, isa::Location{location}}, word});
  }
  void collect(const std::vector<StoreId>& live) {
    isa::Reachability graph = collection_.new_graph();
    for (const StoreId store : live) graph.add_root(record_of(store));
    collection_.collect({{}, {&memory}, {&objects_}, &tree_, &restart_}, std::move(graph), 0);
  }
  std::uint64_t steps_to_read(StoreId store, std::uint32_t location) {
    const std::uint64_t before = memory.versions().steps();
    ask(Operation::read, store, location);
    return memory.versions().steps() - before;
  }

 private:
  isa::Program program_ = compile({.text = "/0/print,litv/1"});
  isa::StoreTree tree_;
  isa::logic::Restart restart_;
  isa::ProcessPool objects_ = isa::ProcessPool::of_objects(0, 1);
  isa::Counts counts_{{program_, false}};
  isa::Collection collection_{program_, {}, counts_};

 public:
  isa::PassiveStore memory{tree_};
};

class StoresProperty : public SeededTest {};

TEST_P(StoresProperty, EveryBranchReadsWhatACopyWouldHoldWhateverIsCollected) {
  for_each_seed([](std::uint64_t seed) {
    constexpr std::uint32_t locations = 6;
    base::Random random(seed);
    Forest forest;
    std::vector<StoreId> leaves{forest.fork(isa::root_store)};
    std::map<StoreId, std::vector<Word>> copies{{leaves[0], std::vector(locations, Word::unk())}};
    for (std::int64_t step = 0; step < 400; ++step) {
      std::swap(leaves[random.below(leaves.size())], leaves.back());
      const StoreId store = leaves.back();
      const auto location = static_cast<std::uint32_t>(random.below(locations));
      const std::uint64_t action = random.below(20);
      if (action < 8) {
        forest.ask(Operation::write, store, location,
                   copies[store][location] = Word::integer(step));
      } else if (action < 16) {
        if (leaves.size() > 1 || action >= 12) leaves.pop_back();
        for (std::uint64_t i = 12; i <= action; i += 2)
          copies[leaves.emplace_back(forest.fork(store))] = copies[store];
      } else if (action == 16) {
        forest.collect(leaves);
      }
      for (const StoreId leaf : leaves)
        ASSERT_EQ(forest.ask(Operation::read, leaf, location), copies[leaf][location]) << seed;
    }
    forest.collect({leaves[0]});
    EXPECT_EQ(forest.memory.words(),
              locations - std::ranges::count(copies[leaves[0]], Word::unk()));
  });
}

INSTANTIATE_TEST_SUITE_P(Shard, StoresProperty, SeededTest::shards());

TEST(Stores, ASearchIsAsLongAsTheFewerOfTheNewerVersionsAndTheAncestors) {
  Forest forest;
  const StoreId top = forest.fork(isa::root_store);
  forest.ask(Operation::write, top, 0, Word::integer(1));
  EXPECT_EQ(forest.steps_to_read(top, 0), 0U);
  StoreId deep = top;
  for (int i = 0; i < 10; ++i) deep = forest.fork(deep);
  EXPECT_EQ(forest.steps_to_read(deep, 0), 1U);
  EXPECT_EQ(forest.steps_to_read(deep, 1), 0U);
  for (std::uint64_t cousins = 1; cousins < 20; ++cousins) {
    forest.ask(Operation::write, forest.fork(top), 0, Word::integer(2));
    EXPECT_EQ(forest.steps_to_read(deep, 0), std::min<std::uint64_t>(cousins + 1, 10));
  }
}

TEST(Stores, EachStepOfASearchCostsItsLatencyWhenNothingElseRuns) {
  // One branch at a time, so each step is on the critical path.
  Trial trial{.file = "t.pl",
              .text = "p(N) :- N < 1, !. p(N) :- M is N - 1, p(M), N > 0.",
              .query = "p(20)"};
  const auto with = [&](const std::string& latency) {
    trial.settings = {"compile.prolog.bindings=variant",
                      "passive_memory.search_latency=" + latency};
    return run(trial);
  };
  const Outcome free = with("0");
  const std::uint64_t steps = counted(free.statistics, "stores.search_steps");
  EXPECT_GT(steps, 0U);
  EXPECT_EQ(with("3").cycles(), free.cycles() + 3 * steps);
}

TEST(Stores, ALongLoopAndAWideFailingSearchOfPrologRunInBoundedMemory) {
  for (const std::string query :
       {"loop(30000)", "between(1, 100, _A), between(1, 300, _B), _A + _B < 0"}) {
    const Outcome outcome =
        run({.file = "t.pl",
             .text = "loop(N) :- N > 0, !, M is N - 1, loop(M). loop(_) :- fail.",
             .settings = {"compile.prolog.bindings=variant", "passive_memory.words=5000"},
             .engine = sim::EngineKind::functional,
             .query = query});
    EXPECT_EQ(outcome.output + outcome.message, "false\n");
    EXPECT_GE(counted(outcome.statistics, "stores.made"), 30'000U);
  }
}

TEST(Stores, AProgramThatNeverForksHasNone) {
  EXPECT_FALSE(run({.file = "t.pl", .text = "p(1). p(2).", .query = "p(X)"})
                   .statistics.counts.has(isa::counters::versions));
}

TEST(Stores, TheVerifierRefusesWhatCouldNotBeCounted) {
  const std::string search = "/0/search,prop/(/1/)\n";
  const std::string logic =
      "0\n/0/store,litv/0,litv/[]\n/1/reply,pm/(/5/),pm/(/6/),pm/(/7/)\n/1/endc\n";
  const std::vector<std::pair<std::string, std::string>> cases{
      {"/0/idle", "only a bank can make an idle"},
      {"/0/halt,prop/(/1/)\ndr/0/narrow,litv/1,litv/1",
       "narrow needs a program that starts with search"},
      {search + "dr/0/get,litv/0,litv/0", "get is only for the graph of a logic listing"},
      {search + "dr/0/print,litv/1", "print cannot stand in a graph that forks"},
      {search + "dr/1/add,unk,litv/1", "add needs the flags dr, a count of 0"},
      {search + "dr/0/I,prop/(/0/)", "the prop addresses of nodes"},
      {logic, "store names a node that is not in the .graph"},
      {logic + ".graph", ".graph must start the last procedure"},
      {logic + "#\n.graph\ndr/0/I\n#", "no procedure can follow the .graph"},
      {"0\n/0/resume,litv/1,litv/1\n/1/endc", "reply follows each store and resume"}};
  for (const auto& entry : cases)
    EXPECT_THAT(error_of([&] { compile({.text = entry.first}); }), HasSubstr(entry.second));
}

}  // namespace
}  // namespace tyne::tests::stores_test
