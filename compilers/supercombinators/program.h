// A lazy functional program, as the passes to supercombinators see it. Each variable has a number
// of its own, so none hides another.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <deque>
#include <map>
#include <set>
#include <string>
#include <variant>
#include <vector>

#include "base/source.h"
#include "compilers/combinators/terms.h"
#include "isa/opcode.h"
#include "isa/word.h"

namespace tyne::compilers::super {

using base::raw;

enum class Variable : std::uint32_t {};
enum class FunctionId : std::uint32_t {};

/// A set, in rising order.
using Variables = std::vector<Variable>;
inline bool has(const Variables& set, Variable variable) {
  return std::ranges::binary_search(set, variable);
}
void add_all(Variables& set, const Variables& more);
/// `some` may be in any order.
void remove_all(Variables& set, std::vector<Variable> some);

struct Expression;
using Tree = Expression*;

/// An opcode, with all its operands or fewer.
struct Operation {
  isa::Opcode opcode{};
  std::vector<Tree> operands;

  [[nodiscard]] bool is_value() const {
    return opcode == isa::Opcode::pair || is_constructor(opcode) ||
           operands.size() < row(opcode).input_count();
  }
  /// `place` counts from 0.
  [[nodiscard]] bool evaluates(std::size_t place) const {
    return !is_value() &&
           row(opcode).fetch(static_cast<unsigned>(place + 1)) != isa::Fetch::literal;
  }
};

struct Call {
  Tree function = nullptr;
  std::vector<Tree> arguments;
};

struct Lambda {
  std::vector<Variable> parameters;
  Tree body = nullptr;
};

/// It has one variable, unless it is recursive.
struct Let {
  std::vector<Variable> variables;
  std::vector<Tree> values;
  Tree body = nullptr;
  bool recursive = false;
};

struct Arm {
  isa::Word tag;
  std::vector<Variable> fields;
  Tree body = nullptr;
};

/// With no arms it only evaluates its subject, as far as a logical variable.
struct Case {
  Tree subject = nullptr;
  std::vector<Arm> arms;
  /// Null if any other value is a fault.
  Tree otherwise = nullptr;
  /// Null unless an unbound variable is narrowed.
  Tree shapes = nullptr;
  /// Whether only a value of the wrong type leads to `otherwise`.
  bool exhaustive = false;
};

/// What evaluating something is sure to evaluate, before anything happens that could be seen.
struct Need {
  Variables variables{};
  /// Whether it can only fault or go on for ever, so that it may be said to need anything.
  bool diverges = false;

  bool operator==(const Need&) const = default;
};

struct Expression {
  using Form = std::variant<isa::Word, Variable, FunctionId, Operation, Call, Lambda, Let, Case>;

  Form form;
  base::Position position{};
  /// Set by `Program::find_free`.
  Variables free{};
  /// Whether it, or anything that can be had from its value, may print, fail, choose, or meet a
  /// logical variable.
  bool effect = false;
  Need need{};

  template <class Wanted>
  Wanted* as() {
    return std::get_if<Wanted>(&form);
  }
  [[nodiscard]] bool is_atom() const {
    return std::holds_alternative<isa::Word>(form) || std::holds_alternative<Variable>(form) ||
           std::holds_alternative<FunctionId>(form);
  }

  /// The places of its parts.
  std::vector<Tree*> children();
  /// Those that it introduces.
  [[nodiscard]] std::vector<Variable> binders() const;
};

/// With no parameters it is a constant, which is evaluated once.
struct Function {
  std::string name;
  base::Position position{};
  bool library = false;
  std::vector<Variable> parameters{};
  Tree body = nullptr;
  Need need{};
  /// The top-level definition that it is, if it is one.
  const combinators::Global* global = nullptr;
};

/// Those that make or bind a logical variable, or race.
inline constexpr std::array binding_opcodes{
    isa::Opcode::fresh, isa::Opcode::lv,           isa::Opcode::fn,     isa::Opcode::fn0,
    isa::Opcode::check, isa::Opcode::unify_graphs, isa::Opcode::paired, isa::Opcode::commit_first};

class Program {
 public:
  explicit Program(base::SourcePtr source) : source_(std::move(source)) {}

  Function& operator[](FunctionId id) { return functions[raw(id)]; }
  FunctionId add(Function function);
  Tree make(Expression::Form form, base::Position position);
  Tree let(Variable variable, Tree value, Tree body) {
    return make(Let{{variable}, {value}, body}, body->position);
  }
  Variable new_variable() { return Variable{variables_++}; }
  [[nodiscard]] std::uint32_t variables() const { return variables_; }
  [[nodiscard]] const base::SourcePtr& source() const { return source_; }

  /// The function that a call names, if it takes arguments.
  Function* callee(const Call& call);
  /// Whether a live function has the opcode.
  bool uses(isa::Opcode opcode);
  void find_free(Tree tree);
  [[noreturn]] void too_large(base::Position position) const;

  /// The first is the program's result.
  std::deque<Function> functions;
  /// Those that the result can reach.
  std::vector<FunctionId> live;
  /// What the user calls each variable.
  std::map<Variable, std::set<combinators::Local>> names;

 private:
  base::SourcePtr source_;
  std::deque<Expression> expressions_;
  std::uint32_t variables_ = 0;
  std::size_t free_entries_ = 0;
};

}  // namespace tyne::compilers::super
