#include "compilers/lx/lx3/analyse.h"

#include <algorithm>
#include <map>
#include <unordered_map>
#include <utility>

#include "compilers/lx/lx3/dependencies.h"
#include "compilers/lx/lx3/place.h"
#include "compilers/lx/lx3/restrictions.h"
#include "compilers/lx/printing.h"

namespace tyne::compilers::lx {
namespace {

using base::raw;
using isa::Opcode;
using isa::Word;

struct Whole {
  const Checked& program;
  const DemandedPart& demanded;
  Dependencies dependencies;
  /// The number of each data-driven clause's function.
  std::vector<std::uint32_t> functions;
};

/// Turns the equations of one clause into values. A variable that two loops use is built into
/// each of them, since each has a time of its own.
class FunctionBuilder {
 public:
  FunctionBuilder(const Whole& whole, ScopeId scope)
      : whole_(whole), program_(whole.program), dependencies_(whole.dependencies), scope_(scope) {
    const Name& subject = program_[scope].syntax->subject;
    function_.name = subject.text;
    function_.origin = {subject.position, subject.text};
    function_.origin.function = subject.text;
    if (scope != main_scope) {
      for (const SymbolId id : program_[scope].parameters) add_parameter(id);
      for (const SymbolId id : program_[scope].captures) add_parameter(id);
    }
    for (const Aspect aspect : dependencies_.order(scope)) {
      if (!dependencies_.varies(aspect)) known_[aspect.index()] = named(aspect, build(aspect));
    }
  }

  Function clause() && {
    function_.result = known_.at(Aspect{program_[scope_].result}.index());
    return std::move(function_);
  }

  Function main(const Printing& printing) && {
    const SymbolId result = program_[scope_].result;
    const isa::Origin origin = origin_of(result);
    const ValueId last = printing.single ? primitive(Opcode::print, {printable(result)}, origin)
                                         : stream(result, printing.condition());
    function_.result = primitive(Opcode::halt, {last}, origin);
    return std::move(function_);
  }

