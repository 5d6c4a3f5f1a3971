// Prolog and hybrid programs in several files, and flaws in clauses that the question never
// reaches.
#include <gmock/gmock.h>

#include <filesystem>

#include "tests/support/laws.h"
#include "tests/support/printed.h"
#include "tests/support/shell.h"

namespace tyne::tests::prolog_files_test {
namespace {

using testing::HasSubstr;
using testing::StartsWith;
using Cases = std::vector<std::pair<std::string, std::string>>;

class Include : public testing::Test {
 protected:
  Include() { std::filesystem::create_directory(scratch.path("parts")); }
  Exit sh(const std::string& line) { return shell(scratch, line); }

  Scratch scratch;
};

TEST_F(Include, TheTextStandsInPlaceAndEachFileNamesOthersFromItsOwnFolder) {
  scratch.write("main.pl", "n(1).\n:- include(parts/a).\nn(4 up).\n?- findall(_X, n(_X), L).");
  scratch.write("parts/a.pl", "n(2).\r\n:- include(\"b.pl\").\r\n% no line end");
  scratch.write("parts/b.pl", "\xEF\xBB\xBF:- op(200, xf, up).\nn(é).");
  EXPECT_EQ(sh("tyne run main.pl -q").out, "L = [1,2,é,4 up]\n");
  expect_assembly_runs_as_source(
      {.file = scratch.path("main.pl"), .text = scratch.read("main.pl")});
}

TEST_F(Include, MessagesAndProfilesNameTheIncludedFilesOwnLines) {
  scratch.write("parts/a.pl", "ok.\n\nhalf(X) :- _ is X // 0.\nlost :- nowhere.");
  for (const std::string main : {"main.pl", "main.hyb"}) {
    scratch.write(main, "% first\n:- include('parts/a').\nown :- elsewhere.");
    const std::string run = "tyne run " + main + " --query ";
    EXPECT_THAT(sh(run + "'half(1)'").err, StartsWith("parts/a.pl:3:19: error: division by zero"));
    EXPECT_THAT(sh(run + "lost").err, StartsWith("parts/a.pl:4:9: error: unknown predicate"));
    EXPECT_THAT(sh(run + "own").err, StartsWith(main + ":3:8: error: unknown predicate"));
    EXPECT_THAT(sh(run + "ok --stats s.json && cat s.json").out, HasSubstr("parts/a.pl"));
    EXPECT_EQ(sh(run + "ok --stats parts/a.pl").status, 2);
  }
}

TEST_F(Include, ACycleOrAMissingFileIsRefusedWhereItIsNamed) {
  scratch.write("parts/a.pl", "p.\n:- include('../parts/b').");
  scratch.write("parts/b.pl", ":- include(a).");
  for (const std::string main : {"main.pl", "main.hyb"}) {
    for (const auto& [text, message] :
         Cases{{":- include('parts/a').",
                "b.pl:1:12: error: the files include each other in a cycle: parts/a.pl includes "
                "parts/../parts/b.pl, which includes parts/a.pl"},
               {"\n:- include(parts).", ":2:12: error: cannot include 'parts'"},
               {":- include(_).", ":1:12: error: include/1 needs the name of a file"}}) {
      scratch.write(main, text);
      const Exit exit = sh("tyne run " + main + " --query p");
      EXPECT_EQ(exit.status, 2);
      EXPECT_THAT(exit.err, HasSubstr(message));
    }
  }
}

TEST_F(Include, FilesThatDoubleEachOtherMeetALimit) {
  for (int i = 0; i < 30; ++i) {
    const std::string line = ":- include(f" + std::to_string(i + 1) + ").\n";
    scratch.write("f" + std::to_string(i) + ".pl", line + line);
  }
  scratch.write("f30.pl", "p.");
  EXPECT_THAT(sh("tyne run f0.pl --query p").err, HasSubstr("can include at most 1,000 files"));
}

TEST_F(Include, AHybridProgramIncludesFunctionsAndClausesAlsoInAGroup) {
  scratch.write("parts/g.hyb", "def scale x = 10 * x.\nsize($(scale 2)).");
  scratch.write(
      "main.hyb",
      "group g.\n:- include(parts/g).\nend.\ndef main = [scale 3 using g, {S | size(S) using g}].");
  EXPECT_EQ(sh("tyne run main.hyb -q").out, "[30,20]\n");
}

TEST_F(Include, ASweepRunsAgainWhenAnIncludedFileChanges) {
  scratch.write("main.pl", ":- include(parts/a).\n?- p(X).");
  scratch.write("parts/a.pl", "p(1).");
  scratch.write("e.json",
                R"({"programs": ["main.pl"], "sweep": {"processors.count": [1, 2]}, "plots": []})");
  sh("tyne sweep e.json -o out");
  EXPECT_THAT(sh("tyne sweep e.json -o out").err, HasSubstr("of which 0 to run"));
  scratch.write("parts/a.pl", "p(2).");
  EXPECT_THAT(sh("tyne sweep e.json -o out").err, HasSubstr("of which 2 to run"));
}

TEST(PrologFlaws, AClauseIsRefusedOnlyIfTheQuestionCanReachIt) {
  for (const char* file : {"t.pl", "t.hyb"}) {
    for (const auto& [clause, message] :
         Cases{{"q(18446744073709551616, _).", ":2:3: error: this number does not fit"},
               {"q(_, X) :- X = -9223372036854775809.", ":2:17: error: this number does not fit"},
               {"q(_, 1.0e999).", ":2:6: error: this number does not fit"},
               {"q(_, 1r3).", ":2:6: error: this number does not fit"},
               {"q --> [a|b].", "must be a proper list"},
               {"q --> 1.", "a number cannot stand"},
               {"q(_, _), p => p.", "rules with '=>' are not supported"},
               {"q(L, _) :- phrase([a|b], L).", "must be a proper list"}}) {
      const auto printed = [&, text = "p.\n" + clause](const std::string& query) {
        return printed_everywhere({.file = file, .text = text, .query = query});
      };
      EXPECT_EQ(printed("p"), "true ") << clause;
      EXPECT_THAT(printed("p ; q(_, _)"), testing::AllOf(StartsWith(file), HasSubstr(message)));
      // Through a goal that is built at run time, it is a fault when it is called.
      EXPECT_THAT(
          printed("_G = q(_, _), ( true ; _G )"),
          testing::AllOf(StartsWith("true "), HasSubstr(message.substr(message.rfind(':') + 1))));
    }
  }
}

TEST(PrologFlaws, NorDoesAGoalThatIsNotAskedOrAModulesNameRefuseTheFile) {
  const auto printed = [](const char* file, const char* text, std::optional<std::string> query) {
    return printed_everywhere({.file = file, .text = text, .query = std::move(query)});
  };
  const char* const asked = "p.\n?- X = 99999999999999999999.";
  EXPECT_EQ(printed("t.pl", asked, "p"), "true ");
  EXPECT_THAT(printed("t.pl", asked, {}), StartsWith("t.pl:2:8: error: this number does not fit"));
  EXPECT_EQ(printed("t.pl", "user:hook(1). user:(p(X) :- hook(X)).", "p(X)"), "X = 1 ");
  EXPECT_EQ(printed("t.hyb", "p. q :- r using g.", "p"), "true ");
  EXPECT_THAT(printed("t.hyb", "p. q :- r using g.", "q"), HasSubstr("no group defines r/0"));
}

}  // namespace
}  // namespace tyne::tests::prolog_files_test
