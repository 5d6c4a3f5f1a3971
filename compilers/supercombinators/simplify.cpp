// Each round counts the uses of every variable, and then rewrites. What a rewriting brings to light
// waits for the next round, since the counts do not hold for it.
#include <unordered_map>

#include "compilers/supercombinators/passes.h"

namespace tyne::compilers::super {
namespace {

constexpr unsigned most_rounds = 12;
/// Of a function that is put where it is called, in expressions.
constexpr int most_inlined = 20;
/// Every pass recurses as deep as a tree is.
constexpr unsigned most_depth = 20'000;

class Simplifier {
 public:
  explicit Simplifier(Program& program) : program_(program), facts_(program.variables()) {}

  /// Returns whether anything changed.
  bool round() {
    for (const Function& function : program_.functions) count(function.body, 0);
    for (Function& function : program_.functions) {
      current_ = &function;
      function.body = rewritten(function.body);
      while (const auto* lambda = function.body->as<Lambda>()) {
        function.parameters.insert(function.parameters.end(), lambda->parameters.begin(),
                                   lambda->parameters.end());
        function.body = lambda->body;
      }
    }
    return changed_;
  }

 private:
  struct Facts {
    std::uint32_t uses = 0;
    /// How many lambdas are around its definition, and whether a use is under a further one.
    std::uint32_t lambdas = 0;
    bool repeated = false;
    Tree replacement = nullptr;
  };

  void count(Tree tree, std::uint32_t lambdas) {
    if (const auto* variable = tree->as<Variable>()) {
      Facts& facts = facts_[raw(*variable)];
      ++facts.uses;
      facts.repeated = facts.repeated || lambdas > facts.lambdas;
    }
    if (tree->as<Lambda>() != nullptr) ++lambdas;
    for (const Variable each : tree->binders()) facts_[raw(each)].lambdas = lambdas;
    for (Tree* child : tree->children()) count(*child, lambdas);
  }

  Tree changed(Tree tree) {
    changed_ = true;
    return tree;
  }

  Tree rewritten(Tree tree) {
    if (const auto* variable = tree->as<Variable>()) {
      Tree value = facts_[raw(*variable)].replacement;
      if (value == nullptr) return tree;
      return value->is_atom() ? program_.make(value->form, tree->position) : value;
    }
    if (auto* let = tree->as<Let>(); let != nullptr && !let->recursive)
      return definition(tree, *let);
    for (Tree* child : tree->children()) *child = rewritten(*child);
    if (auto* call = tree->as<Call>()) return applied(tree, *call);
    if (auto* choice = tree->as<Case>()) return chosen(tree, *choice);
    if (auto* lambda = tree->as<Lambda>()) {
      if (const auto* inner = lambda->body->as<Lambda>()) {
        lambda->parameters.insert(lambda->parameters.end(), inner->parameters.begin(),
                                  inner->parameters.end());
        lambda->body = inner->body;
      }
    }
    if (const auto* id = tree->as<FunctionId>()) {
      const Function& constant = program_[*id];
      const bool is_literal =
          constant.parameters.empty() && constant.body->as<isa::Word>() != nullptr;
      if (is_literal) return changed(program_.make(constant.body->form, tree->position));
    }
    return tree;
  }

  void pass_names(Variable gone, Variable heir) {
    if (const auto found = program_.names.find(gone); found != program_.names.end())
      program_.names[heir].merge(found->second);
  }

  Tree definition(Tree tree, Let& let) {
    Facts& facts = facts_[raw(let.variables[0])];
    if (facts.uses == 0) return changed(rewritten(let.body));
    Tree value = let.values[0] = rewritten(let.values[0]);
    if (value->is_atom() ||
        (facts.uses == 1 && (!facts.repeated || value->as<Lambda>() != nullptr))) {
      facts.replacement = value;
      if (const auto* other = value->as<Variable>()) pass_names(let.variables[0], *other);
      return changed(rewritten(let.body));
    }
    let.body = rewritten(let.body);
    return tree;
  }

  /// From `outer`, which has `part` where it is evaluated first, to the same inside that `let`.
  Tree inside_let(Tree outer, Tree& part) {
    Tree first = part;
    Let* last = first->as<Let>();
    while (last->body->as<Let>() != nullptr) last = last->body->as<Let>();
    part = std::exchange(last->body, outer);
    return changed(first);
  }

