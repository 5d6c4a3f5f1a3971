// Containers, text and diagnostics.
#include <gmock/gmock.h>

#include <deque>
#include <filesystem>
#include <map>

#include "base/flat_map.h"
#include "base/host/allowance.h"
#include "base/host/output_file.h"
#include "base/markup.h"
#include "base/ring.h"
#include "base/text.h"
#include "tests/support/harness.h"

namespace tyne::tests::base_test {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;

TEST(FlatMap, BehavesAsAnOrderedMapUnderRandomInsertionsAndErasures) {
  base::FlatMap<isa::CellKey, std::uint64_t> map;
  std::map<isa::CellKey, std::uint64_t> model;
  base::Random random(1);
  for (std::uint64_t step = 0; step < 50'000; ++step) {
    const isa::CellKey key{{static_cast<isa::ProcessId>(random.below(20)),
                            static_cast<isa::Location>(random.below(20))},
                           static_cast<isa::StoreId>(random.below(2))};
    ASSERT_EQ(map.find(key) != nullptr, model.contains(key));
    if (model.contains(key) && random.below(3) > 0) {
      ASSERT_EQ(map.erase(key), model.extract(key).mapped());
    } else {
      map[key] = model[key] = step;
    }
    ASSERT_EQ(map.size(), model.size());
  }
}

TEST(Ring, BehavesAsADeque) {
  base::Ring<std::uint64_t> ring;
  std::deque<std::uint64_t> model;
  base::Random random(2);
  for (std::uint64_t step = 0; step < 5000; ++step) {
    const std::uint64_t action = model.empty() ? 2 : random.below(5);
    if (action == 0) {
      ASSERT_EQ(ring.take_front(), model.front());
      model.pop_front();
    } else if (action == 1) {
      ASSERT_EQ(ring.back(), model.back());
      ring.pop_back();
      model.pop_back();
    } else {
      ring.push_back(step);
      model.push_back(step);
    }
    ASSERT_EQ(ring.size(), model.size());
  }
}

TEST(Random, ScramblesAsThePublishedSplitMix64) {
  // The generator's first output from the state 0.
  EXPECT_EQ(base::scramble(base::golden), 0xe220a8397b1dcdafU);
}

TEST(Text, EveryUsualEncodingAndLineEndDecodesAlike) {
  for (const std::string& bytes :
       {"a€\nb"s,
        "\xEF\xBB\xBF"
        "a€\r\nb"s,
        "a\x80\rb"s,
        "\xFF\xFE"
        "a\0\xAC\x20\r\0\n\0b\0"s,
        "\xFE\xFF\0a\x20\xAC\0\n\0b"s, "a\0\xAC\x20\n\0b\0"s, "a€\nb\x1A"s}) {
    EXPECT_EQ(base::decode(bytes), "a€\nb");
  }
  EXPECT_EQ(base::decode("\xFF\xFE\x3D\xD8\x00\xDE"s), "\U0001F600");
}

TEST(Text, EveryCodePointSurvivesUtf8) {
  for (char32_t c = 0; c <= 0x10FFFF; c += 7) {
    if (c >= 0xD800 && c <= 0xDFFF) continue;
    ASSERT_EQ(base::first_code_point(base::to_utf8(c)).value, c);
  }
}

TEST(Text, NumbersAreGroupedAndNounsAgree) {
  EXPECT_EQ(base::grouped(999), "999");
  EXPECT_EQ(base::counted(1234567, "process"), "1,234,567 processes");
  EXPECT_EQ(base::counted(1, "cell"), "1 cell");
}

TEST(Diagnostic, ShowsThePlaceTheLineAndACaretCountingCharacters) {
  const base::Error error(base::make_source("a.lx", "one\n\t≤ two\n"), base::Position{9}, "bad");
  EXPECT_STREQ(error.what(), "a.lx:2:4: error: bad\n    2 | \t≤ two\n      | \t  ^\n");
}

TEST(Diagnostic, AVeryLongLineIsCutAndControlCharactersCannotReachTheTerminal) {
  const std::string line = std::string(5000, 'a') + "\x1B[2J" + std::string(5000, 'b');
  const std::string text =
      base::Error(base::make_source("f", line), base::Position{5000}, "bad").what();
  EXPECT_THAT(text, HasSubstr("f:1:5001:"));
  EXPECT_LT(text.size(), 500U);
  EXPECT_EQ(text.find('\x1B'), std::string::npos);
}

TEST(Diagnostic, SuggestsOnlyANearName) {
  EXPECT_EQ(base::suggestion("pirnt", {"param", "print"}), "; did you mean 'print'?");
  EXPECT_EQ(base::suggestion("Total", {"total"}), "; did you mean 'total'?");
  EXPECT_EQ(base::suggestion("zebra", {"param", "print"}), "");
}

TEST(Files, WhatCannotBeReadIsNamedWithTheReason) {
  const Scratch scratch;
  EXPECT_THAT(error_of([&] { base::read_source(scratch.path("no.lx")); }),
              HasSubstr("no.lx: No such file"));
  EXPECT_THAT(error_of([&] { base::read_source(scratch.path("")); }), HasSubstr("Is a directory"));
  EXPECT_THAT(error_of([&] { base::read_source(scratch.write("b", "abc\0\1\2"s)); }),
              HasSubstr("not a text file"));
}

TEST(Files, ReplacingWritesThroughALinkAndReportsAFullDisk) {
  const Scratch scratch;
  std::filesystem::create_symlink(scratch.write("real", "old"), scratch.path("link"));
  base::replace_file(scratch.path("link"), "new");
  EXPECT_EQ(scratch.read("real"), "new");
  EXPECT_THAT(error_of([] { base::replace_file("/dev/full", "x"); }), HasSubstr("No space left"));
}

TEST(Markup, OnlyANumberMayStartACsvCellWithASign) {
  for (const std::string number : {"-1", "-1.5", "-.5", "-2.", "-1e5", "-1.5e-07", "-1E+20", "e1"})
    EXPECT_EQ(base::csv_text(number), number);
  for (const std::string formula : {"-e1", "-E1", "-1e", "-1e1e1", "-.e1", "-1.2.3", "-", "-1-1",
                                    "--1", "+1", "=1", "@a", " =1", "\u00A0=1", "＝1"})
    EXPECT_EQ(base::csv_text(formula), "'" + formula);
}

TEST(Allowance, TheTightestLimitOfAGroupAndThoseAboveItHolds) {
  const Scratch second_version;
  second_version.write("proc/self/cgroup", "0::/job/step:1\n");
  second_version.write("sys/fs/cgroup/job/cpu.max", "250000 100000\n");
  second_version.write("sys/fs/cgroup/job/memory.max", "max\n");
  second_version.write("sys/fs/cgroup/job/step:1/cpu.max", "max 100000\n");
  second_version.write("sys/fs/cgroup/job/step:1/memory.max", "4096\n");
  EXPECT_EQ(base::group_limits(second_version.path("")).cores, 3U);
  EXPECT_EQ(base::group_limits(second_version.path("")).bytes, 4096U);

  const Scratch first_version;
  first_version.write("proc/self/cgroup", "3:cpuset:/other\n2:cpuacct,cpu:/job\n0::/\n");
  first_version.write("sys/fs/cgroup/cpu/job/cpu.cfs_quota_us", "-1\n");
  first_version.write("sys/fs/cgroup/cpu/job/cpu.cfs_period_us", "100000\n");
  EXPECT_EQ(base::group_limits(first_version.path("")).cores, std::nullopt);
  first_version.write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "5000\n");
  first_version.write("sys/fs/cgroup/cpu/cpu.cfs_period_us", "10000\n");
  EXPECT_EQ(base::group_limits(first_version.path("")).cores, 1U);
  EXPECT_EQ(base::group_limits(first_version.path("")).bytes, std::nullopt);
}

}  // namespace
}  // namespace tyne::tests::base_test
