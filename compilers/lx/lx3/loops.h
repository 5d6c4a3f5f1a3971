// An LX3 program as functions and loops: what the analysis finds and both back ends lower.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "isa/assembly/linker.h"

namespace tyne::compilers::lx {

/// A value's operands have lower numbers than it has.
enum class ValueId : std::uint32_t {};

struct Constant {
  isa::Word word;
};

/// A parameter of the function, or the current value of a circulator.
struct Given {};

struct Primitive {
  isa::Opcode opcode{};
  std::vector<ValueId> operands;
};

struct Choice {
  ValueId condition{};
  ValueId yes{};
  ValueId no{};
};

struct Call {
  std::uint32_t function = 0;
  std::vector<ValueId> arguments;
};

struct Circulator {
  ValueId current{};
  ValueId first{};
  ValueId next{};
};

/// Each iteration prints `shown`; then, if `stop` holds, the loop's value is `result`, and if not
/// the circulators advance.
struct Loop {
  std::vector<Circulator> circulators;
  std::optional<ValueId> shown;
  std::optional<ValueId> stop;
  ValueId result{};
  /// What every iteration does for the demand-driven part.
  std::vector<ValueId> feeds;
};

struct Value {
  std::variant<Constant, Given, Primitive, Choice, Call, Loop> form;
  isa::Origin origin;
  /// Whether it differs between the iterations of the loop that it belongs to.
  bool varies = false;
  /// Whether a call is among it and its operands, outside any loop; so it may never end.
  bool calls = false;
  /// What the source calls it; they have no places yet.
  std::vector<isa::Symbol> names{};
};

struct Step;
/// Values that are computed together, each after its operands.
using Block = std::vector<Step>;

struct Step {
  ValueId value{};
  /// Of a choice, its two arms. Of a loop: what every iteration computes, what only the last
  /// does, and what only the others do.
  std::vector<Block> blocks;
};

struct Function {
  std::string name;
  isa::Origin origin;
  std::vector<Value> values;
  std::vector<ValueId> parameters;
  ValueId result{};
  Block body;

  const Value& operator[](ValueId id) const { return values[base::raw(id)]; }
};

/// The names of its values that are constants, and so are in no block.
inline std::vector<isa::Symbol> constants_of(const Function& function) {
  std::vector<isa::Symbol> all;
  for (const Value& value : function.values) {
    const auto* constant = std::get_if<Constant>(&value.form);
    if (constant == nullptr) continue;
    for (const isa::Symbol& name : value.names) {
      all.push_back(name);
      all.back().home = isa::Symbol::Home::constant;
      all.back().value = constant->word;
    }
  }
  return all;
}

struct Analysis {
  base::SourcePtr source;
  isa::Directives directives;
  /// The main program is first.
  std::vector<Function> functions;
  /// Of a hybrid program: the procedures of its demand-driven part.
  std::vector<isa::DraftProcedure> histories;
};

}  // namespace tyne::compilers::lx
