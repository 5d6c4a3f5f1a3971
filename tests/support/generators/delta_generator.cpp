#include "tests/support/generators/delta_generator.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <utility>
#include <vector>

#include "base/random.h"

namespace tyne::tests::delta {
namespace {

struct Known {
  std::string text;
  std::int64_t value = 0;
};

/// Each variable is bound to an expression over earlier ones, and the bindings are then shuffled.
class Maker {
 public:
  explicit Maker(std::uint64_t seed) : random_(seed) {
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

  [[nodiscard]] Puzzle puzzle() const { return {text_, "(tuple" + expected_ + ")\n"}; }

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

}  // namespace

Puzzle generate(std::uint64_t seed) { return Maker(seed).puzzle(); }

}  // namespace tyne::tests::delta
