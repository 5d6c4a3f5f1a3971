// Traces, the report and the debugger from the command line, and in the tools that read them.
#include <gmock/gmock.h>

#include <csignal>
#include <nlohmann/json.hpp>

#include "tests/support/shell.h"

namespace tyne::tests::outputs_test {
namespace {

using testing::HasSubstr;
using testing::Not;

class Outputs : public testing::Test {
 protected:
  Exit sh(const std::string& line) { return shell(scratch, line); }
  Scratch scratch;
};

std::size_t occurrences(const std::string& text, const std::string& part) {
  std::size_t count = 0;
  for (std::size_t at = text.find(part); at != std::string::npos; at = text.find(part, at + 1))
    ++count;
  return count;
}

TEST_F(Outputs, TheSummaryEndsWithTheBottleneckOnEveryEngine) {
  for (const char* rest : {"squares.lx", "squares.lx --engine ideal",
                           "squares.lx --engine functional", "cube-root.lx --input x=8"}) {
    EXPECT_THAT(sh(std::string("tyne run examples/") + rest + " 2>&1 | tail -n 1").out,
                testing::StartsWith("Bottleneck: "));
  }
}

TEST_F(Outputs, ANameAsksForCompression) {
  for (const std::string kind : {"csv", "vcd", "text"}) {
    const Exit exit = sh(
        "k=" + kind +
        "; tyne run examples/nfib.sasl --set limits.firings=3000 --trace $k=t "
        "--trace $k=t.GZ --trace $k=t.zst; gzip -dc <t.GZ | cmp - t && zstd -dc t.zst | cmp - t");
    EXPECT_EQ(exit.status, 0) << exit.out << exit.err;
    EXPECT_LT(3 * scratch.read("t.GZ").size(), scratch.read("t").size());
  }
}

TEST_F(Outputs, GtkwaveReadsTheWaveformWithItsHierarchyAndWindow) {
  const Exit exit =
      sh("tyne run examples/squares.lx -q --trace vcd=w --trace-window 20:90 >/dev/null && "
         "vcd2fst w w.fst >/dev/null && fst2vcd w.fst");
  ASSERT_EQ(exit.status, 0) << exit.err;
  EXPECT_EQ(exit.err, "");
  EXPECT_THAT(exit.out, HasSubstr("$scope module active_bank_3 $end"));
  EXPECT_THAT(exit.out, HasSubstr("$enddefinitions $end\n#20\n"));
  EXPECT_THAT(exit.out, testing::EndsWith("#90\n"));
}

TEST_F(Outputs, WhatCannotBeTracedIsRefusedBeforeTheRunAndSparesOldFiles) {
  scratch.write("old", "kept");
  for (const auto& [options, words] :
       {std::pair{"--trace csv=old --trace-only procesor", "did you mean 'processor'"},
        {"--trace csv=old --trace-only 'processor[4]'", "names no part"},
        {"--trace csv=old --trace-window 9:3", "FROM:UNTIL"},
        {"--trace csv=old --trace vcd=w --engine ideal", "need the cycle engine"},
        {"--trace csv=old --trace text=t.xz", ".gz or .zst"},
        {"--trace csv=old --trace text=/dev/full", "No space left"},
        {"--trace csv=old --report /dev/full", "No space left"},
        {"--trace csv=old --report no/such/r.html", "No such file"},
        {"--trace csv=old --report old", "also reads or writes"},
        {"--trace cvs=old", "did you mean 'csv'"},
        {"--stats old --trace-window 1:2", "no --trace"}}) {
    for (const char* command : {"run", "debug"}) {
      const Exit exit = sh(std::string("tyne ") + command + " examples/squares.lx " + options);
      EXPECT_EQ(exit.status, 2) << options;
      EXPECT_EQ(exit.out, "") << options;
      EXPECT_THAT(exit.err, HasSubstr(words));
    }
  }
  EXPECT_EQ(scratch.read("old"), "kept");
}

TEST_F(Outputs, ATraceThatRunsOutOfRoomIsAnErrorAndTheOtherFilesAreFinished) {
  for (const std::string kind : {"csv", "vcd", "perfetto", "text"}) {
    const Exit exit = sh("ulimit -f 400; tyne run examples/primes.lx --stats s.json --trace " +
                         kind + "=big --trace text=small.gz");
    EXPECT_EQ(exit.status, 2);
    EXPECT_THAT(exit.err, HasSubstr("cannot write big: File too large"));
    EXPECT_EQ(nlohmann::json::parse(scratch.read("s.json")).at("status"), "error");
    EXPECT_EQ(sh("gzip -t small.gz").status, 0) << kind;
  }
}

constexpr const char* endless = "/0/print,litv/1,sig/(/1/)\n/1/dist,litv/1,sig/(/1/)";

TEST_F(Outputs, ASchedulersSignalLeavesTheStatisticsAndAWholeCompressedTrace) {
  scratch.write("p.tasm", endless);
  for (const int signal : {SIGTERM, SIGXCPU, SIGUSR1, SIGUSR2, SIGALRM}) {
    const std::string stop = " >begun & until grep -qsx 1 begun; do sleep 0.01; done; kill -" +
                             std::to_string(signal) + " $!; wait $!";
    const Exit exit =
        sh("rm -f begun s.json; tyne run p.tasm --stats s.json --trace csv=t.gz" + stop);
    EXPECT_EQ(exit.status, 128 + signal);
    EXPECT_THAT(scratch.read("s.json"), HasSubstr(R"("status": "interrupted")")) << signal;
    EXPECT_EQ(sh("gzip -t t.gz").status, 0) << signal;
  }
}

TEST_F(Outputs, ALimitOnProcessorTimeLeavesTheStatistics) {
  scratch.write("p.tasm", endless);
  EXPECT_EQ(sh("ulimit -t 3; tyne run p.tasm --stats s.json").status, 128 + SIGXCPU);
  EXPECT_THAT(scratch.read("s.json"), HasSubstr(R"("status": "interrupted")"));
}

TEST_F(Outputs, GraphvizDrawsAProgramWithVeryLongStringsAndNames) {
  if (sh("command -v dot").status != 0) GTEST_SKIP() << ".ci/run installs Graphviz";
  const std::string name(1'000, 'n');  // the longest that is allowed
  std::string text;
  for (int i = 0; i < 7'000; ++i) text += "é& ";
  const std::vector<std::pair<std::string, std::string>> programs{
      {"p.sasl", "def " + name + " x = \"" + text + "\" . " + name + " 1"},
      {"p.pl", "'" + text + "'(1). ?- '" + text + "'(X)."},
      {"p.tasm", "/0/print,litv/'" + text + "'"},
      {"p.ccore", name + " x = x; main = " + name + " 1;"},
      {"p.lambda", "((lambda (" + name + ") (+ " + name + " 1)) 2)"}};
  for (const auto& [file, program] : programs) {
    scratch.write(file, program);
    const Exit exit = sh("tyne compile " + file + " --emit dot -o p.dot && dot -Tsvg p.dot");
    EXPECT_EQ(exit.status, 0) << file;
    EXPECT_EQ(exit.err.substr(0, 300), "") << file;
  }
}

TEST_F(Outputs, TheReportHasEveryPartAndLoadsInABrowserWithoutError) {
  ASSERT_EQ(sh("tyne run examples/queens.pl --set network.topology=mesh --report r.html").status,
            0);
  const std::string page = scratch.read("r.html");
  for (const char* part :
       {"Bottleneck:", "What the processors do", "Where each processor", "The passive banks",
        "A map of the links", "The critical path by component", "arrange(",
        "&quot;topology&quot;: &quot;mesh&quot;"}) {
    EXPECT_THAT(page, HasSubstr(part));
  }
  EXPECT_THAT(page, Not(testing::ContainsRegex("<script|src=|href=.[^#d]|url\\([^#]|@import")));
  if (sh("command -v chromium").status != 0) GTEST_SKIP() << ".ci/run installs Chromium";
  // No name resolves, so whatever the page fetched would be an error.
  const Exit browser =
      sh("HOME=$PWD timeout 100 chromium --headless --no-sandbox --disable-gpu "
         "--disable-background-networking "
         "--host-resolver-rules='MAP * ~NOTFOUND' --enable-logging=stderr --dump-dom "
         "\"file://$PWD/r.html\"");
  ASSERT_EQ(browser.status, 0) << browser.err;
  EXPECT_THAT(browser.err, Not(HasSubstr("CONSOLE")));
  EXPECT_EQ(occurrences(browser.out, "</svg>"), occurrences(page, "<figure"));
}

TEST_F(Outputs, WithoutGnuplotTheTablesRemainAndAMessageSaysWhy) {
  scratch.write("broken/gnuplot", "#!/bin/sh\necho 'no terminal' >&2; exit 1\n");
  for (const auto& [path, words] : {std::pair{"/nowhere", "gnuplot was not found"},
                                    {"broken", "status 1, so figures are missing: no terminal"}}) {
    const Exit exit = sh(std::string("chmod +x broken/gnuplot; PATH=") + path +
                         " ./tyne run examples/squares.lx --report r.html");
    EXPECT_EQ(exit.status, 0);
    EXPECT_THAT(exit.err, HasSubstr(words));
    const std::string page = scratch.read("r.html");
    EXPECT_THAT(page, testing::AllOf(HasSubstr(words), HasSubstr("The busiest resources"),
                                     HasSubstr("Where work ran")));
    EXPECT_EQ(page.find("<svg"), page.rfind("<svg")) << "only that map needs no gnuplot";
  }
}

TEST_F(Outputs, MarkupInANameOrASourceStaysText) {
  const std::string name = "<img src=x onerror=\"a\">&'`touch owned`\\\n.pl";
  scratch.write(name,
                "'</td><script>\"'(X) :- X is 1 / 0. % </pre><script>\n?- '</td><script>\"'(_).\n");
  EXPECT_EQ(sh("tyne run ./\\<*.pl --report r.html --stats s.json --trace perfetto=p.json").status,
            1);
  EXPECT_THAT(scratch.read("r.html"), Not(testing::ContainsRegex("<script|<img")));
  EXPECT_THAT(scratch.read("r.html"), HasSubstr("% &lt;/pre&gt;&lt;script&gt;"));
  EXPECT_EQ(nlohmann::json::parse(scratch.read("s.json")).at("host").at("program"), "./" + name);
  EXPECT_THAT(nlohmann::json::parse(scratch.read("p.json")).dump(), HasSubstr("</td><script>\\\""));
  EXPECT_NE(sh("test -e owned").status, 0);
}

TEST_F(Outputs, TheReportOfAHugeMachineAndProgramIsSmall) {
  std::string program;
  for (int i = 0; i < 20'000; ++i)
    program += "/0/distl,litv/1,pm/(/" + std::to_string(i) + "/) {" + std::string(300, '"') + "}\n";
  scratch.write("p.tasm", program);
  ASSERT_EQ(sh("tyne run p.tasm -c large --set processors.count=4096 --set processors.contexts=1 "
               "--report r.html")
                .status,
            0);
  EXPECT_LT(scratch.read("r.html").size(), 5'000'000U);
}

TEST_F(Outputs, TheDebuggerTakesAScriptAndPlacesItsErrors) {
  scratch.write("script",
                "\xEF\xBB\xBF# a comment\r\nbreak cycle 30\r\nfly\r\ncontinue\r\nquit\r\nstep\r\n");
  const Exit exit = sh("tyne debug examples/squares.lx --stats s.json <script");
  EXPECT_EQ(exit.status, 2);
  EXPECT_THAT(exit.err, testing::StartsWith("<stdin>:3:1: error: there is no command 'fly'"));
  EXPECT_THAT(exit.out, HasSubstr("At cycle 30"));
  EXPECT_EQ(nlohmann::json::parse(scratch.read("s.json")).at("cycles"), 31);
}

TEST_F(Outputs, TheDebuggerOpensAtAFaultAndTakesTheProgramsInputFromAFile) {
  scratch.write("p.tasm", "/0/read,am/(/1/2)\n/1/div,litv/1,unk,am/(/2/1)\n/1/print,unk");
  scratch.write("zero", "0\n");
  const Exit exit =
      sh(R"(printf 'processors\nback 2\ncontinue\n' | tyne debug p.tasm --at-fault --stdin zero)");
  EXPECT_EQ(exit.status, 1);
  EXPECT_THAT(exit.out, HasSubstr("/0/div,litv/1,litv/0"));
  EXPECT_EQ(occurrences(exit.out, "p.tasm:2:1: error: division by zero"), 2U);
  EXPECT_THAT(sh("tyne debug p.tasm --at-fault").out, HasSubstr("--stdin FILE"));
}

}  // namespace
}  // namespace tyne::tests::outputs_test
