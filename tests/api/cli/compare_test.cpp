// tyne compare, as a user runs it.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "tests/support/shell.h"

namespace tyne::tests::compare_test {
namespace {

using nlohmann::json;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

class Compare : public testing::Test {
 protected:
  /// A run of 100 cycles, whose configuration has few of today's keys.
  static json first() {
    return json::parse(
        R"({"format": 1, "status": "done", "engine": "cycle", "cycles": 100, "firings": 40,
        "energy": {"parts": {"network": 8}},
        "processors": [{"cycles": {"execute": 60, "idle": 40}}],
        "critical_path": {"components": {"execution": 70, "network": 30}},
        "config": {"format": 1, "processors": {"count": 1}}, "host": {"program": "a/p.lx"}})");
  }
  /// With one that is the same but for a patch.
  Exit compare(const std::string& patch, const std::string& options = "") {
    json second = first();
    second.merge_patch(json::parse(patch));
    return compare_text(second.dump(), options);
  }
  Exit compare_text(const std::string& text, const std::string& options = "") {
    scratch.write("a.json", first().dump());
    scratch.write("b.json", text);
    return shell(scratch, "tyne compare a.json b.json " + options);
  }

  Scratch scratch;
};

TEST_F(Compare, ShowsKeysRatiosAndWhatAccountsForTheDifference) {
  const Exit exit = compare(R"({"cycles": 150, "host": {"program": "b/p.lx"},
      "processors": [{"cycles": {"execute": 40, "idle": 110}, "contention": {"fetch": 6}},
                     {"cycles": {"execute": 20, "idle": 130}}],
      "critical_path": {"components": {"execution": 60, "network": 88, "dispatch": 2}},
      "config": {"processors": {"count": 2, "pipelined": false}, "cache": {"words": 0},
                 "clock": {"nanoseconds": 1}, "network": {"latency": 3}}})");
  ASSERT_EQ(exit.status, 0);
  EXPECT_EQ(exit.err, "");
  for (const char* lines :
       {"differ +A +B\n +network.latency +1 \\(default\\) +3\n +processors.count +1 +2\n\n",
        "cycles +100 +150 +1.500\n +firings +40 +40 +1.000\n",
        "idle +40 +120 +\\+80\n +execute +60 +30 +-30\n +total +100 +150 +\\+50\n",
        "contention +0 +3 +\\+3\n", "network +30 +88 +\\+58\n +execution +70 +60 +-10\n"})
    EXPECT_THAT(exit.out, ContainsRegex(lines));
  EXPECT_THAT(exit.out, HasSubstr("B takes 50 more cycles than A (+50.0%)"));
  EXPECT_THAT(exit.out, HasSubstr("path: network +58 (116%), execution -10 (-20%)\n"));
  EXPECT_THAT(exit.out, Not(HasSubstr("energy.parts")));
  EXPECT_THAT(compare("{}", "--all").out, ContainsRegex("energy.parts.network +8 +8 +1.000"));
}

TEST_F(Compare, WarnsOfRunsThatAreNotAlike) {
  for (const auto& [patch, words] : std::vector<std::pair<const char*, const char*>>{
           {R"({"status": "fault"})", "b.json has the status 'fault'"},
           {R"({"engine": "ideal", "cycles": null, "processors": null, "critical_path": null})",
            "different engines, cycle and ideal"},
           {R"({"host": {"program": "q.pl"}})", "different programs, 'p.lx' and 'q.pl'"},
           {R"({"config": {"measure": {"firings": 9}}})", "different measured windows"},
           {R"({"measure": {"opened": false}})", "b.json measured nothing"},
           {R"({"values": 3})", "different numbers of values"},
           {R"({"config": {"warp": 9}})", "does not know, such as 'warp'"}}) {
    const Exit exit = compare(patch);
    EXPECT_EQ(exit.status, 0) << patch;
    EXPECT_THAT(exit.err, HasSubstr(words));
  }
  EXPECT_THAT(compare(R"({"status": "limit", "cycles": 9})").out, Not(HasSubstr("fewer cycles")));
}

TEST_F(Compare, RefusesWhatHasNoFiguresAndSaysWhy) {
  for (const auto& [text, words] : std::vector<std::pair<std::string, const char*>>{
           {"", "it is empty"},
           {"program,status\n", "it is not JSON"},
           {R"({"format": 1, "sta)", "is cut short"},
           {R"({"format": 1,, "a": 2})", "b.json:1:14: error: this is not valid JSON"},
           {R"({"format": 1, "processors": {"count": 4}})", "is no statistics file"},
           {std::string(50'000, '[') + std::string(50'000, ']'), "is no statistics file"},
           {R"({"format": 2, "status": "done"})", "format 2, but this Tyne reads format 1"},
           {R"({"format": 1, "status": "error", "host": {"message": "no such file"}})",
            "no such file"},
           {R"({"format": 1, "id": "0", "program": {}, "status": "killed"})", "status is 'killed'"},
           {R"({"format": 1, "status": "done", "config": {}, "cycles": "9"})",
            "'cycles' is not a number"}}) {
    const Exit exit = compare_text(text);
    EXPECT_EQ(exit.status, 2) << words;
    EXPECT_EQ(exit.out, "");
    EXPECT_THAT(exit.err, HasSubstr(words));
  }
  EXPECT_THAT(shell(scratch, "tyne compare a.json").err, HasSubstr("two or more"));
}

TEST_F(Compare, ReadsWhatRunsAndSweepsWrite) {
  scratch.write("e.json", R"({"programs": ["examples/squares.lx"], "config": "small", "plots": [],
                              "sweep": {"network.latency": [5]}})");
  const Exit exit = shell(scratch, R"(tyne sweep e.json -o out -q
      tyne run examples/squares.lx -c small -q --stats a.json >/dev/null
      tyne compare a.json out/points/*.json a.json)");
  ASSERT_EQ(exit.status, 0);
  EXPECT_EQ(exit.err, "");
  EXPECT_THAT(exit.out, ContainsRegex("differ +A +B +C\n +network.latency +1 +5 +1\n\n"));
  EXPECT_THAT(exit.out, HasSubstr("On the critical path: network +"));
  EXPECT_THAT(exit.out, HasSubstr("C takes as many cycles as A."));
}

TEST_F(Compare, SaysThatTheSizesDiffer) {
  scratch.write("twice.sasl", "n + n");
  const Exit exit = shell(scratch,
                          "for n in 2 3; do tyne run twice.sasl --input n=$n -q --stats $n.json; "
                          "done; tyne compare 2.json 3.json");
  EXPECT_THAT(exit.out + exit.err,
              testing::HasSubstr("were run with '--input n=2' and with '--input n=3'"));
}

}  // namespace
}  // namespace tyne::tests::compare_test
