// Energy and time, against sums made on paper from docs/energy.md.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include "base/text.h"
#include "tests/support/samples.h"

namespace tyne::tests::energy_test {
namespace {

using traces::Consumer;

double energy(const Outcome& outcome, Consumer part) {
  return outcome.timing().energy[base::raw(part)];
}

/// One key is 1 picojoule, and all the others nothing.
Settings only(const std::string& priced) {
  Settings settings;
  for (const auto& [name, key] : base::declared_keys()) {
    if (name.starts_with("energy."))
      settings.push_back(key.name + (key.name == "energy." + priced ? "=1" : "=0"));
  }
  return settings;
}

TEST(Energy, OfTheWorkedExample) {
  const Outcome outcome = run({.text = "/0/add,litv/1,litv/2,am/(/1/1)\n/1/print,unk",
                               .settings = {"processors.count=1", "clock.nanoseconds=2.5"}});
  EXPECT_DOUBLE_EQ(energy(outcome, Consumer::processors), 2 * (10 + 0.1));
  EXPECT_DOUBLE_EQ(energy(outcome, Consumer::ready_queues), 2 * 20);
  EXPECT_DOUBLE_EQ(energy(outcome, Consumer::active_memory), 100);
  EXPECT_DOUBLE_EQ(energy(outcome, Consumer::passive_memory), 0);
  // A processor, eight banks and four nodes.
  EXPECT_DOUBLE_EQ(energy(outcome, Consumer::leakage), 14 * 13 * 0.5);
  EXPECT_DOUBLE_EQ(outcome.timing().nanoseconds, 14 * 2.5);
}

TEST(Energy, APacketPaysForItsFlitsAtEachRouterAndLink) {
  // The cells are on node 0, and the second of two processors on node 2 of a ring of four. So half
  // of the tokens go over two links and through three routers, and the rest through one router. A
  // token's 152 bits take three flits of 64.
  const auto total = [](const std::string& key) {
    return run({.text = chains(1, 100),
                .settings = only(key) + Settings{"processors.count=2", "active_memory.mapping=home",
                                                 "network.topology=ring", "network.model=flit",
                                                 "network.flit_bits=64"}})
        .timing()
        .total_energy();
  };
  EXPECT_DOUBLE_EQ(total("link"), 50 * 2 * 3);
  EXPECT_DOUBLE_EQ(total("router"), 50 * (3 + 1) * 3);
  EXPECT_DOUBLE_EQ(total("routing"), 50 * (3 + 1));
}

TEST(Energy, EachKeyPricesWhatTheStatisticsCount) {
  Trial trial = example("queens.pl", preset("tiled") + Settings{"active_memory.bank_cells=2"});
  trial.query = "queens(4, Rows)";
  const Outcome plain = run(trial);
  const auto total = [&](const std::string& key) {
    Trial priced = trial;
    priced.settings = trial.settings + only(key);
    const Outcome outcome = run(priced);
    EXPECT_EQ(outcome.cycles(), plain.cycles());
    return static_cast<std::uint64_t>(outcome.timing().total_energy());
  };
  const traces::Activity& activity = plain.statistics.activity;
  EXPECT_EQ(total("firing"), activity.firings);
  EXPECT_EQ(total("passive_memory"),
            activity[traces::PacketKind::read] + activity[traces::PacketKind::write]);
  EXPECT_EQ(total("overflow"), counted(plain.statistics, "active_memory.overflows"));
  EXPECT_GT(total("cache"),
            counted(plain.statistics, "cache.hits") + counted(plain.statistics, "cache.misses"));
  EXPECT_EQ(total("leakage"), plain.cycles() * 4 * 64);
}

TEST(Energy, IsShownToThreeDigits) {
  EXPECT_EQ(base::in_units(0.25, "J", base::pico), "0.25 pJ");
  EXPECT_EQ(base::in_units(999.6, "J", base::pico), "1 nJ");
  EXPECT_EQ(base::in_units(12'345'678, "s", base::nano), "12.3 ms");
}

}  // namespace
}  // namespace tyne::tests::energy_test
