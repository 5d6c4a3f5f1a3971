#include "compilers/lx/analyse.h"

#include <algorithm>
#include <map>
#include <unordered_map>

#include "compilers/lx/dependencies.h"
#include "compilers/lx/place.h"
#include "compilers/lx/restrictions.h"

namespace tyne::compilers::lx {
namespace {

using base::raw;
using isa::Opcode;
using isa::Word;

/// How many values a program prints if nothing else says.
constexpr std::uint64_t default_count = 10;

Opcode opcode_of(Operator op) {
  using enum Operator;
  static const std::map<Operator, Opcode> opcodes{{add, Opcode::add},
                                                  {subtract, Opcode::sub},
                                                  {multiply, Opcode::mul},
                                                  {divide, Opcode::div},
                                                  {div, Opcode::div},
                                                  {mod, Opcode::rem},
                                                  {negate, Opcode::neg},
                                                  {lt, Opcode::lt},
                                                  {le, Opcode::le},
                                                  {eq, Opcode::eq},
                                                  {ge, Opcode::ge},
                                                  {gt, Opcode::gt},
                                                  {ne, Opcode::ne},
                                                  {logical_and, Opcode::logical_and},
                                                  {logical_or, Opcode::logical_or},
                                                  {logical_not, Opcode::logical_not},
                                                  {to_real, Opcode::to_real}};
  return opcodes.at(op);
}

/// Turns the equations of one clause into values. A variable that two loops use is built into
/// each of them, since each has a time of its own.
class FunctionBuilder {
 public:
  FunctionBuilder(const Checked& program, const Dependencies& dependencies, ScopeId scope)
      : program_(program), dependencies_(dependencies), scope_(scope) {
    const Name& subject = program[scope].syntax->subject;
    function_.name = subject.text;
    function_.origin = {subject.position, subject.text};
    function_.origin.function = subject.text;
    if (scope != main_scope) {
      for (const SymbolId id : program[scope].parameters) add_parameter(id);
      for (const SymbolId id : program[scope].captures) add_parameter(id);
    }
    for (const Aspect aspect : dependencies.order(scope)) {
      if (!dependencies.varies(aspect)) known_[aspect.index()] = build(aspect);
    }
  }

  Function clause() && {
    function_.result = known_.at(Aspect{program_[scope_].result}.index());
    return std::move(function_);
  }

  /// The three rules for what is printed are in docs/lx.md.
  Function main(isa::Directives& directives) && {
    const SymbolId result = program_[scope_].result;
    const isa::Origin origin = origin_of(result);
    ValueId last{};
    if (program_[result].defined_by(Operator::asa) != nullptr) {
      directives.awaits = 1;
      last = primitive(Opcode::print, {printable(result)}, origin);
    } else {
      const Operation* stop = unused_asa();
      if (stop == nullptr && directives.inputs.empty()) directives.count = default_count;
      last = stream(result, stop != nullptr ? stop->operands.data() : nullptr);
    }
    function_.result = primitive(Opcode::halt, {last}, origin);
    return std::move(function_);
  }

 private:
  [[nodiscard]] isa::Origin origin_of(SymbolId id) const {
    const Symbol& symbol = program_[id];
    const Name& name =
        symbol.equation != nullptr ? symbol.equation->name : symbol.declaration->name;
    return {name.position, name.text};
  }

  ValueId add(Value value, const std::vector<ValueId>& operands = {}) {
    for (const ValueId operand : operands) {
      value.varies = value.varies || function_[operand].varies;
      value.calls = value.calls || function_[operand].calls;
    }
    value.origin.function = function_.name;
    function_.values.push_back(std::move(value));
    return static_cast<ValueId>(function_.values.size() - 1);
  }
  ValueId constant(Word word) { return add({Constant{word}, {}}); }
  ValueId primitive(Opcode opcode, const std::vector<ValueId>& operands, isa::Origin origin) {
    return add({Primitive{opcode, operands}, std::move(origin)}, operands);
  }

