// Files and commands as people type them, and what a run that cannot start leaves behind.
#include <gmock/gmock.h>

#include "tests/support/shell.h"

namespace tyne::tests::as_typed_test {
namespace {

using testing::HasSubstr;
using testing::Not;

Exit resolved(const std::string& json) {
  const Scratch scratch;
  scratch.write("c.json", json);
  return shell(scratch, "tyne config -c c.json");
}

TEST(AsTyped, AConfigurationMayHaveLastCommasQuotedNumbersAndAnyCase) {
  const Exit typed = resolved(R"({"format": "1", "extends": " Small",
    "processors": {"count": " 12 ", "contexts": "2e0", /* , } */},
    "network.topology": " MESH ", "compile": {"lx": {"memo": "False",},}, // ", ]
  })");
  EXPECT_EQ(typed.err, "");
  EXPECT_EQ(typed.out, resolved(R"({"extends": "small", "processors.count": 12,
    "processors.contexts": 2, "network.topology": "mesh", "compile.lx.memo": false})")
                           .out);
}

TEST(AsTyped, WhatIsStillUnclearIsRefusedAtItsPlace) {
  EXPECT_THAT(resolved(R"({"active_memory.cells": "8.000"})").err,
              HasSubstr("c.json:1:2: error: active_memory.cells must be a whole number"));
  EXPECT_THAT(resolved(R"({"seed": "one"})").err, HasSubstr("seed must be a whole number"));
  EXPECT_THAT(resolved("{,}").err, HasSubstr("c.json:1:2: error: this is not valid JSON"));
  EXPECT_THAT(resolved(R"({"seed": 1,,})").err, HasSubstr("c.json:1:12: error"));
  EXPECT_THAT(resolved(R"({"seed": ,})").err, HasSubstr("c.json:1:10: error"));
  EXPECT_THAT(resolved("{'seed': 1}").err, HasSubstr("double quotation marks"));
}

TEST(AsTyped, AnExperimentGivesTheSameTable) {
  const Scratch scratch;
  scratch.write("a,].sasl", "[1 + 2, 3 * 4]");
  scratch.write("plain.json", R"({"programs": [{"path": "a,].sasl", "count": 2}],
    "sweep": {"network.topology": ["bus", "mesh"], "processors.count": {"from": 1, "to": 2}},
    "baseline": {"network.topology": "mesh", "processors.count": 2}})");
  scratch.write("typed.json", R"({"format": "1", "engine": "Cycle ", "timeout": "60",
    "programs": [{"path": "a,].sasl", "count": "2", "determinate": "True",},],
    "sweep": {"network.topology": ["Bus", " mesh",], "processors.count": {"from": "1", "to": "2"}},
    "baseline": {"network.topology": "MESH", "processors.count": "2"},
    "plots": [{"kind": "Bars", "x": "network.topology", "y": "cycles"}],})");
  const Exit exit =
      shell(scratch, "tyne sweep plain.json -o p -q && tyne sweep typed.json -o t -q");
  ASSERT_EQ(exit.status, 0) << exit.err;
  EXPECT_EQ(scratch.read("t/results.csv"), scratch.read("p/results.csv"));
  scratch.write("twice.json",
                R"({"programs": ["a,].sasl"], "sweep": {"network.topology": ["bus", "Bus"]}})");
  EXPECT_THAT(shell(scratch, "tyne sweep twice.json -o w").err, HasSubstr("is there twice"));
}

std::string echoed(const std::string& table) {
  const Scratch scratch;
  scratch.write("echo.lx", "prog Echo global real x; real result; result = x eprog");
  scratch.write("x.csv", table);
  const Exit exit = shell(scratch, "tyne run echo.lx --input x=@x.csv -q");
  return exit.status == 0 ? exit.out : exit.err;
}

TEST(AsTyped, AMarkThatMayGroupThousandsIsAmbiguous) {
  EXPECT_THAT(echoed("x;who\n7;a\n12.500;b\n"),
              HasSubstr("x.csv:3:1: error: '12.500' is ambiguous"));
  EXPECT_THAT(echoed("-1.000;2"), HasSubstr("is ambiguous"));
  EXPECT_THAT(echoed("x\ty\n1.000\t2,5\n"), HasSubstr("is ambiguous"));
  EXPECT_THAT(echoed("5,1,000,7"), HasSubstr("x.csv:1:3: error: '1,000' is ambiguous"));
}

TEST(AsTyped, AMarkThatCannotGroupThousandsIsRead) {
  EXPECT_EQ(echoed("x;y\n1.250;0.5\n"), "1.25\n");
  EXPECT_EQ(echoed("0.125;1.250"), "0.125\n1.25\n");
  EXPECT_EQ(echoed("1,250;3"), "1.25\n3.0\n");
  EXPECT_EQ(echoed("1.250\n2.500\n"), "1.25\n2.5\n");
  EXPECT_EQ(echoed("1,100,1, 000"), "1.0\n100.0\n1.0\n0.0\n");
}

TEST(AsTyped, ARunThatCannotStartDisownsTheEarlierOnesFiles) {
  const Scratch scratch;
  scratch.write("good.sasl", "1 + 2");
  scratch.write("bad.sasl", "1 +");
  for (const std::string wrong :
       {"bad.sasl", "missing.sasl", "good.sasl --set procesors.count=2", "good.sasl --input x=1",
        "good.sasl --bogus", "good.sasl --engine ideal --trace vcd=t.vcd"}) {
    ASSERT_EQ(shell(scratch, "tyne run good.sasl --stats s.json --report r.html").status, 0);
    EXPECT_EQ(shell(scratch, "tyne run " + wrong + " --stats=s.json --report r.html").status, 2);
    EXPECT_THAT(scratch.read("s.json"), HasSubstr(R"("status": "error")")) << wrong;
    EXPECT_THAT(scratch.read("s.json"), Not(HasSubstr(R"("firings")"))) << wrong;
    EXPECT_THAT(scratch.read("r.html"), HasSubstr("could not start")) << wrong;
  }
}

TEST(AsTyped, ARunThatCannotStartTouchesNoOtherFile) {
  const Scratch scratch;
  const std::string config = R"({"format": 1, "seed": "x"})";
  scratch.write("c.json", config);
  scratch.write("good.sasl", "1 + 2");
  EXPECT_EQ(shell(scratch, "tyne run good.sasl -c c.json --stats c.json --report good.sasl").status,
            2);
  EXPECT_EQ(scratch.read("c.json"), config);
  EXPECT_EQ(scratch.read("good.sasl"), "1 + 2");
}

}  // namespace
}  // namespace tyne::tests::as_typed_test
