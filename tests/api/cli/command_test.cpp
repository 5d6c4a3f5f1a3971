// The tyne command, through a shell.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "tests/support/shell.h"

namespace tyne::tests::command_test {
namespace {

using nlohmann::json;
using testing::HasSubstr;
using testing::StartsWith;

class Command : public testing::Test {
 protected:
  [[nodiscard]] Exit sh(const std::string& line) const { return shell(scratch, line); }
  [[nodiscard]] json statistics(const std::string& name = "s.json") const {
    return json::parse(scratch.read(name));
  }

  Scratch scratch;
};

TEST_F(Command, TheExamplesGiveTheirKnownAnswers) {
  const std::vector<std::pair<std::string, std::string>> examples{
      {"primes.lx", "168\n"},
      {"squares.lx", "285\n"},
      {"cube-root.lx --input x=8,27,1000", "2.0\n3.0\n10.0\n"},
      {"savings.lx --count 3", "100000\n112000\n125440\n"},
      {"binomial.lx --count 4", "1\n12\n66\n220\n"},
      {"hamming.lx", "1\n2\n3\n4\n5\n6\n8\n9\n10\n12\n"},
      {"words.lx --input c=t,o,_,b,e,_", "[o,t]\n[e,b]\n"},
      {"peaks.lx", "9232\n"},
      {"digits.dfg", "1\n"},
      {"inverse.lambda", "(tuple 3 7 5 1 8 6 2 4)\n"},
      {"inverse.delta", "(tuple 3 7 5 1 8 6 2 4)\n"},
      {"totals.delta", "10\nnil\n"},
      {"nfib.sasl", "8361\n"},
      {"hamming.sasl --count 9", "[1,2,3,4,5,6,8,9,10\n"},
      {"flatten.slv", "[1,4,9,16,25,36,49,64,81,100]\n"},
      {"labels.slv", R"([5,[3,"add","shift",1,5]])"
                     "\n"},
      {"types.slv", R"(["->","int","int"])"
                    "\n"},
      {"permutation-sort.ccore", "Cons(1,Cons(2,Cons(3,Cons(4,Cons(5,Cons(6,Cons(7,Nil)))))))\n"},
      {"change.ccore", "Purse(Two,Five,Twenty)\n"},
      {"routes.hyb | sort", "[bus,650,[corbridge,newcastle]]\n[rail,624,[newcastle]]\n"},
      {"queens.fl", "40\n"},
      {"huffman.hs | tail -n 1", "55\n"},
      {"crossing.curry | sort",
       "[Goat,Alone,Cabbage,Goat,Wolf,Alone,Goat]\n[Goat,Alone,Wolf,Goat,Cabbage,Alone,Goat]\n"},
      {"triangle.tasm", "55\n"},
      {"hypotenuse.tasm", "169\n"},
      {"fibonacci.tasm", "610\n"}};
  for (const auto& [arguments, answer] : examples) {
    const Exit exit = sh("echo 10 | tyne run -c small examples/" + arguments);
    EXPECT_EQ(exit.out, answer) << arguments;
    EXPECT_EQ(exit.status, 0) << exit.err;
    EXPECT_THAT(exit.err, HasSubstr("on 8 processors"));
  }
}

TEST_F(Command, TheSummaryCountsBranchesThatFlounder) {
  scratch.write("t.ccore", "main = amb chnf(free) (amb chnf(free) 1);");
  EXPECT_THAT(sh("tyne run t.ccore").err, HasSubstr("2 floundered"));
}

TEST_F(Command, EachKindOfEndHasItsExitStatusAndStillWritesStatistics) {
  scratch.write("fault.tasm", "/0/print,litv/1,sig/(/1/)\n/1/div,litv/1,litv/0,sig/(/0/)");
  scratch.write("stuck.tasm", "/0/print,prop/(/1/)\ndr/0/neg,prop/(/1/)");
  const std::vector<std::tuple<std::string, int, std::string>> ends{
      {"examples/squares.lx", 0, "done"},
      {"fault.tasm", 1, "fault"},
      {"stuck.tasm", 1, "deadlock"},
      {"examples/triangle.tasm", 2, "error"},
      {"examples/primes.lx --set limits.cycles=50", 3, "limit"},
      {"examples/primes.lx --set active_memory.cells=5", 3, "memory_full"}};
  for (const auto& [arguments, status, name] : ends) {
    EXPECT_EQ(sh("tyne run --stats s.json " + arguments).status, status) << arguments;
    EXPECT_EQ(statistics().at("status"), name);
  }
  const Exit fault = sh("tyne run fault.tasm");
  EXPECT_EQ(fault.out, "1\n");
  EXPECT_THAT(fault.err, StartsWith("fault.tasm:2:1: error: division by zero\n    2 | /1/div"));
}

TEST_F(Command, BadUsageIsStatusTwoWithAdvice) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "Usage"},
      {"rnu x.lx", "did you mean 'run'?"},
      {"run", "needs a program"},
      {"run a.lx b.lx", "unexpected argument 'b.lx'"},
      {"run nothing.lx", "No such file"},
      {"run configs/small.json", "must end in .lx"},
      {"run examples/squares.lx --stat s", "did you mean '--stats'?"},
      {"run examples/squares.lx --stats", "--stats"},
      {"run examples/squares.lx --engine fast", "cycle, functional or ideal"},
      {"run examples/squares.lx --count 0", "--count must be"},
      {"run examples/squares.lx --count 1 --count 2", "more than once"},
      {"run examples/squares.lx --trace out.txt", "KIND=FILE"},
      {"run examples/squares.lx --stats no/such/s.json", "cannot write"},
      {"run examples/cube-root.lx", "--input x="},
      {"compile examples/squares.lx --emit png", "asm, dot, dfg or modes"},
      {"config -c nowhere.json", "no configuration file"}};
  for (const auto& [arguments, message] : cases) {
    const Exit exit = sh("tyne " + arguments);
    EXPECT_EQ(exit.status, 2) << arguments;
    EXPECT_EQ(exit.out, "");
    EXPECT_THAT(exit.err, HasSubstr(message));
  }
}

