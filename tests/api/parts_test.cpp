// Keys, counters, topologies, mappings and observers from outside Tyne.
#include <gmock/gmock.h>
#include <tyne/tyne.h>

#include <nlohmann/json.hpp>

#include "tests/support/apart.h"
#include "tests/support/csv.h"
#include "tests/support/harness.h"

namespace tyne::tests::parts_test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::ThrowsMessage;
using Json = nlohmann::json;

Result with(const Settings& settings, const Settings& more = {}) {
  Settings arguments = Settings{TYNE_ROOT "/examples/fibonacci.tasm"} + more;
  for (const std::string& setting : settings) arguments = arguments + Settings{"--set", setting};
  return tyne::run(arguments);
}

Json statistics(const Settings& settings, const Settings& more = {}) {
  return Json::parse(with(settings, more).statistics);
}

void add_routes(const std::string& name, const Topology& routes) {
  add_topology(name, [routes](const tyne::Setup& /*setup*/) { return routes; });
}

std::string refusal(const Settings& settings) {
  try {
    with(settings);
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

TEST(OwnKey, ReachesTheMakerTheConfigurationAndTheSchema) {
  apart([] {
    struct Nth : Policy {
      explicit Nth(std::uint64_t given) : n(given) {}
      std::size_t choose(const Queue& queue) override { return std::min(n, queue.size() - 1); }
      std::uint64_t n;
    };
    add_key("own.n", 0, {0, 100000}, "places", "Which entry.");
    add_policy("nth", [](std::uint64_t /*seed*/, const tyne::Setup& setup) {
      return std::make_unique<Nth>(setup.number("own.n"));
    });
    EXPECT_EQ(with({"ready_queue.policy=nth"}).cycles, with({"ready_queue.policy=fifo"}).cycles);
    const Json last = statistics({"ready_queue.policy=nth", "own.n=100000"});
    EXPECT_EQ(last["cycles"], with({"ready_queue.policy=lifo"}).cycles);
    EXPECT_EQ(last["config"]["own"]["n"], 100000);
    EXPECT_EQ(Json::parse(sim::config_schema())["properties"]["own.n"]["maximum"], 100000);
    EXPECT_THAT(refusal({"own.n=100001"}),
                HasSubstr("own.n must be a whole number from 0 to 100000"));
    EXPECT_THAT(refusal({"own.m=1"}), HasSubstr("the nearest is 'own.n'"));
  });
}

const Settings tiles{"ready_queue.placement=distributed", "ready_queue.transport=network",
                     "ready_queue.dealing=local", "active_memory.mapping=home",
                     "network.topology=mesh"};

TEST(OwnTilePart, ThatChoosesAsOneOfTynesTakesTheSameCycles) {
  apart([] {
    const auto in_turn = [](const Tile& tile, const tyne::Setup& /*setup*/) {
      return [tile, turn = std::size_t{0}](const auto&... /*loads*/) mutable {
        return tile.neighbours[turn++ % tile.neighbours.size()];
      };
    };
    add_stealing("mine", in_turn);
    add_placement("mine", in_turn);
    add_dealing("mine", [](const Tile& /*tile*/, const tyne::Setup& /*setup*/) {
      return [](const Waiting& /*instruction*/, std::uint32_t here) { return here; };
    });
    EXPECT_EQ(
        with(tiles + Settings{"ready_queue.stealing=mine", "processes.placement=mine",
                              "ready_queue.dealing=mine"})
            .cycles,
        with(tiles + Settings{"ready_queue.stealing=neighbour", "processes.placement=neighbour"})
            .cycles);
  });
}

TEST(OwnTilePart, APlacementSeesLoadsOnlyIfItPaysForTheNews) {
  apart([] {
    std::size_t seen = 0;
    const PlacementMaker stay = [&](const Tile& tile, const tyne::Setup& /*setup*/) {
      return [&seen, here = tile.number](const std::vector<std::uint32_t>& loads) {
        seen = loads.size();
        return here;
      };
    };
    add_placement("blind", stay);
    add_placement("told", stay, News::of_loads);
    EXPECT_EQ(statistics(tiles + Settings{"processes.placement=blind"})["ready_queue"]["load_news"],
              0);
    EXPECT_EQ(seen, 0U);
    EXPECT_GT(statistics(tiles + Settings{"processes.placement=told"})["ready_queue"]["load_news"],
              0);
    EXPECT_EQ(seen, 1U + 2U);
  });
}

TEST(OwnTilePart, AChoiceThatIsNoTileEndsTheRunAndNamesThePart) {
  apart([] {
    const auto always = [](std::uint32_t chosen) {
      return [chosen](const Tile& /*tile*/, const tyne::Setup& /*setup*/) {
        return [chosen](const auto&... /*anything*/) { return chosen; };
      };
    };
    add_stealing("first", always(1));
    add_placement("far", always(4));
    add_dealing("far", always(4));
    EXPECT_THROW(add_stealing("none", always(0)), Error);
    const Result stolen = with(tiles + Settings{"ready_queue.stealing=first"});
    EXPECT_EQ(stolen.status, "error");
    EXPECT_THAT(stolen.messages,
                AllOf(HasSubstr("stealing 'first'"), HasSubstr("tile 1 chose itself")));
    EXPECT_THAT(with(tiles + Settings{"processes.placement=far"}).messages,
                AllOf(HasSubstr("placement 'far'"), HasSubstr("chose tile 4, but the last is 3")));
    EXPECT_THAT(refusal(tiles + Settings{"ready_queue.dealing=far"}), HasSubstr("dealing 'far'"));
  });
}

TEST(OwnKey, ABadDeclarationIsRefused) {
  apart([] {
    for (const char* name :
         {"", "own", "own.", "radix", "network.radix", "own.a.b", "own.A", "own.1"}) {
      EXPECT_THROW(add_key(name, 1, {1, 2}, "", ""), Error) << name;
      EXPECT_THROW(add_counter(name, "", ""), Error) << name;
    }
    EXPECT_THAT([] { add_key("own.k", 3, {1, 2}, "", ""); },
                ThrowsMessage<Error>(HasSubstr("not in its range")));
    add_key("own.k", 1, {1, 2}, "", "");
    add_counter("own.c", "", "");
    EXPECT_THROW(add_counter("own.k", "", ""), Error);
    EXPECT_THROW(add_key("own.c", 1, {1, 2}, "", ""), Error);
    add_mapping("asking", [](const tyne::Setup& setup) {
      return setup.number("own.kk") > 0 ? nullptr : Mapping();
    });
    EXPECT_THAT(refusal({"active_memory.mapping=asking"}),
                AllOf(HasSubstr("mapping 'asking' failed"), HasSubstr("did you mean 'own.k'")));
    EXPECT_THROW(add_topology("none", {}), Error);
    EXPECT_THAT([] { add_observer("hops", {}); },
                ThrowsMessage<Error>(HasSubstr("did you mean 'hop'")));
  });
}

TEST(OwnTopology, TakesTheCyclesOfTheBuiltInOneThatItImitates) {
  apart([] {
    add_routes("grid", [](Place here, std::uint32_t target) {
      const std::uint32_t node = here.node;
      if (node % 4 != target % 4) return Place{node % 4 < target % 4 ? node + 1 : node - 1};
      return Place{node < target ? node + 4 : node - 4};
    });
    // With 14 nodes, the last two routers have nothing on them.
    for (const std::string count : {"16", "14"}) {
      const Settings machine{"processors.count=" + count, "active_memory.banks=7",
                             "network.depth=1"};
      const Json own = statistics(machine + Settings{"network.topology=grid"});
      const Json mesh = statistics(machine + Settings{"network.topology=mesh"});
      for (const char* figure : {"cycles", "network", "processors", "critical_path"})
        EXPECT_EQ(own[figure], mesh[figure]) << figure;
    }
  });
}

TEST(OwnTopology, ACircleOfBuffersIsRefusedUntilALaneBreaksIt) {
  apart([] {
    add_routes("loop",
               [](Place here, std::uint32_t /*target*/) { return Place{(here.node + 1) % 4}; });
    add_routes("dateline", [](Place here, std::uint32_t /*target*/) {
      return Place{(here.node + 1) % 4, here.node == 3 ? 1 : here.lane};
    });
    EXPECT_THAT(refusal({"network.topology=loop"}),
                AllOf(HasSubstr("'loop' is refused: its routes can deadlock"),
                      HasSubstr("link[0 to 1], link[1 to 2], link[2 to 3], link[3 to 0]"),
                      HasSubstr("from node 2 to node 1 it goes 2 > 3 > 0 > 1")));
    EXPECT_EQ(with({"network.topology=dateline", "network.depth=1", "token_queue.depth=1"}).output,
              "610\n");
  });
}

TEST(OwnTopology, ARouteThatDoesNotArriveIsRefusedAndShown) {
  apart([] {
    add_routes("bounce", [](Place here, std::uint32_t target) {
      return Place{target == 3 ? here.node ^ 1U : target};
    });
    add_routes("stuck", [](Place here, std::uint32_t /*target*/) { return here; });
    add_routes("away", [](Place here, std::uint32_t /*target*/) { return Place{here.node + 1}; });
    add_routes("throwing", [](Place /*here*/, std::uint32_t /*target*/) -> Place {
      throw std::runtime_error("no");
    });
    add_routes("empty", {});
    EXPECT_THAT(
        refusal({"network.topology=bounce"}),
        HasSubstr("never arrives: from node 0 to node 3 it goes 0 > 1 > 0, and so round again"));
    EXPECT_THAT(refusal({"network.topology=stuck"}),
                HasSubstr("from node 1 to node 0 it goes 1 > 1,"));
    EXPECT_THAT(refusal({"network.topology=away"}),
                HasSubstr("the route from node 1 to node 0 leaves"));
    EXPECT_THAT(refusal({"network.topology=throwing"}), HasSubstr("'throwing' failed: no"));
    EXPECT_THAT(refusal({"network.topology=empty"}), HasSubstr("null"));
    EXPECT_EQ(with({}).output, "610\n");
  });
}

/// Random trees of shortest or longer routes: many can deadlock, and none of the others may jam.
TEST(OwnTopology, WhatPassesTheCheckNeverJams) {
  apart([] {
    constexpr std::uint32_t nodes = 5;
    add_topology("drawn", [](const tyne::Setup& setup) -> Topology {
      return [seed = setup.number("seed")](Place here, std::uint32_t target) {
        base::Random random(seed, here.node * nodes + target);
        return Place{random.below(2) == 0 ? target : (here.node + 1) % nodes};
      };
    });
    std::map<bool, int> passed;
    for (int seed = 0; seed < 30; ++seed) {
      const std::string why = refusal({"network.topology=drawn", "processors.count=5",
                                       "seed=" + std::to_string(seed), "limits.cycles=1"});
      ++passed[why == "no error"];
      if (why != "no error") continue;
      EXPECT_EQ(with({"network.topology=drawn", "processors.count=5", "processors.contexts=8",
                      "active_memory.banks=5", "network.depth=1", "token_queue.depth=1",
                      "seed=" + std::to_string(seed)})
                    .output,
                "610\n");
    }
    EXPECT_GT(passed[true], 2);
    EXPECT_GT(passed[false], 2);
  });
}

TEST(OwnMapping, TakesTheCyclesOfTheBuiltInOneAndIsHeldToItsWord) {
  apart([] {
    const auto add = [](const char* name, const Mapping& mapping) {
      add_mapping(name, [mapping](const tyne::Setup& /*setup*/) { return mapping; });
    };
    add("striped",
        [](auto process, auto location, auto banks) { return (process + location) % banks; });
    add("beyond",
        [](auto process, auto /*location*/, auto banks) { return process == 0 ? 0 : banks; });
    add("restless", [turn = 0U](auto /*process*/, auto /*location*/, auto banks) mutable {
      return turn++ % banks;
    });
    EXPECT_EQ(with({"active_memory.mapping=striped"}).cycles,
              with({"active_memory.mapping=interleaved"}).cycles);
    const Result beyond = with({"active_memory.mapping=beyond"});
    EXPECT_EQ(beyond.status, "error");
    EXPECT_THAT(beyond.messages, HasSubstr("in bank 4, but the last is 3"));
    EXPECT_THAT(refusal({"active_memory.mapping=restless"}),
                HasSubstr("in bank 0, and then in bank 1"));
  });
}

TEST(OwnObserver, SeesEveryEventWhateverIsTracedAndChangesNoCount) {
  apart([] {
    const Settings mesh{"network.topology=mesh"};
    const std::uint64_t cycles = with(mesh).cycles;
    add_counter("own.hops", "hops", "Between nodes.");
    add_counter("own.additions", "firings", "Of add.");
    add_observer("hop", [](const tyne::Setup& setup) {
      return [&hops = setup.counter("own.hops")](const Event& hop) {
        hops += hop.from != hop.to ? 1 : 0;
      };
    });
    add_observer("fire", [](const tyne::Setup& setup) {
      return [&additions = setup.counter("own.additions")](const Event& event) {
        additions += event.opcode == "add" ? 1 : 0;
      };
    });
    add_observer("wait", [](const tyne::Setup& /*setup*/) { return Observer(); });
    const Scratch scratch;
    const Settings traced{"--trace",        "csv=" + scratch.path("t.csv"),
                          "--trace-window", "5:9",
                          "--trace-only",   "processor[0]"};
    for (const Settings& options : {Settings{}, traced}) {
      const Json found = statistics(mesh, options);
      EXPECT_EQ(found["cycles"], cycles);
      EXPECT_EQ(found["own"]["hops"], found["network"]["hops"]);
      EXPECT_EQ(found["own"]["additions"], found["opcodes"]["add"]);
    }
    const Json untimed = statistics({}, {"--engine", "functional"});
    EXPECT_EQ(untimed["own"], (Json{{"additions", untimed["opcodes"]["add"]}, {"hops", 0}}));

    add_observer("end", [](const tyne::Setup& /*setup*/) {
      return [](const Event& /*event*/) { throw std::runtime_error("enough"); };
    });
    EXPECT_THAT(with({}).messages, HasSubstr("the observer of 'end' failed: enough"));
  });
}

/// The status of `tyne sweep` on the fibonacci program, in this process.
int sweep(const Scratch& scratch, const std::string& axes, const char* option = "--quiet") {
  const std::string experiment =
      scratch.write("e.json", R"({"plots": [], "programs": [")" TYNE_ROOT
                              R"(/examples/fibonacci.tasm"], "sweep": )" +
                                  axes + "}");
  const std::string folder = scratch.path("out");
  const std::array words{"tyne", "sweep", experiment.c_str(), "-o", folder.c_str(), option};
  return command(words.size(), words.data());
}

