// Random CCore programs, and a plain interpreter that says what their answers are.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace tyne::tests::ccore {

struct Verdict {
  /// Sorted.
  std::vector<std::string> answers;
  std::uint64_t failed = 0;
  std::uint64_t floundered = 0;
};

/// A well-typed program whose every branch ends, and whose answers no schedule can change.
std::string generate(std::uint64_t seed);

/// The definitions that a generated program expects to be supplied, written out in CCore.
std::string written_library();

/// Nothing if the program runs too long or its numbers grow too large. It shares the compiler's
/// parser and nothing else, and supplies no definitions. `schedule` seeds the order of threads.
std::optional<Verdict> interpret(const std::string& text, std::uint64_t schedule = 0);

/// The lines of a run's output, sorted.
std::vector<std::string> answers_in(const std::string& output);

}  // namespace tyne::tests::ccore
