// The answers of workloads/, against the same problems solved here by other methods.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <numbers>
#include <numeric>
#include <set>

#include "base/host/output_file.h"
#include "base/text.h"
#include "tests/support/harness.h"

namespace tyne::tests {
namespace {

using Whole = std::int64_t;
using Answers = std::multiset<std::string>;

Trial workload(const std::string& file, const std::string& size) {
  return {.file = file,
          .text = base::contents_of(TYNE_ROOT "/workloads/" + file),
          .engine = sim::EngineKind::functional,
          .inputs = {"n=" + size}};
}

/// f(lo) + ... + f(hi).
template <class Term>
auto total(Whole lo, Whole hi, Term f) {
  decltype(f(lo)) sum{};
  for (Whole i = lo; i <= hi; ++i) sum += f(i);
  return sum;
}
double real(Whole value) { return static_cast<double>(value); }
std::size_t at(Whole index) { return static_cast<std::size_t>(index); }
Answers one(Whole value, const std::string& prefix = "") {
  return {prefix + std::to_string(value)};
}

Answers matmul(Whole n) {
  // The weights i + 2j part into sums over a column of a and a row of b.
  return one(total(1, n, [&](Whole k) {
    const auto a = [&](Whole i) { return (i * k + i) % 7; };
    const auto b = [&](Whole j) { return ((k + 3 * j) % 11) - 4; };
    return (total(1, n, [&](Whole i) { return i * a(i); }) * total(1, n, b)) +
           (total(1, n, a) * total(1, n, [&](Whole j) { return 2 * j * b(j); }));
  }));
}

double fft(Whole n) {
  return total(1, n, [&](Whole k) {
    return total(1, n, [&](Whole i) {
      const double angle = -2 * std::numbers::pi * real((k - 1) * (i - 1)) / real(n);
      return real((i * i % 17) - 8) *
             (real(k % 5) * std::cos(angle) + real(k % 3) * std::sin(angle));
    });
  });
}

double relaxed(Whole n, int sweeps, Whole i, Whole j) {
  if (sweeps == 0 || i == 1 || j == 1 || i == n || j == n) return real((i * i + 3 * j) % 13);
  return (relaxed(n, sweeps - 1, i - 1, j) + relaxed(n, sweeps - 1, i + 1, j) +
          relaxed(n, sweeps - 1, i, j - 1) + relaxed(n, sweeps - 1, i, j + 1)) /
         4;
}
double laplace(Whole n) {
  return total(1, n, [&](Whole i) {
    return total(1, n, [&](Whole j) { return real(i + (2 * j)) * relaxed(n, 8, i, j); });
  });
}

/// By Gauss and Seidel's iteration.
double gauss(Whole n) {
  std::vector<double> x(at(n + 1));
  const auto entry = [](Whole i, Whole j) { return real(((i * j + j) % 7) - 3); };
  for (Whole step = 0; step < 200 * n; ++step) {
    const Whole i = 1 + (step % n);
    const double others = total(1, n, [&](Whole j) { return i == j ? 0 : entry(i, j) * x[at(j)]; });
    x[at(i)] = (entry(i, n + 1) - others) / real(4 * n);
  }
  return total(1, n, [&](Whole i) { return real(i) * x[at(i)]; });
}

Answers spmv(Whole n) {
  return one(total(1, n, [&](Whole i) {
    return total(1, 1 + (i * i % 13), [&](Whole k) {
      const Whole column = 1 + ((i + 97 * k) * (31 + k * k) % n);
      return i * (1 + (i + k) % 5) * (column % 9 - 3);
    });
  }));
}

std::vector<Whole> sorted_keys(Whole n) {
  std::vector<Whole> keys;
  for (Whole i = 1; i <= n; ++i) keys.push_back((i + 17) * i * 7919 % 10007);
  std::ranges::sort(keys);
  return keys;
}
Answers weighed_keys(Whole n) {
  const std::vector<Whole> keys = sorted_keys(n);
  return one(total(1, n, [&](Whole i) { return i * keys[at(i - 1)]; }));
}

Answers triangles(Whole n) {
  const auto edge = [](Whole u, Whole v) { return (u + 3 * v) * (u * v + 11) % 101 < 25 ? 1 : 0; };
  return one(total(1, n, [&](Whole u) {
    return total(u + 1, n, [&](Whole v) {
      return total(v + 1, n, [&](Whole w) { return edge(u, v) * edge(u, w) * edge(v, w); });
    });
  }));
}

Answers collatz(Whole n) {
  return one(total(1, n, [](Whole x) {
    Whole steps = 0;
    for (; x != 1; ++steps) x = x % 2 == 0 ? x / 2 : (3 * x) + 1;
    return steps;
  }));
}

Whole escape_time(double a, double b) {
  Whole k = 0;
  for (double x = 0, y = 0; k < 32 && x * x + y * y <= 4; ++k)
    y = (2 * std::exchange(x, (x * x) - (y * y) + a) * y) + b;
  return k;
}
Answers mandelbrot(Whole n) {
  return one(total(0, (n * n) - 1, [&](Whole point) {
    return escape_time((real(3 * (point % n)) / real(n)) - 2,
                       (real(3 * (point / n)) / real(n)) - 1.5);
  }));
}

bool is_prime(Whole k) {
  return total(1, k, [&](Whole d) { return k % d == 0 ? 1 : 0; }) == 2;
}
Answers sieve(Whole n) {
  Whole sum = 0;
  for (Whole k = 2; n > 0; ++k) {
    if (!is_prime(k)) continue;
    sum += k;
    --n;
  }
  return one(sum);
}

/// By Euler's product.
Answers totients(Whole n) {
  return one(total(1, n, [](Whole k) {
    Whole count = k;
    for (Whole p = 2; p <= k; ++p) count -= k % p == 0 && is_prime(p) ? count / p : 0;
    return count;
  }));
}

/// By dynamic programming.
Answers knapsack(Whole n) {
  std::vector<Whole> best(at((3 * n) + 1));
  for (Whole i = 1; i <= n; ++i) {
    const Whole weight = 1 + (i * i % 11);
    for (Whole room = 3 * n; room >= weight; --room)
      best[at(room)] = std::max(best[at(room)], 1 + (7 * i % 19) + best[at(room - weight)]);
  }
  return one(best.back());
}

Answers pythagoras(Whole n) {
  Answers all;
  for (Whole b = 1; b < n; ++b) {
    for (Whole a = 1; a < b; ++a) {
      const Whole c = std::lround(std::hypot(real(a), real(b)));
      if (c <= n && c * c == a * a + b * b) all.insert(fmt::format("({},{},{})", a, b, c));
    }
  }
  return all;
}

Answers runs(Whole n) {
  Answers all;
  for (Whole first = 1; first <= n; ++first) {
    for (Whole last = first; last <= n; ++last) {
      const Whole length = last - first + 1;
      if ((first + last) * length / 2 % n == 0) all.insert(fmt::format("({},{})", first, length));
    }
  }
  return all;
}

Answers queens(Whole n) {
  std::vector<Whole> rows(at(n));
  std::iota(rows.begin(), rows.end(), 0);
  Whole ways = 0;
  do {
    const Whole attacks = total(1, n - 1, [&](Whole i) {
      return total(0, i - 1,
                   [&](Whole j) { return std::abs(rows[at(i)] - rows[at(j)]) == i - j ? 1 : 0; });
    });
    ways += attacks == 0 ? 1 : 0;
  } while (std::ranges::next_permutation(rows).found);
  return one(ways, "Ways = ");
}

struct Solved {
  std::string file;
  std::vector<Whole> sizes;
  /// It has one of these.
  Answers (*exactly)(Whole) = nullptr;
  double (*nearly)(Whole) = nullptr;
};

std::vector<Solved> solved() {
  return {{"matmul.delta", {1, 3, 8}, matmul},
          {"fft.delta", {1, 2, 32}, nullptr, fft},
          {"laplace.delta", {1, 3, 6}, nullptr, laplace},
          {"gauss.delta", {1, 2, 9}, nullptr, gauss},
          {"spmv.delta", {1, 7, 40}, spmv},
          {"mergesort.delta", {1, 7, 50}, weighed_keys},
          {"triangles.delta", {1, 20, 31}, triangles},
          {"sum.delta", {1, 100}, [](Whole n) { return one(n * n); }},
          {"collatz.lx", {0, 7, 30}, collatz},
          {"mandelbrot.lx", {0, 4, 8}, mandelbrot},
          {"sieve.lx", {0, 3, 15}, sieve},
          {"euler.fl", {0, 7, 30}, totients},
          {"quicksort.fl", {0, 7, 100}, weighed_keys},
          {"knapsack.fl", {0, 5, 10}, knapsack},
          {"pythagoras.curry", {0, 5, 15}, pythagoras},
          {"permsort.curry",
           {0, 3, 6},
           [](Whole n) { return Answers{fmt::format("[{}]", fmt::join(sorted_keys(n), ","))}; }},
          {"runs.curry", {0, 6, 15}, runs},
          {"queens.pl", {1, 3, 6}, queens},
          {"nrev.pl", {0, 5, 30}, [](Whole n) { return one(n * (n + 1) * (n + 2) / 6, "Sum = "); }},
          {"primes.pl", {0, 2, 100}, [](Whole n) {
             return one(total(1, n, [](Whole k) { return is_prime(k) ? k : 0; }), "Sum = ");
           }}};
}

void expect_answer(const Solved& problem, Whole size, const Outcome& outcome) {
  ASSERT_EQ(outcome.status(), traces::Status::done) << outcome.message;
  if (problem.nearly != nullptr) {
    EXPECT_NEAR(std::stod(outcome.output), problem.nearly(size), 1e-8);
    return;
  }
  Answers printed;
  for (const std::string_view line : base::split(outcome.output, '\n')) {
    if (!line.empty()) printed.emplace(line);
  }
  EXPECT_EQ(printed, problem.exactly(size));
}

class Workload : public testing::TestWithParam<Solved> {};

TEST_P(Workload, GivesTheRightAnswer) {
  for (const Whole size : GetParam().sizes) {
    SCOPED_TRACE(size);
    Trial trial = workload(GetParam().file, std::to_string(size));
    expect_answer(GetParam(), size, run(trial));
    trial.engine = sim::EngineKind::cycle;
    if (size == GetParam().sizes[1]) expect_answer(GetParam(), size, run(trial));
  }
}

TEST_P(Workload, RefusesASizeThatIsNotWhole) {
  Trial trial = workload(GetParam().file, "2.5");
  trial.settings = {"limits.firings=10000"};
  std::string message;
  const std::string refusal = error_of([&] { message = run(trial).message; });
  EXPECT_THAT(refusal + message, testing::ContainsRegex("2\\.5|whole number"));
}

INSTANTIATE_TEST_SUITE_P(All, Workload, testing::ValuesIn(solved()), [](const auto& each) {
  return each.param.file.substr(0, each.param.file.find('.'));
});

TEST(Workloads, AreAllCheckedAndAllInTheExperiment) {
  const std::string experiment = base::contents_of(TYNE_ROOT "/configs/experiments/workloads.json");
  for (const auto& entry : std::filesystem::directory_iterator(TYNE_ROOT "/workloads")) {
    const std::string file = entry.path().filename();
    EXPECT_EQ(std::ranges::count(solved(), file, &Solved::file), 1) << file;
    EXPECT_THAT(experiment, testing::HasSubstr("/workloads/" + file));
  }
}

TEST(Workloads, NameTheRuleThatASizeBreaks) {
  EXPECT_THAT(run(workload("fft.delta", "100")).message,
              testing::HasSubstr("must be a power of two"));
  for (const Solved& problem : solved()) {
    if (problem.sizes[0] == 0) continue;
    for (const char* size : {"0", "-4"}) {
      EXPECT_THAT(run(workload(problem.file, size)).message, testing::ContainsRegex("must.be"))
          << problem.file;
    }
  }
}

TEST(Workloads, InDeltaBindNothingOfOnePhaseInTheNext) {
  for (const Solved& problem : solved()) {
    if (!problem.file.ends_with(".delta")) continue;
    Trial trial = workload(problem.file, "8");
    trial.engine = sim::EngineKind::ideal;
    trial.traced = true;
    const isa::Program program = compile(trial);
    const std::string& text = trial.text;
    std::vector<std::string> phases{"set-up"};
    for (const traces::Event& event : run(trial).events) {
      const std::string function = program.function_of(event.origin);
      if ((function == "kernel" || function == "check") && function != phases.back())
        phases.push_back(function);
      const std::size_t place = base::raw(program.origin(event.origin).position);
      const bool sets_up =
          place > text.find("(set-up (lambda") && place < text.find("(kernel (lambda");
      const bool binds = event.opcode == isa::Opcode::equate && function != "check";
      ASSERT_FALSE(phases.size() > 1 && sets_up) << problem.file;
      ASSERT_FALSE(phases.size() > 2 && binds) << problem.file;
    }
    EXPECT_THAT(phases, testing::ElementsAre("set-up", "kernel", "check")) << problem.file;
  }
}

}  // namespace
}  // namespace tyne::tests