TEST(OwnParts, ASweepRunsAgainJustThePointsOfAnotherBuild) {
  apart([] {
    const Scratch scratch;
    add_routes("direct", [](Place /*here*/, std::uint32_t target) { return Place{target}; });
    const std::string axes = R"({"network.topology": ["bus", "direct"]})";
    EXPECT_EQ(sweep(scratch, axes), 0);
    const auto results = [&] { return Csv(scratch.read("out/results.csv")); };
    const auto cycles = results().column("cycles");
    const auto tamper = [&](std::size_t row, bool other_build) {
      const std::string name = "out/points/" + results().text(row, "point") + ".json";
      Json record = Json::parse(scratch.read(name));
      record["statistics"]["cycles"] = 7;
      if (other_build) record["build"] = "another";
      scratch.write(name, record.dump());
    };
    tamper(0, false);
    tamper(1, false);
    sweep(scratch, axes);
    EXPECT_THAT(results().column("cycles"), testing::ElementsAre("7", "7"));
    tamper(1, true);
    sweep(scratch, axes, "--collect");
    EXPECT_THAT(results().column("cycles"), testing::ElementsAre("7", "7"));
    sweep(scratch, axes);
    EXPECT_THAT(results().column("cycles"), testing::ElementsAre("7", cycles[1]));
  });
}

TEST(OwnParts, APointThatAPartRefusesSaysWhy) {
  apart([] {
    const Scratch scratch;
    add_routes("stuck", [](Place here, std::uint32_t /*target*/) { return here; });
    EXPECT_EQ(sweep(scratch, R"({"network.topology": ["bus", "stuck"]})"), 1);
    EXPECT_THAT(Csv(scratch.read("out/results.csv")).column("status"),
                testing::ElementsAre("done", "refused"));
    EXPECT_THAT(scratch.read("out/report.html"), HasSubstr("a route never arrives"));
  });
}

}  // namespace
}  // namespace tyne::tests::parts_test
