// LX programs as the tests' own trees, which owe nothing to the compiler's.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace tyne::tests::lx {

using List = std::vector<std::int64_t>;
using Datum = std::variant<std::int64_t, double, bool, char, List>;

struct Term {
  /// An operator as LX spells it, "if", "neg", or one of "literal", "name" and "call".
  std::string op;
  std::vector<Term> parts{};
  std::string name{};
  Datum literal{};
};

struct Variable {
  std::string type;
  std::string name;
  bool in_dd = false;
};

struct Block {
  std::string name;
  /// Of the program, its globals.
  std::vector<Variable> parameters;
  std::vector<std::string> inherited;
  std::vector<Variable> locals;
  std::map<std::string, Term> equations;
  std::vector<Block> clauses;
  /// Without this list, it freezes all.
  std::optional<std::vector<std::string>> frozen;
};

struct Model {
  Block main;
  std::map<std::string, std::vector<Datum>> histories;
  std::uint64_t count = 0;
};

std::string text_of(const Datum& datum);
std::string source_of(const Model& model);
/// The arguments of --input.
std::vector<std::string> inputs_of(const Model& model);

enum class Dialect : std::uint8_t { lx3, hybrid, full };

/// Every loop ends, though the arithmetic may fail. In the full language a value may also come to
/// need itself.
Model generate(std::uint64_t seed, Dialect dialect = Dialect::lx3);

struct Verdict {
  std::string output;
  enum class End : std::uint8_t { done, fault, lacks_input, too_hard } end = End::done;
};

/// By demand, straight from the definitions of histories (Wendelborn 2.3.1).
/// It gives up on a program that takes more than `steps`, or recurses too deep.
Verdict evaluate(const Model& model, bool memo = true, std::uint64_t steps = 100'000'000);

}  // namespace tyne::tests::lx
