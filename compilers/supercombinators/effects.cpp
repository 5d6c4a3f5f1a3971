// Which expressions have an effect. Effects flow along a graph: from a part to the whole, from a
// value to its variable, and from an argument to its parameter. Calls are not told apart.
#include <unordered_map>

#include "compilers/supercombinators/passes.h"

namespace tyne::compilers::super {
namespace {

using isa::Opcode;

class Flow {
 public:
  Flow(Program& program, bool defers_faults)
      : program_(program),
        defers_faults_(defers_faults),
        onward_(first_variable + program.variables() + program.functions.size()) {}

  void run() {
    for (const FunctionId id : program_.live) link(walk(program_[id].body), place_of(id));
    std::vector<bool> reached(onward_.size());
    for (std::vector<Place> work{source}; !work.empty();) {
      const Place place = work.back();
      work.pop_back();
      for (const Place next : onward_[place]) {
        if (!reached[next]) work.push_back(next);
        reached[next] = true;
      }
    }
    for (const auto& [tree, place] : trees_) tree->effect = reached[place];
  }

 private:
  using Place = std::size_t;
  static constexpr Place source = 0;
  /// The arguments of functions that are not known where they are called.
  static constexpr Place unknown = 1;
  static constexpr Place first_variable = 2;

  static Place place_of(Variable variable) { return first_variable + raw(variable); }
  [[nodiscard]] Place place_of(FunctionId id) const {
    return first_variable + program_.variables() + raw(id);
  }
  void link(Place from, Place to) { onward_[from].push_back(to); }

  [[nodiscard]] bool is_effect(const Operation& operation) const {
    const Opcode opcode = operation.opcode;
    if (defers_faults_ && row(opcode).latency == isa::LatencyClass::divide &&
        !operation.is_value()) {
      const auto* divisor = operation.operands[1]->as<isa::Word>();
      return divisor == nullptr || divisor->bits() == 0;
    }
    return opcode == Opcode::emit || opcode == Opcode::failed || opcode == Opcode::meet ||
           opcode == Opcode::unite || std::ranges::count(binding_opcodes, opcode) > 0;
  }

  /// `given` is how many arguments it is applied to here.
  Place walk(Tree tree, std::size_t given = 0) {
    const Place own = onward_.size();
    onward_.emplace_back();
    trees_.emplace_back(tree, own);
    if (const auto* variable = tree->as<Variable>()) link(place_of(*variable), own);
    if (const auto* id = tree->as<FunctionId>()) {
      link(place_of(*id), own);
      const std::vector<Variable>& parameters = program_[*id].parameters;
      for (std::size_t i = given; i < parameters.size(); ++i)
        link(unknown, place_of(parameters[i]));
    }
    std::visit(base::Overloaded{[&](const Operation& operation) {
                                  if (is_effect(operation)) link(source, own);
                                  if (operation.opcode == Opcode::fn) link(source, unknown);
                                  for (Tree operand : operation.operands) link(walk(operand), own);
                                },
                                [&](const Call& call) { walk_call(call, own); },
                                [&](const Let& let) {
                                  for (std::size_t i = 0; i < let.values.size(); ++i)
                                    link(walk(let.values[i]), place_of(let.variables[i]));
                                  link(walk(let.body), own);
                                },
                                [&](const Case& choice) { walk_case(tree, choice, own); },
                                [](const auto& /*atom*/) {}},
               tree->form);
    return own;
  }

  void walk_call(const Call& call, Place own) {
    link(walk(call.function, call.arguments.size()), own);
    const Function* callee = program_.callee(call);
    for (std::size_t i = 0; i < call.arguments.size(); ++i) {
      const Place argument = walk(call.arguments[i]);
      link(argument, own);
      link(argument, callee != nullptr && i < callee->parameters.size()
                         ? place_of(callee->parameters[i])
                         : unknown);
    }
  }

  void walk_case(Tree tree, const Case& choice, Place own) {
    const Place subject = walk(choice.subject);
    link(subject, own);
    for (const Variable field : tree->binders()) link(subject, place_of(field));
    for (const Arm& arm : choice.arms) link(walk(arm.body), own);
    if (choice.otherwise == nullptr) return;
    const Place otherwise = walk(choice.otherwise);
    if (!choice.exhaustive) link(otherwise, own);
  }

  Program& program_;
  bool defers_faults_;
  std::vector<std::vector<Place>> onward_;
  std::vector<std::pair<Tree, Place>> trees_;
};

/// The left operand is evaluated first, where both may print.
void put_in_order(Program& program, Tree& tree) {
  for (Tree* child : tree->children()) put_in_order(program, *child);
  auto* operation = tree->as<Operation>();
  if (operation == nullptr || operation->operands.size() < 2) return;
  const auto prints = [&](std::size_t i) {
    return operation->evaluates(i) && operation->operands[i]->effect;
  };
  if (!prints(0) || !prints(1)) return;
  const base::Position at = tree->position;
  const Variable left = program.new_variable();
  Tree value = std::exchange(operation->operands[0], program.make(left, at));
  tree = program.let(left, value, program.make(Case{program.make(left, at), {}, tree}, at));
}

}  // namespace

void find_effects(Program& program, bool defers_faults) {
  Flow(program, defers_faults).run();
  if (!program.uses(Opcode::emit)) return;
  for (const FunctionId id : program.live) {
    put_in_order(program, program[id].body);
    program.find_free(program[id].body);
  }
  Flow(program, defers_faults).run();
}

}  // namespace tyne::compilers::super