 private:
  [[nodiscard]] isa::Origin origin_of(SymbolId id) const {
    const Name& name = program_.definition(id);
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

  ValueId named(Aspect aspect, ValueId value) {
    const Symbol& symbol = program_[aspect.symbol];
    std::string name = symbol.name();
    if (aspect.attribute != Attribute::current)
      name.insert(0, aspect.attribute == Attribute::first ? "first " : "next ");
    function_.values[raw(value)].names.push_back(
        {.name = std::move(name),
         .position = program_.definition(aspect.symbol).position,
         .truth = symbol.declaration->type.element == isa::Kind::boolean});
    return value;
  }

  void add_parameter(SymbolId id) {
    function_.parameters.push_back(frozen_[id] = named({id}, add({Given{}, origin_of(id)})));
  }

  [[nodiscard]] ValueId value_of(Aspect aspect) const {
    const auto found = frozen_.find(aspect.symbol);
    return found != frozen_.end() ? found->second : known_.at(aspect.index());
  }

  ValueId build(Aspect aspect) {
    const Symbol& symbol = program_[aspect.symbol];
    label_ = aspect.attribute == Attribute::next ? "next " + symbol.name() : symbol.name();
    if (symbol.role == Symbol::Role::global) return input(aspect);
    if (symbol.demanded) return demand(aspect);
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
      if (symbol.clause && program_.is_called(use->symbol) &&
          (symbol.owner != scope_ || !parts.empty())) {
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
    return add({Call{whole_.functions[raw(callee)], arguments}, {position, label_}, false, true},
               arguments);
  }

  /// A loop that reads a global, or demands a value, counts its iterations.
  ValueId time(Attribute attribute, Position position) {
    if (attribute == Attribute::first) return constant(Word::integer(0));
    if (!clock_) {
      const ValueId now = add({Given{}, {position, "time"}, true});
      const ValueId next =
          primitive(Opcode::add, {now, constant(Word::integer(1))}, {position, "next time"});
      clock_ = {now, constant(Word::integer(0)), next};
    }
    return attribute == Attribute::next ? clock_->next : clock_->current;
  }

  ValueId input(Aspect aspect) {
    const isa::Origin origin = origin_of(aspect.symbol);
    const ValueId when = time(aspect.attribute, origin.position);
    // The globals are the first symbols, in the order of the inputs.
    return primitive(Opcode::input, {constant(Word::integer(raw(aspect.symbol))), when}, origin);
  }

  /// Each loop has an instance of the demand-driven part, since each has a time of its own.
  ValueId demand(Aspect aspect) {
    const isa::Origin origin = origin_of(aspect.symbol);
    const DemandedPart::Entry& entry = whole_.demanded.entries.at(aspect.symbol);
    if (!instance_) {
      const ValueId none = constant(Word::integer(0));
      instance_ = primitive(Opcode::instance, {none, none, none}, origin.relabelled("instance"));
    }
    for (const Fed& fed : entry.needs) fed_.emplace(fed.history, fed);
    const std::vector<ValueId> operands{*instance_, time(aspect.attribute, origin.position),
                                        constant(number_of(entry.history))};
    return add({Primitive{Opcode::value, operands}, origin, true, true}, operands);
  }

  /// An inductive variable is fed one time ahead (Wendelborn 6.4).
  void feed(Loop& loop, ValueId instance, const Fed& fed) {
    const Symbol& symbol = program_[fed.symbol];
    const isa::Origin origin = origin_of(fed.symbol);
    const auto give = [&](Attribute when, ValueId value) {
      loop.feeds.push_back(primitive(
          Opcode::feed,
          {instance, time(when, origin.position), constant(number_of(fed.history)), value},
          origin));
    };
    if (symbol.clause && symbol.owner != scope_ && !symbol.demanded) {
      give(Attribute::first, call(*symbol.clause, {}, origin.position));
    } else if (!fed.constant && symbol.defined_by(Operator::fby) != nullptr) {
      for (const Attribute when : {Attribute::first, Attribute::next})
        give(when, value_of({fed.symbol, when}));
    } else {
      give(fed.constant ? Attribute::first : Attribute::current, value_of({fed.symbol}));
    }
  }

  /// Builds what varies in the loop that computes `roots`.
  Loop iteration(std::vector<Aspect> roots) {
    const std::vector<Aspect> members = dependencies_.loop_of(std::move(roots));
    for (const Aspect aspect : members) {
      if (dependencies_.varies(aspect)) known_[aspect.index()] = named(aspect, build(aspect));
    }
    Loop loop;
    for (const auto [id, attribute] : members) {
      const Symbol& symbol = program_[id];
      if (attribute != Attribute::current || symbol.demanded ||
          symbol.defined_by(Operator::fby) == nullptr)
        continue;
      loop.circulators.push_back({value_of({id, Attribute::current}),
                                  value_of({id, Attribute::first}),
                                  value_of({id, Attribute::next})});
    }
    if (const std::optional<ValueId> instance = std::exchange(instance_, {})) {
      for (const auto& entry : std::exchange(fed_, {})) feed(loop, *instance, entry.second);
    }
    if (clock_) loop.circulators.push_back(*clock_);
    clock_.reset();
    return loop;
  }

  ValueId loop(SymbolId id, const Operation& asa) {
    const Expression& right = program_[id].equation->right;
    Loop loop = iteration(dependencies_.reads(right, scope_));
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
    Loop loop = iteration(std::move(roots));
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

  const Whole& whole_;
  const Checked& program_;
  const Dependencies& dependencies_;
  ScopeId scope_;
  Function function_;
  std::map<SymbolId, ValueId> frozen_;
  /// By aspect: the quiescent ones, and those that vary as the loop being built has them.
  std::unordered_map<std::size_t, ValueId> known_;
  // Of the loop being built.
  std::optional<Circulator> clock_;
  std::optional<ValueId> instance_;
  std::map<HistoryId, Fed> fed_;
  std::string label_;  // of the definition being built
};

}  // namespace

Analysis analyse(const Checked& program, const DemandedPart& demanded) {
  check_restrictions(program);
  const Printing printing = printing_of(program);
  Whole whole{program, demanded, Dependencies(program, demanded), {}};
  std::uint32_t next = 0;
  for (const Scope& scope : program.scopes) whole.functions.push_back(scope.demanded ? 0 : next++);
  Analysis analysis{program.source, printing.directives, {}, demanded.procedures};
  analysis.functions.push_back(FunctionBuilder(whole, main_scope).main(printing));
  for (std::size_t i = 1; i < program.scopes.size(); ++i) {
    if (!program.scopes[i].demanded)
      analysis.functions.push_back(FunctionBuilder(whole, static_cast<ScopeId>(i)).clause());
  }
  for (Function& function : analysis.functions) function.body = place(function);
  return analysis;
}

}  // namespace tyne::compilers::lx
