// Random Delta programs, each built to have a known answer.
#pragma once

#include <cstdint>
#include <string>

namespace tyne::tests::delta {

struct Puzzle {
  std::string text;
  /// What it prints.
  std::string expected;
};

Puzzle generate(std::uint64_t seed);

}  // namespace tyne::tests::delta
