// Terms become expressions: levels become variables, and `if`, `seq` and `U` cases and definitions.
#include <unordered_map>

#include "compilers/supercombinators/passes.h"

namespace tyne::compilers::super {
namespace {

using combinators::Level;
using combinators::TermId;
using isa::Opcode;

class TermReader {
 public:
  explicit TermReader(const combinators::Terms& terms) : terms_(terms), program_(terms.source()) {}

  Program run(TermId root) && {
    program_.add({"main", terms_[root].position});
    definitions_.push_back(root);
    for (std::size_t i = 0; i < definitions_.size(); ++i) {
      Tree body = read(definitions_[i]);
      Function& function = program_.functions[i];
      while (const auto* lambda = body->as<Lambda>()) {
        function.parameters.push_back(lambda->parameters[0]);
        body = lambda->body;
      }
      function.body = body;
    }
    return std::move(program_);
  }

 private:
  /// New variables for the levels from `first` on.
  std::vector<Variable> introduce(Level first, std::size_t count) {
    std::vector<Variable> made(count);
    variables_.resize(std::max(variables_.size(), raw(first) + count));
    for (std::size_t i = 0; i < count; ++i)
      variables_[raw(first) + i] = made[i] = program_.new_variable();
    return made;
  }

  FunctionId function_for(combinators::GlobalId id) {
    const auto [entry, is_new] = functions_.try_emplace(id);
    if (!is_new) return entry->second;
    const combinators::Global& global = terms_.globals[raw(id)];
    definitions_.push_back(global.term);
    entry->second = program_.add({global.name, terms_[global.term].position, global.library});
    program_[entry->second].global = &global;
    return entry->second;
  }

  Variable variable(TermId use, Level level) {
    const Variable meant = variables_[raw(level)];
    if (const auto local = terms_.locals.find(use); local != terms_.locals.end())
      program_.names[meant].insert(local->second);
    return meant;
  }

  Tree read(TermId id) {
    using Form = Expression::Form;
    const combinators::Term& term = terms_[id];
    return program_.make(
        std::visit(
            base::Overloaded{
                [](isa::Word word) -> Form { return word; },
                [&](Level level) -> Form { return variable(id, level); },
                [&](combinators::GlobalId global) -> Form { return function_for(global); },
                [&](combinators::Abstraction lambda) -> Form {
                  return Lambda{introduce(lambda.variable, 1), read(lambda.body)};
                },
                [&](const combinators::Recursion* group) -> Form { return recursion(*group); },
                [&](const combinators::Selection* choice) -> Form { return selection(*choice); },
                [&](const auto& /*opcode or application*/) -> Form { return application(id); }},
            term.form),
        term.position);
  }

  Let recursion(const combinators::Recursion& group) {
    Let made{introduce(group.first, group.values.size()), {}, nullptr, true};
    for (const TermId value : group.values) made.values.push_back(read(value));
    made.body = read(group.body);
    return made;
  }

  Case selection(const combinators::Selection& choice) {
    Case made{read(choice.subject),
              {},
              read(choice.otherwise),
              choice.shapes ? read(*choice.shapes) : nullptr,
              choice.exhaustive};
    for (const auto& arm : choice.arms)
      made.arms.push_back({arm.tag, introduce(arm.first, arm.fields), read(arm.body)});
    return made;
  }

  Expression::Form application(TermId id) {
    std::vector<Tree> arguments;
    while (const auto* outer = std::get_if<combinators::Application>(&terms_[id].form)) {
      arguments.push_back(read(outer->argument));
      id = outer->function;
    }
    std::ranges::reverse(arguments);
    const auto* opcode = std::get_if<Opcode>(&terms_[id].form);
    if (opcode == nullptr) return Call{read(id), std::move(arguments)};
    const base::Position at = terms_[id].position;
    const std::size_t taken = std::min<std::size_t>(
        arguments.size(), *opcode == Opcode::u ? 1 : row(*opcode).input_count());
    const auto split = arguments.begin() + static_cast<std::ptrdiff_t>(taken);
    Expression::Form head = operation(*opcode, {arguments.begin(), split}, at);
    if (split == arguments.end()) return head;
    return Call{program_.make(std::move(head), at), {split, arguments.end()}};
  }

  Expression::Form operation(Opcode opcode, std::vector<Tree> operands, base::Position at) {
    if (opcode == Opcode::u && operands.size() == 1) {
      const Variable pair = program_.new_variable();
      const auto part = [&](Opcode which) {
        return program_.make(Operation{which, {program_.make(pair, at)}}, at);
      };
      return Lambda{{pair},
                    program_.make(Call{operands[0], {part(Opcode::hd), part(Opcode::tl)}}, at)};
    }
    if (opcode == Opcode::choose && operands.size() == 3) {
      return Case{operands[0],
                  {{isa::Word::boolean(true), {}, operands[1]},
                   {isa::Word::boolean(false), {}, operands[2]}}};
    }
    if (opcode == Opcode::seq && operands.size() == 2) return Case{operands[0], {}, operands[1]};
    return Operation{opcode, std::move(operands)};
  }

  const combinators::Terms& terms_;
  Program program_;
  std::vector<Variable> variables_;  // by level
  std::unordered_map<combinators::GlobalId, FunctionId> functions_;
  std::vector<TermId> definitions_;  // by FunctionId
};

}  // namespace

Program read(const combinators::Terms& terms, TermId root) { return TermReader(terms).run(root); }

}  // namespace tyne::compilers::super
