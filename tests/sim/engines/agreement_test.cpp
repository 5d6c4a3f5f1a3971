// Generated programs in every language, on generated machines, against the functional engine.
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <iostream>
#include <optional>
#include <set>

#include "base/text.h"
#include "tests/support/generators/ccore_model.h"
#include "tests/support/generators/curry_generator.h"
#include "tests/support/generators/delta_generator.h"
#include "tests/support/generators/lx_model.h"
#include "tests/support/generators/prolog_model.h"
#include "tests/support/generators/sasl_model.h"
#include "tests/support/samples.h"
#include "tests/support/seeds.h"

namespace tyne::tests::agreement_test {
namespace {

using traces::Status;

constexpr std::uint64_t most_firings = 8000;

std::string any_of(base::Random& random, const std::string& key,
                   const std::vector<std::string>& values) {
  return key + "=" + values[random.below(values.size())];
}

Trial small_workload(base::Random& random) {
  std::vector<std::filesystem::path> files(
      std::filesystem::directory_iterator(TYNE_ROOT "/workloads"), {});
  std::ranges::sort(files);
  const std::filesystem::path& file = files[random.below(files.size())];
  return {.file = file.filename(),
          .text = base::read_source(file)->text(),
          .inputs = {any_of(random, "n", {"1", "2", "4"})}};
}

Trial any_lx(std::uint64_t seed, base::Random& random) {
  const auto dialect = static_cast<lx::Dialect>(random.below(3));
  const lx::Model model = lx::generate(seed, dialect);
  return {.file = "generated.lx",
          .text = source_of(model),
          .settings = {dialect == lx::Dialect::lx3
                           ? any_of(random, "compile.lx.scheme", {"data", "control", "demand"})
                           : any_of(random, "compile.lx.scheme", {"auto", "demand"}),
                       any_of(random, "compile.lx.memo", {"on", "on", "off"})},
          .inputs = inputs_of(model),
          .count = model.count};
}

/// Nothing if it makes a cyclic term, which faults under only those schemes that copy it.
std::optional<Trial> any_prolog(std::uint64_t seed, base::Random& random) {
  const bool moded = random.below(4) == 0;
  const prolog::Model model = moded ? prolog::generate_well_moded(seed) : prolog::generate(seed);
  if (!interpret(model)) return std::nullopt;
  Trial trial{.file = "generated.pl", .text = source_of(model)};
  const std::vector<Settings> schemes{
      {},
      {"compile.prolog.bindings=variant"},
      {"compile.prolog.release=counted"},
      {"compile.prolog.goals=reordered"},
      {"compile.prolog.goals=parallel", "compile.prolog.release=counted"},
      {"compile.prolog.goals=parallel", "compile.prolog.bindings=variant"},
      {"compile.prolog.bindings=combinators"}};
  trial.settings = schemes[random.below(schemes.size() - (moded ? 0 : 1))];
  return trial;
}

Trial any_lazy(const std::string& file, const std::string& text, base::Random& random) {
  return {.file = file,
          .text = text,
          .settings = {
              any_of(random, "compile.sasl.combinators", {"turner", "bc", "ski", "super", "super"}),
              any_of(random, "compile.sasl.speculation", {"0", "0", "3", "100"}),
              // Little patience can multiply a search, on the functional engine too.
              any_of(random, "threads.patience", {"8", "64", "4096"})}};
}

/// With the keys that decide how much work it is.
std::optional<Trial> any_program(std::uint64_t seed, base::Random& random) {
  switch (random.below(10)) {
    case 0:
    case 1: return any_lx(seed, random);
    case 2:
    case 3: return any_prolog(seed, random);
    case 4: return Trial{.file = "generated.delta", .text = delta::generate(seed).text};
    case 5: return any_lazy("generated.sasl", sasl::generate(seed), random);
    case 6: return any_lazy("generated.ccore", ccore::generate(seed), random);
    case 7: return any_lazy("generated.fl", curry::generate(seed, curry::Effects::none), random);
    case 8:
      return any_lazy("generated.curry", curry::generate(seed, curry::Effects::choosing), random);
    default: return small_workload(random);
  }
}

/// Random keys seldom turn on all that a tile has, so every third machine is given that.
Settings any_machine(base::Random& random, std::uint64_t firings) {
  Settings settings = random_machine(random);
  if (random.below(3) == 0) {
    const std::uint64_t tiles = 2 + random.below(15);
    for (const std::string& setting : preset("tiled")) {
      if (random.below(8) != 0) settings.push_back(setting);
    }
    for (const char* key : {"processors.count", "active_memory.banks", "passive_memory.banks"})
      settings.push_back(fmt::format("{}={}", key, tiles));
  }
  for (const char* key : {"measure.skip", "measure.warm_up", "measure.interval"}) {
    if (random.below(4) == 0)
      settings.push_back(fmt::format("{}={}", key, 1 + random.below(1 + firings)));
  }
  settings.push_back(any_of(random, "measure.attribution", {"on", "off"}));
  return settings;
}

std::vector<std::string> answers_of(const Trial& trial, const Outcome& outcome, bool any_order) {
  std::vector<std::string> lines;
  for (const std::string_view line : base::split(outcome.output, '\n'))
    lines.push_back(trial.file.ends_with(".pl") ? prolog::renumbered(std::string(line))
                                                : std::string(line));
  if (any_order) std::ranges::sort(lines);
  return lines;
}

/// Returns how many machines it tried.
std::uint64_t expect_agreement(std::uint64_t seed) {
  constexpr std::uint64_t machines = 4;
  base::Random random(seed, 7);
  const std::optional<Trial> generated = any_program(seed, random);
  if (!generated) return 0;
  const Trial& program = *generated;
  Trial untimed = program;
  untimed.engine = sim::EngineKind::functional;
  untimed.settings.push_back(fmt::format("limits.firings={}", most_firings));
  const Outcome expected = run(untimed);
  if (expected.status() == Status::limit) return 0;
  const bool any_order = compile(program).answers_in_any_order();
  const bool faulted = expected.status() == Status::fault;
  for (std::uint64_t i = 0; i < machines; ++i) {
    Trial timed = program;
    timed.settings = any_machine(random, expected.statistics.activity.firings) + program.settings +
                     Settings{fmt::format("limits.firings={}", 200 * most_firings)};
    // Work beside a fault may never end, and newest first is not fair.
    if (faulted) timed.settings.emplace_back("ready_queue.policy=random");
    const Outcome outcome = run(timed);
    EXPECT_EQ(outcome.status(), expected.status()) << describe(timed) << "\n" << outcome.message;
    // What is printed before a fault depends on the schedule.
    if (faulted) continue;
    EXPECT_EQ(answers_of(timed, outcome, any_order), answers_of(untimed, expected, any_order))
        << describe(timed);
  }
  return machines;
}

using Agreement = SeededTest;

TEST_P(Agreement, EveryMachineGivesTheFunctionalEnginesAnswers) {
  std::uint64_t pairs = 0;
  for_each_seed([&](std::uint64_t seed) { pairs += expect_agreement(seed); }, 2);
  std::cout << pairs << " pairs of program and machine\n";
  EXPECT_GT(pairs, 0U);
}

INSTANTIATE_TEST_SUITE_P(Shard, Agreement, SeededTest::shards());

TEST(RandomMachine, VariesEveryKeyThatCanChangeACycleCount) {
  base::Random random(1);
  std::set<std::string> picked;
  for (const std::string& setting : random_machine(random))
    picked.insert(setting.substr(0, setting.find('=')));
  // These price a run, end it, or choose its program; and too little memory changes its answer.
  const std::array others{"energy.",
                          "clock.",
                          "limits.",
                          "measure.",
                          "compile.",
                          "own.",
                          "active_memory.cells",
                          "passive_memory.words"};
  for (const auto& declared : base::declared_keys()) {
    const std::string& name = declared.second.name;
    if (std::ranges::any_of(others, [&](const char* start) { return name.starts_with(start); }))
      continue;
    EXPECT_TRUE(picked.contains(name)) << name;
  }
}

}  // namespace
}  // namespace tyne::tests::agreement_test
