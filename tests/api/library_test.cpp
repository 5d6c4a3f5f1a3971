// The installed interface.
#include <gmock/gmock.h>
#include <tyne/tyne.h>

#include <nlohmann/json.hpp>

#include "tests/support/apart.h"
#include "tests/support/harness.h"

namespace tyne::tests::library_test {
namespace {

using testing::HasSubstr;
using Choice = std::function<std::size_t(const Queue&)>;

void add(const std::string& name, const Choice& choice) {
  struct Chooser : Policy {
    explicit Chooser(Choice given) : choice(std::move(given)) {}
    std::size_t choose(const Queue& queue) override { return choice(queue); }
    Choice choice;
  };
  add_policy(name, [choice](std::uint64_t /*seed*/) { return std::make_unique<Chooser>(choice); });
}

Result under(const std::string& policy, const std::string& engine = "cycle") {
  const std::string program = TYNE_ROOT "/examples/fibonacci.tasm";
  return tyne::run({program, "--engine", engine, "--set", "ready_queue.policy=" + policy});
}

TEST(Library, ARunGivesItsOutputFiguresAndStatistics) {
  const Result result = tyne::run({TYNE_ROOT "/examples/triangle.tasm", "-c", "thesis"}, "10");
  EXPECT_EQ(result.status, "done");
  EXPECT_EQ(result.output, "55\n");
  EXPECT_EQ(result.messages, "");
  const auto statistics = nlohmann::json::parse(result.statistics);
  EXPECT_EQ(statistics["cycles"], result.cycles);
  EXPECT_EQ(statistics["firings"], result.firings);
  EXPECT_GT(result.cycles, result.firings);
}

TEST(Library, AFaultIsAResultAndBadUsageAnError) {
  const Scratch scratch;
  const Result result = tyne::run({scratch.write("t.sasl", "1 / 0")});
  EXPECT_EQ(result.status, "fault");
  EXPECT_THAT(result.messages, HasSubstr("t.sasl:1:3: error: division by zero"));
  EXPECT_THAT([] { under("nonesuch"); },
              testing::ThrowsMessage<Error>(HasSubstr("ready_queue.policy must be")));
  EXPECT_THROW(tyne::run({}), Error);
  EXPECT_THROW(tyne::run({"--help"}), Error);
  for (const char* name : {"", "Upper", "9", "a b", "a'"})
    EXPECT_THROW(add(name, {}), Error) << name;
  EXPECT_THROW(add_policy("empty", {}), Error);
}

TEST(Library, AnAddedPolicyTakesTheCyclesOfTheBuiltInOneThatItImitates) {
  apart([] {
    add("oldest", [](const Queue& /*queue*/) { return 0; });
    add("newest", [](const Queue& queue) { return queue.size() - 1; });
    EXPECT_EQ(under("oldest").cycles, under("fifo").cycles);
    EXPECT_EQ(under("newest").cycles, under("lifo").cycles);
    EXPECT_NE(under("newest").cycles, under("oldest").cycles);
  });
}

TEST(Library, APolicySeesEachInstructionThatFires) {
  apart([] {
    std::map<std::string, std::uint64_t> seen;
    add("watching", [&](const Queue& queue) {
      EXPECT_LE(queue[0].since, queue[queue.size() - 1].since);
      ++seen[std::string(queue[0].opcode)];
      return 0;
    });
    const auto statistics = nlohmann::json::parse(under("watching").statistics);
    EXPECT_EQ(statistics["opcodes"], nlohmann::json(seen));
  });
}

TEST(Library, APolicyThatGoesWrongEndsTheRunWithAnError) {
  apart([] {
    add("beyond", [](const Queue& queue) { return queue.size(); });
    add("throwing", [](const Queue& /*queue*/) -> std::size_t { throw std::runtime_error("no"); });
    for (const char* engine : {"cycle", "functional"}) {
      EXPECT_THAT(under("beyond", engine).messages,
                  HasSubstr("'beyond' failed: there is no entry 1 in a queue of 1"));
      EXPECT_EQ(under("throwing", engine).status, "error");
    }
    EXPECT_EQ(under("fifo").output, "610\n");
  });
}

}  // namespace
}  // namespace tyne::tests::library_test
