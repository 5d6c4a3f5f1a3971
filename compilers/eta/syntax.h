// A program of Lambda, Delta or Eta (Beckerle 1.2, 2.2, 3.1), with its names resolved.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "base/diagnostic.h"
#include "isa/atoms.h"
#include "isa/opcode.h"

namespace tyne::compilers::eta {

/// Each has all the forms of the one before. Only Tyne's own code has those of the last.
enum class Language : std::uint8_t { lambda, delta, eta, library };

enum class BindingId : std::uint32_t {};
enum class FunctionId : std::uint32_t {};
inline constexpr FunctionId main_function{0};

enum class Shape : std::uint8_t {
  apply,      ///< the function, then its arguments
  operation,  ///< an opcode; it is folded from the left over any further operands
  relation,   ///< an opcode that gives 1 or 0
  tuple,
  list,  ///< the elements, then the tail
  replace,
  choice,
  parallel,  ///< `do`
  after,     ///< the last part starts when the others have values
  let,       ///< the definitions, then the body
  letrec,
};

struct Term;

struct Compound {
  Shape shape = Shape::apply;
  std::vector<Term> parts;
  isa::Opcode opcode{};
  /// Of a `let` or a `letrec`.
  std::vector<BindingId> names{};
};

struct Term {
  base::Position position{};
  std::variant<isa::Word, BindingId, FunctionId, Compound> form;
  /// Whether it is Tyne's code and not the user's.
  bool library = false;
};

struct Binding {
  std::string name;
  FunctionId owner{};
  /// If it is defined as a `lambda`.
  std::optional<FunctionId> function{};
  /// Nothing if the user did not write it.
  std::optional<base::Position> position{};
};

struct Function {
  std::string name;
  /// At least one, except in the main function.
  std::vector<BindingId> parameters;
  Term body;
  base::Position position{};
};

struct Syntax {
  base::SourcePtr source;
  base::SourcePtr library;
  isa::Atoms atoms{};
  std::vector<Binding> bindings{};
  std::deque<Function> functions{};
  std::vector<base::Remark> warnings{};

  const Binding& operator[](BindingId id) const { return bindings[base::raw(id)]; }
  const Function& operator[](FunctionId id) const { return functions[base::raw(id)]; }
};

}  // namespace tyne::compilers::eta