TEST_F(Command, EveryExampleInTheHelpWorks) {
  const Exit exit = sh(R"(set -e; dot() { cat >/dev/null; }
      { tyne --help; for c in run compare compile config; do tyne $c --help; done; } | grep -E '^  (echo .*)?tyne ' >lines
      while read -r line; do eval "$line" </dev/null >/dev/null; done <lines; wc -l <lines)");
  EXPECT_EQ(exit.status, 0) << exit.err;
  EXPECT_GE(std::stoi(exit.out), 10);
  EXPECT_THAT(sh("tyne --version").out, testing::MatchesRegex("tyne [0-9]+\\.[0-9]+\\.[0-9]+\n"));
}

TEST_F(Command, StatisticsHaveTheDocumentedFieldsAndRepeatApartFromTheHost) {
  ASSERT_EQ(
      sh("cp examples/squares.lx 'other name.LX' && tyne run examples/squares.lx --stats s.json &&"
         "tyne run 'other name.LX' --stats t.json --trace text=trace &&"
         "tyne run examples/squares.lx --stats i.json --engine ideal &&"
         "tyne config --set compile.sasl.combinators=turner >c.json")
          .status,
      0);
  json first = statistics();
  for (const char* field :
       {"/firings", "/tokens/control", "/tokens/data", "/peak/active_cells", "/peak/passive_words",
        "/peak/processes", "/cycles", "/processors/3/cycles/idle", "/resources/0/requests",
        "/resources/0/busy_cycles", "/resources/0/wait_cycles", "/resources/0/max_depth",
        "/host/seconds"}) {
    EXPECT_GT(first.at(json::json_pointer(field)), 0) << field;
  }
  EXPECT_EQ(first.at("format"), 1);
  EXPECT_EQ(first.at("config"), statistics("c.json"));
  json second = statistics("t.json");
  first.erase("host");
  second.erase("host");
  EXPECT_EQ(first, second);
  const json ideal = statistics("i.json");
  EXPECT_DOUBLE_EQ(ideal.at("parallelism").get<double>() * ideal.at("steps").get<double>(),
                   ideal.at("firings").get<double>());
}