  void add_parameter(SymbolId id) {
    function_.parameters.push_back(frozen_[id] = add({Given{}, origin_of(id)}));
  }

  [[nodiscard]] ValueId value_of(Aspect aspect) const {
    const auto frozen = frozen_.find(aspect.symbol);
    return frozen != frozen_.end() ? frozen->second : known_.at(aspect.index());
  }

  ValueId build(Aspect aspect) {
    const Symbol& symbol = program_[aspect.symbol];
    label_ = aspect.attribute == Attribute::next ? "next " + symbol.name() : symbol.name();
    if (symbol.role == Symbol::Role::global) return input(aspect);
    if (symbol.clause)
      return call(*symbol.clause, {}, program_[*symbol.clause].syntax->subject.position);
    if (const Operation* asa = symbol.defined_by(Operator::asa)) return loop(aspect.symbol, *asa);
    const Operation* fby = symbol.defined_by(Operator::fby);
    if (fby == nullptr) return build(symbol.equation->right, false);
    if (aspect.attribute == Attribute::current)
      return add({Given{}, origin_of(aspect.symbol), true});
    const bool first = aspect.attribute == Attribute::first;
    return build(fby->operands[first ? 0 : 1], first);
  }

  ValueId build(const Expression& expression, bool at_start) {
    if (const auto* literal = std::get_if<Literal>(&expression.form))
      return constant(literal->value);
    if (expression.as(Operator::first) != nullptr || expression.as(Operator::next) != nullptr) {
      const bool first = expression.as(Operator::first) != nullptr;
      return value_of({std::get<Use>(expression.parts()[0].form).symbol,
                       first ? Attribute::first : Attribute::next});
    }
    std::vector<ValueId> parts;
    for (const Expression& part : expression.parts()) parts.push_back(build(part, at_start));
    if (const auto* use = std::get_if<Use>(&expression.form)) {
      const Symbol& symbol = program_[use->symbol];
      if (symbol.clause && (symbol.owner != scope_ || !parts.empty())) {
        return call(*symbol.clause, std::move(parts), expression.position);
      }
      return value_of(aspect_of(program_, use->symbol, Attribute::current, at_start));
    }
    const Operator op = std::get<Operation>(expression.form).op;
    const isa::Origin origin{expression.position, label_};
    if (op == Operator::identity) return parts[0];
    if (op == Operator::conditional)
      return add({Choice{parts[0], parts[1], parts[2]}, origin}, parts);
    return primitive(opcode_of(op), parts, origin);
  }

  ValueId call(ScopeId callee, std::vector<ValueId> arguments, Position position) {
    for (const SymbolId id : program_[callee].captures) arguments.push_back(value_of({id}));
    return add({Call{raw(callee), arguments}, {position, label_}, false, true}, arguments);
  }

  /// A loop that reads a global counts its iterations.
  ValueId input(Aspect aspect) {
    const isa::Origin origin = origin_of(aspect.symbol);
    if (aspect.attribute != Attribute::first && !clock_) {
      const ValueId time = add({Given{}, {origin.position, "time"}, true});
      const ValueId next = primitive(Opcode::add, {time, constant(Word::integer(1))},
                                     {origin.position, "next time"});
      clock_ = {time, constant(Word::integer(0)), next};
    }
    ValueId time = constant(Word::integer(0));
    if (clock_ && aspect.attribute != Attribute::first) {
      time = aspect.attribute == Attribute::next ? clock_->next : clock_->current;
    }
    // The globals are the first symbols, in the order of the inputs.
    return primitive(Opcode::input, {constant(Word::integer(raw(aspect.symbol))), time}, origin);
  }

