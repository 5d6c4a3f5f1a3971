// Prolog programs as the tests' own trees, which owe nothing to the compiler's.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace tyne::tests::prolog {

/// A variable if its name starts with a capital, a number if with a digit; "." is a list's cell.
struct Tree {
  std::string name;
  std::vector<Tree> parts{};
};

struct Rule {
  Tree head;
  Tree body;
};

struct Model {
  std::vector<Rule> rules;
  /// Its variables are A and B.
  Tree question;
};

std::string source_of(const Model& model);
Model generate(std::uint64_t seed);
/// One in which every goal, as written, has ground inputs and gives ground results.
Model generate_well_moded(std::uint64_t seed);

struct Verdict {
  /// Answers and what is written, with variables numbered afresh on each line.
  std::vector<std::string> lines;
  bool wrote = false;
  bool faulted = false;
};

/// Depth first, left to right. Nothing if the run is too long or makes a cyclic term.
std::optional<Verdict> interpret(const Model& model);

/// `line` with its variables, which start `_G`, numbered from 0.
std::string renumbered(const std::string& line);

}  // namespace tyne::tests::prolog