  Tree applied(Tree tree, Call& call) {
    std::vector<Tree>& arguments = call.arguments;
    if (call.function->as<Let>() != nullptr) return inside_let(tree, call.function);
    if (const auto* inner = call.function->as<Call>()) {
      arguments.insert(arguments.begin(), inner->arguments.begin(), inner->arguments.end());
      call.function = inner->function;
    }
    if (const Function* callee = program_.callee(call);
        callee != nullptr && is_inlined(*callee, call)) {
      renamed_.clear();
      call.function = program_.make(
          Lambda{renamed(callee->parameters), copy(callee->body, tree->position)}, tree->position);
    }
    auto* lambda = call.function->as<Lambda>();
    if (lambda == nullptr) return tree;
    const std::vector<Variable> parameters = lambda->parameters;
    const std::vector<Tree> values = arguments;
    const auto given = static_cast<std::ptrdiff_t>(std::min(parameters.size(), arguments.size()));
    lambda->parameters.erase(lambda->parameters.begin(), lambda->parameters.begin() + given);
    arguments.erase(arguments.begin(), arguments.begin() + given);
    if (lambda->parameters.empty()) call.function = lambda->body;
    Tree result = arguments.empty() ? call.function : tree;
    for (auto i = static_cast<std::size_t>(given); i-- > 0;)
      result = program_.let(parameters[i], values[i], result);
    return changed(result);
  }

  Tree chosen(Tree tree, Case& choice) {
    if (choice.subject->as<Let>() != nullptr) return inside_let(tree, choice.subject);
    const auto* built = choice.subject->as<Operation>();
    const bool whole = built != nullptr && is_constructor(built->opcode) &&
                       built->operands.size() == row(built->opcode).input_count();
    const auto* tag = (whole ? built->operands[0] : choice.subject)->as<isa::Word>();
    if (tag == nullptr) return tree;
    const auto arm = std::ranges::find(choice.arms, *tag, &Arm::tag);
    if (arm == choice.arms.end() || arm->fields.size() != (whole ? built->operands.size() - 1 : 0))
      return tree;
    Tree result = arm->body;
    for (std::size_t i = arm->fields.size(); whole && i-- > 0;)
      result = program_.let(arm->fields[i], built->operands[i + 1], result);
    return changed(result);
  }

  bool is_inlined(const Function& callee, const Call& call) {
    int room = most_inlined;
    return callee.library && &callee != current_ &&
           call.arguments.size() >= callee.parameters.size() &&
           fits(callee.body, *call.function->as<FunctionId>(), room);
  }
  static bool fits(Tree tree, FunctionId self, int& room) {
    if (--room < 0 || (tree->as<FunctionId>() != nullptr && *tree->as<FunctionId>() == self))
      return false;
    return std::ranges::all_of(tree->children(),
                               [&](Tree* child) { return fits(*child, self, room); });
  }

  std::vector<Variable> renamed(std::vector<Variable> variables) {
    for (Variable& each : variables) each = renamed_[each] = program_.new_variable();
    return variables;
  }

  /// With new variables, and at the place of the call.
  Tree copy(Tree tree, base::Position at) {
    Tree made = program_.make(tree->form, at);
    if (auto* variable = made->as<Variable>()) *variable = renamed_.at(*variable);
    if (auto* lambda = made->as<Lambda>()) lambda->parameters = renamed(lambda->parameters);
    if (auto* let = made->as<Let>()) let->variables = renamed(let->variables);
    if (auto* choice = made->as<Case>()) {
      for (Arm& arm : choice->arms) arm.fields = renamed(arm.fields);
    }
    for (Tree* child : made->children()) *child = copy(*child, at);
    return made;
  }

  Program& program_;
  std::vector<Facts> facts_;  // by Variable
  std::unordered_map<Variable, Variable> renamed_;
  const Function* current_ = nullptr;
  bool changed_ = false;
};

/// Putting values where they are used can make a tree deeper than any that was written.
void check_depth(const Program& program, Tree tree, unsigned depth) {
  if (depth > most_depth) program.too_large(tree->position);
  for (Tree* child : tree->children()) check_depth(program, *child, depth + 1);
}

}  // namespace

void simplify(Program& program) {
  bool changed = true;
  for (unsigned round = 0; changed && round < most_rounds; ++round) {
    changed = Simplifier(program).round();
    for (const Function& function : program.functions) check_depth(program, function.body, 0);
  }
}

}  // namespace tyne::compilers::super
