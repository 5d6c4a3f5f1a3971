// LX programs as the tests' own trees, which owe nothing to the compiler's.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <variant>
#include <vector>

namespace tyne::tests::lx {

using Datum = std::variant<std::int64_t, double, bool>;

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
};

struct Block {
  std::string name;
  /// Of the program, its globals.
  std::vector<Variable> parameters;
  std::vector<std::string> inherited;
  std::vector<Variable> locals;
  std::map<std::string, Term> equations;
  std::vector<Block> clauses;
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

/// A program of LX3 in which every loop ends, though its arithmetic may fail.
Model generate(std::uint64_t seed);

struct Verdict {
  std::string output;
  enum class End : std::uint8_t { done, fault, lacks_input } end = End::done;
};

/// By demand, straight from the definitions of histories (Wendelborn 2.3.1).
Verdict evaluate(const Model& model);

}  // namespace tyne::tests::lx