  /// Builds what varies in the loop that computes `roots`, and returns its circulators.
  std::vector<Circulator> iteration(std::vector<Aspect> roots) {
    const std::vector<Aspect> members = dependencies_.loop_of(std::move(roots));
    for (const Aspect aspect : members) {
      if (dependencies_.varies(aspect)) known_[aspect.index()] = build(aspect);
    }
    std::vector<Circulator> circulators;
    for (const auto [symbol, attribute] : members) {
      if (attribute != Attribute::current || program_[symbol].defined_by(Operator::fby) == nullptr)
        continue;
      circulators.push_back({value_of({symbol, Attribute::current}),
                             value_of({symbol, Attribute::first}),
                             value_of({symbol, Attribute::next})});
    }
    if (clock_) circulators.push_back(*clock_);
    clock_.reset();
    return circulators;
  }

  ValueId loop(SymbolId id, const Operation& asa) {
    const Expression& right = program_[id].equation->right;
    Loop loop;
    loop.circulators = iteration(dependencies_.reads(right, scope_));
    label_ = program_[id].name();
    const ValueId stop = build(asa.operands[0], false);
    loop.stop = stop;
    loop.result = build(asa.operands[1], false);
    // Restriction 4 makes a plain function say `asa true`, which needs no loop.
    const auto* always = std::get_if<Constant>(&function_[stop].form);
    if (always != nullptr && always->word == Word::boolean(true) && loop.circulators.empty()) {
      return loop.result;
    }
    return add({std::move(loop), {right.position, label_}});
  }

  ValueId stream(SymbolId result, const Expression* stop) {
    std::vector<Aspect> roots{{result}};
    if (stop != nullptr)
      std::ranges::copy(dependencies_.reads(*stop, scope_), std::back_inserter(roots));
    Loop loop;
    loop.circulators = iteration(std::move(roots));
    loop.shown = printable(result);
    label_ = "stop";
    if (stop != nullptr) loop.stop = build(*stop, false);
    loop.result = constant(Word::integer(0));
    return add({std::move(loop), origin_of(result)});
  }

  /// A comparison gives 1 or 0, which LX prints as true or false.
  ValueId printable(SymbolId id) {
    if (program_[id].declaration->type.element != isa::Kind::boolean) return value_of({id});
    return primitive(Opcode::to_bool, {value_of({id})}, origin_of(id));
  }

  /// The first in the text.
  [[nodiscard]] const Operation* unused_asa() const {
    const Symbol* found = nullptr;
    for (const SymbolId id : program_[scope_].locals) {
      const Symbol& symbol = program_[id];
      if (symbol.used || symbol.defined_by(Operator::asa) == nullptr) continue;
      if (found == nullptr || symbol.equation < found->equation) found = &symbol;
    }
    return found != nullptr ? found->defined_by(Operator::asa) : nullptr;
  }

  const Checked& program_;
  const Dependencies& dependencies_;
  ScopeId scope_;
  Function function_;
  std::map<SymbolId, ValueId> frozen_;
  /// By aspect: the quiescent ones, and those that vary as the loop being built has them.
  std::unordered_map<std::size_t, ValueId> known_;
  std::optional<Circulator> clock_;
  std::string label_;  // of the definition being built
};

}  // namespace

Analysis analyse(const Checked& program) {
  check_restrictions(program);
  const Dependencies dependencies(program);
  Analysis analysis{program.source, {}, {}};
  analysis.directives.defers_faults = true;
  for (const SymbolId id : program[main_scope].parameters) {
    const Declaration& global = *program[id].declaration;
    analysis.directives.inputs.push_back(
        {global.name.text, global.type.element, global.name.position});
  }
  analysis.functions.push_back(
      FunctionBuilder(program, dependencies, main_scope).main(analysis.directives));
  for (std::size_t i = 1; i < program.scopes.size(); ++i) {
    analysis.functions.push_back(
        FunctionBuilder(program, dependencies, static_cast<ScopeId>(i)).clause());
  }
  for (Function& function : analysis.functions) function.body = place(function);
  return analysis;
}

}  // namespace tyne::compilers::lx
