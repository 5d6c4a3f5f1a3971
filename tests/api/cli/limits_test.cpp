// Input that is too large, too deep or runs away gets a refusal that names the limit.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>

#include "isa/assembly/disassembler.h"
#include "tests/support/any_input.h"
#include "tests/support/mutation.h"
#include "tests/support/samples.h"
#include "tests/support/seeds.h"
#include "tests/support/shell.h"

namespace tyne::tests::limits_test {
namespace {

using testing::HasSubstr;

/// In `pattern`, {0} counts from 1 and {1} from 0.
std::string times(int count, std::string_view pattern) {
  std::string text;
  for (int i = 0; i < count; ++i) text += fmt::format(fmt::runtime(pattern), i + 1, i);
  return text;
}

std::string refusal(const std::string& file, const std::string& text) {
  return error_of([&] { compile({.file = file, .text = text}); });
}

TEST(Bounds, TooLongAListingIsRefusedBeforeAnyOfItIsRead) {
  // Reading would stop at the first line, and a slash in a comment or a quotation is no
  // instruction.
  const std::string start = "nonsense\n{/\n/}\n.op 1 fx '/'\n";
  std::string most = start;
  for (int i = 0; i < 5'000'000; ++i) most += "//\n";
  EXPECT_THAT(refusal("t.tasm", most), HasSubstr("t.tasm:1:1: error: expected an instruction"));
  EXPECT_THAT(refusal("t.tasm", most + "/"), HasSubstr("t.tasm:5000005:1: error: a program can"));
}

TEST(Bounds, EveryLanguageRefusesDeepNestingAndEvenOnASmallStack) {
  const Scratch scratch;
  const std::string deep(20'000, '(');
  for (const auto& [file, text] : std::vector<std::pair<std::string, std::string>>{
           {"t.lx", "prog P; int result; result = " + deep},
           {"t.sasl", deep},
           {"t.slv", deep},
           {"t.pl", "?- X = " + deep},
           {"t.eta", deep},
           {"t.ccore", "main = " + deep},
           {"t.hyb", "def main = " + times(200, "{{X | X = $(")}}) {
    scratch.write(file, text);
    const Exit exit = shell(scratch, "ulimit -s 256; tyne run " + file);
    EXPECT_EQ(exit.status, 2) << file;
    EXPECT_THAT(exit.err, testing::ContainsRegex("more than [0-9,]+ deep")) << file;
  }
}

TEST(Bounds, AFileOfNonsenseIsRefusedForItsSizeOrAtItsStart) {
  const std::string commas((16U << 20U) + 1, ',');
  EXPECT_THAT(refusal("t.sasl", commas), HasSubstr("can be at most 16 MiB"));
  EXPECT_THAT(refusal("t.tasm", commas + "?"), HasSubstr("t.tasm:1:1: error: expected"));
  EXPECT_THAT(refusal("t.sasl", "1 + " + std::string(1001, 'x')),
              HasSubstr("1:5: error: a name can have at most 1000 characters"));
}

TEST(Bounds, JsonIsBoundedInSizeDepthAndKeys) {
  const Scratch scratch;
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {std::string(4U << 20U, ' ') + "{}", "a configuration can be at most 4 MiB"},
           {"{\"a\":" + std::string(40, '['), "nested more than 32 deep"},
           {"{\"" + std::string(1001, 'k') + "\": 1}", "at most 1000 characters"},
           {"{" + times(10'001, "\"k{}\": 1,") + "\"seed\": 1}", "more than 10,000 keys"}}) {
    const std::string path = scratch.write("c.json", text);
    EXPECT_THAT(error_of([&] { sim::load_config(path, {}); }), HasSubstr(message));
  }
}

TEST(Bounds, FreeNamesThatWouldSquareTheCodeAreRefused) {
  EXPECT_THAT(
      refusal("t.lambda",
              "(let (" + times(1500, "(v{0} (+ 1 {0}))") + ") (letrec ((f0 (lambda (x) x))" +
                  times(1500, "(f{0} (lambda (x) (f{1} (+ x v{0}))))") + ") (f1500 1)))"),
      HasSubstr("more than 1,000,000 times"));
}

TEST(Bounds, AtomsCannotBeMadeWithoutEnd) {
  const Outcome outcome = run(
      {.file = "t.pl",
       .text =
           "grow(N, C) :- N < 200, atom_codes(_, [N|C]), M is N + 1, grow(M, C).\n"
           "?- findall('\\x1F600\\', between(1, 1000, _), Some), double(8, Some, C), grow(65, C).\n"
           "double(0, C, C) :- !.\ndouble(N, A, C) :- append(A, A, B), M is N - 1, double(M, B, "
           "C).",
       .engine = sim::EngineKind::functional});
  EXPECT_THAT(outcome.message,
              HasSubstr("t.pl:1:24: error: there can be at most 4,000,000 atoms, with 64 MiB"));
}

TEST(Bounds, ARunThatWouldExhaustTheHostStopsAndWritesItsStatistics) {
  const Scratch scratch;
  scratch.write("t.sasl", "def f n = 1 + f (n + 1) . f 1");
  const Exit exit = shell(scratch,
                          "ulimit -m 100000; tyne run t.sasl --engine functional --stats s.json "
                          "--set active_memory.cells=268435456");
  EXPECT_EQ(exit.status, 3);
  EXPECT_THAT(exit.err, HasSubstr("three quarters of the 102 MB"));
  EXPECT_THAT(scratch.read("s.json"), HasSubstr(R"("status": "limit")"));
}

class Mutants : public SeededTest {};

TEST_P(Mutants, OfProgramsAndOfTheirAssemblyAreRunOrRefused) {
  for_each_seed([](std::uint64_t seed) {
    base::Random random(seed);
    const Trial trial = random_sample(random);
    const bool assembled = random.below(3) > 0;
    std::string text = assembled ? isa::disassemble(compile(trial)) : trial.text;
    const std::string kind = assembled ? "tasm" : trial.file.substr(trial.file.rfind('.') + 1);
    // Changes that are accepted build up, which leads far from what any compiler writes.
    for (int i = 0; i < 12; ++i) {
      const std::string next = mutated(text, random);
      if (refusal("t." + kind, next) == "no error") text = next;
    }
    EXPECT_NO_THROW(try_any_input(kind + "\n" + text)) << text;
  });
}

INSTANTIATE_TEST_SUITE_P(Shard, Mutants, SeededTest::shards());

TEST(Fuzzing, AWordThatIsNoLiteralIsPrintedAsTheAssemblyWritesIt) {
  EXPECT_THAT(
      run({.text = "/0/halt,prop/(/1/)\ndr/0/display,prop/(/2/)\ndr/0/tuple,litv/2"}).output,
      testing::MatchesRegex("tuple/\\([0-9]+/2/1\\)\n"));
}

TEST(Fuzzing, WhatItFoundIsNowRunOrRefused) {
  int tried = 0;
  for (const auto& file : std::filesystem::directory_iterator(TYNE_ROOT "/tests/fuzz/found")) {
    std::ifstream stream(file.path(), std::ios::binary);
    EXPECT_NO_THROW(try_any_input(std::string(std::istreambuf_iterator<char>(stream), {}))) << file;
    ++tried;
  }
  EXPECT_GT(tried, 0);
}

}  // namespace
}  // namespace tyne::tests::limits_test