TEST_F(Command, TheTextTraceHasALineForEachFiring) {
  scratch.write("p.tasm", "r/0/add,litv/1,litv/2,am/(/1/2)\n\n/1/sub,litv/5,unk,pm/(/0/)");
  ASSERT_EQ(sh("tyne run p.tasm -c thesis --trace text=t").status, 0);
  // The retained add costs a loop of 6, and a round trip of 5 to its bank.
  EXPECT_EQ(scratch.read("t"),
            "{Tyne text trace, format 1}\n"
            "(0/0/1):r/0/add,litv/1,litv/2,am/(/1/2)  {cycle 1, processor 0, line 1}\n"
            "(0/1/2):/0/sub,litv/5,litv/3,pm/(/0/1)  {cycle 12, processor 0, line 3}\n");
}

TEST_F(Command, WhatCompileWritesRunsInTheSameCycles) {
  const Exit exit =
      sh("tyne compile examples/cube-root.lx -o c.tasm && tyne run c.tasm --input x=64 --stats "
         "s.json &&"
         "tyne run examples/cube-root.lx --input x=64 --stats t.json");
  EXPECT_EQ(exit.out, "4.0\n4.0\n");
  EXPECT_EQ(statistics().at("cycles"), statistics("t.json").at("cycles"));
}

TEST_F(Command, NothingThatItReadsOrHasWrittenIsLost) {
  scratch.write("p.tasm", "/0/print,litv/1");
  scratch.write("bad.lx", "prog");
  scratch.write("old", "kept");
  for (const char* line : {"tyne compile p.tasm -o ./p.tasm", "tyne run p.tasm --stats p.tasm",
                           "tyne run p.tasm --stats old --trace text=old",
                           "tyne compile bad.lx -o old", "tyne run bad.lx --trace text=old"}) {
    EXPECT_EQ(sh(line).status, 2) << line;
  }
  EXPECT_EQ(scratch.read("p.tasm"), "/0/print,litv/1");
  EXPECT_EQ(scratch.read("old"), "kept");
}

TEST_F(Command, AFullDiskUnderStandardOutputIsAnErrorAndTheFilesAreStillWritten) {
  const Exit exit = sh("tyne run --stats s.json examples/squares.lx >/dev/full");
  EXPECT_EQ(exit.status, 2);
  EXPECT_THAT(exit.err, HasSubstr("No space left"));
  EXPECT_EQ(statistics().at("status"), "error");
}

TEST_F(Command, CtrlCStillWritesStatistics) {
  scratch.write("p.tasm", "/0/print,litv/1,sig/(/1/)\n/1/dist,litv/1,sig/(/1/)");
  for (const char* engine : {"cycle", "functional"}) {
    // The first output shows that the run has begun.
    const Exit exit =
        sh(std::string("rm -f begun; tyne run p.tasm --stats s.json --engine ") + engine +
           " >begun & until [ -s begun ]; do sleep 0.01; done; kill -INT $!; wait $!");
    EXPECT_EQ(exit.status, 130);
    EXPECT_EQ(statistics().at("status"), "interrupted");
    EXPECT_GT(statistics().at("firings"), 0);
  }
}

TEST_F(Command, AReaderThatLeavesEndsAnEndlessRun) {
  scratch.write("p.tasm", "/0/dist,litv/1,sig/(/1/)\n/1/print,litv/1,sig/(/1/)");
  EXPECT_EQ(sh("tyne run p.tasm --stats s.json | head -n 2").out, "1\n1\n");
  EXPECT_EQ(statistics().at("status"), "interrupted");
}

}  // namespace
}  // namespace tyne::tests::command_test
