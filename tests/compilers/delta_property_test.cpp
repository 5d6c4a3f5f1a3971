// Delta is determinate (Beckerle 2.4): a random program has the answer that it was built to have,
// under every schedule.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <utility>

#include "tests/support/laws.h"
#include "tests/support/seeds.h"

namespace tyne::tests::delta_property_test {
namespace {

struct Known {
  std::string text;
  std::int64_t value = 0;
};

/// Each variable is bound to an expression over earlier ones, and the bindings are then shuffled.
class Puzzle {
 public:
  explicit Puzzle(std::uint64_t seed) : random_(seed) {
    const std::uint64_t size = 2 + random_.below(8);
    std::vector<std::string> places;
    for (std::uint64_t i = 1; i <= size; ++i) {
      places.push_back(random_.below(2) == 0 ? variable() : fmt::format("(select {} cells)", i));
      expected_ += " " + (random_.below(6) == 0 ? "_" : bind(places.back()));
    }
    for (std::size_t i = steps_.size(); i > 1; --i)
      std::swap(steps_[i - 1], steps_[random_.below(i)]);
    text_ = fmt::format(
        "(letrec ((cells (allocate {})) {}\n(add (λ (a b) (if (= a 0) b (add (- a 1) (+ b "
        "1))))))\n(do {}\n(tuple {})))",
        size, declarations_, fmt::join(steps_, "\n"), fmt::join(places, " "));
  }

  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] std::string expected() const { return "(tuple" + expected_ + ")\n"; }

 private:
  std::string variable() {
    std::string name = fmt::format("v{}", ++names_);
    declarations_ += fmt::format("({} (new))", name);
    return name;
  }

  void equate(std::string a, std::string b) {
    if (random_.below(2) == 0) std::swap(a, b);
    steps_.push_back(fmt::format(
        fmt::runtime(random_.below(3) == 0 ? "((λ (f) (f {})) (== {}))" : "(== {} {})"), a, b));
  }

  /// Through a chain of other variables, and perhaps twice to the same value.
  std::string bind(const std::string& place) {
    const Known known = expression(3);
    std::string end = place;
    for (std::uint64_t links = random_.below(4); links > 0; --links) {
      const std::string before = std::exchange(end, variable());
      equate(before, end);
      if (random_.below(3) == 0) equate(place, end);
    }
    equate(end, known.text);
    if (random_.below(4) == 0) equate(place, std::to_string(known.value));
    bound_.push_back({place, known.value});
    return std::to_string(known.value);
  }

  Known expression(int depth) {
    if (depth == 0 || random_.below(5) == 0) {
      const auto small = static_cast<std::int64_t>(random_.below(7));
      return bound_.empty() || random_.below(4) == 0 ? Known{std::to_string(small), small}
                                                     : bound_[random_.below(bound_.size())];
    }
    const auto [a, x] = expression(depth - 1);
    const auto [b, y] = expression(depth - 1);
    switch (random_.below(6)) {
      case 0: return {fmt::format("(- {} {})", a, b), x - y};
      case 1: return {fmt::format("(add 2 (+ {} {}))", a, b), 2 + x + y};
      case 2: return {fmt::format("(let ((p {}) (q {})) (if (< p q) q p))", a, b), std::max(x, y)};
      case 3: return {fmt::format("(car (replace 2 (cons {} 0) {}))", a, b), x};
      case 4: return {fmt::format("((let ((k {})) (λ (m n) (+ k m n))) 1 {})", a, b), x + 1 + y};
      default: return {fmt::format("(let ((w (new))) (+ w (do (== w {}) {})))", a, b), x + y};
    }
  }

  base::Random random_;
  std::vector<Known> bound_;
  std::vector<std::string> steps_;
  std::string declarations_;
  std::string text_;
  std::string expected_;
  int names_ = 0;
};

using DeltaProperty = SeededTest;

TEST_P(DeltaProperty, EveryScheduleGivesTheOneAnswer) {
  for_each_seed(
      [](std::uint64_t seed) {
        const Puzzle puzzle(seed);
        base::Random random(seed, 1);
        for (int i = 0; i < 6; ++i) {
          const Trial trial{.file = "generated.delta",
                            .text = puzzle.text(),
                            .settings = random_machine(random),
                            .engine = static_cast<sim::EngineKind>(i % 3)};
          const Outcome outcome = run(trial);
          EXPECT_EQ(outcome.output + outcome.message, puzzle.expected()) << describe(trial);
        }
      },
      2);
}

TEST_P(DeltaProperty, TheLawsOfTheCycleEngineHold) {
  for_each_seed(
      [](std::uint64_t seed) {
        base::Random random(seed, 1);
        const Trial trial{.file = "generated.delta",
                          .text = Puzzle(seed).text(),
                          .settings = random_machine(random)};
        SCOPED_TRACE(describe(trial));
        expect_cycles_accounted_for(trial);
        expect_no_effect_of_windows(trial);
        expect_no_effect_of_module_order_or_tracing(trial);
        expect_assembly_runs_as_source(trial);
      },
      5);
}

INSTANTIATE_TEST_SUITE_P(Shard, DeltaProperty, SeededTest::shards());

}  // namespace
}  // namespace tyne::tests::delta_property_test
