// Strictness analysis, of first order. Every function starts as one that diverges, and what it
// needs shrinks to a fixed point. Nothing is needed that comes after an effect, so evaluating early
// what is needed changes neither the answers nor whether they come.
#include <deque>
#include <iterator>
#include <set>
#include <unordered_map>

#include "compilers/supercombinators/passes.h"

namespace tyne::compilers::super {
namespace {

void need_also(Need& need, const Need& more) {
  add_all(need.variables, more.variables);
  need.diverges = need.diverges || more.diverges;
}

Need common_to(const Need& a, const Need& b) {
  if (a.diverges || b.diverges) return a.diverges ? b : a;
  Need both;
  std::ranges::set_intersection(a.variables, b.variables, std::back_inserter(both.variables));
  return both;
}

class Strictness {
 public:
  explicit Strictness(Program& program) : program_(program) {}

  void run() {
    std::deque<Function*> work;
    for (const FunctionId id : program_.live) {
      work.push_front(&program_[id]);
      program_[id].need.diverges = true;
    }
    for (std::set<const Function*> queued(work.begin(), work.end()); !work.empty();) {
      current_ = work.front();
      work.pop_front();
      queued.erase(current_);
      const Need need = common_to(analyse(current_->body), current_->need);
      if (std::exchange(current_->need, need) == need) continue;
      for (Function* caller : callers_[current_]) {
        if (queued.insert(caller).second) work.push_back(caller);
      }
    }
  }

 private:
  const Need& analyse(Tree tree) {
    for (Tree* child : tree->children()) analyse(*child);
    tree->need = std::visit(base::Overloaded{[](Variable variable) { return Need{{variable}}; },
                                             [](isa::Word /*word*/) { return Need{}; },
                                             [](FunctionId /*function*/) { return Need{}; },
                                             [](const Lambda& /*lambda*/) { return Need{}; },
                                             [&](const auto& form) { return need_of(form); }},
                            tree->form);
    remove_all(tree->need.variables, tree->binders());
    if (tree->need.diverges) tree->need.variables.clear();
    return tree->need;
  }

  /// Operands run side by side, so one with an effect may end or wake the other.
  static Need need_of(const Operation& operation) {
    Need all;
    std::vector<Tree> with_effects;
    for (std::size_t i = 0; i < operation.operands.size(); ++i) {
      if (!operation.evaluates(i)) continue;
      need_also(all, operation.operands[i]->need);
      if (operation.operands[i]->effect) with_effects.push_back(operation.operands[i]);
    }
    if (!with_effects.empty()) return with_effects.size() == 1 ? with_effects[0]->need : Need{};
    all.diverges =
        all.diverges || (operation.opcode == isa::Opcode::blame && !operation.is_value());
    return all;
  }

  Need need_of(const Call& call) {
    Function* callee = program_.callee(call);
    if (callee == nullptr) return call.function->need;
    if (call.arguments.size() < callee->parameters.size()) return {};
    if (calls_.emplace(callee, current_).second) callers_[callee].push_back(current_);
    Need all{{}, callee->need.diverges};
    for (std::size_t i = 0; i < callee->parameters.size(); ++i) {
      if (has(callee->need.variables, callee->parameters[i]))
        need_also(all, call.arguments[i]->need);
    }
    return all;
  }

  static Need need_of(const Let& let) {
    Need all = let.body->need;
    if (!let.recursive && has(all.variables, let.variables[0])) need_also(all, let.values[0]->need);
    return all;
  }

  static Need need_of(const Case& choice) {
    if (choice.subject->effect) return choice.subject->need;
    Need all{{}, true};
    for (const Arm& arm : choice.arms) all = common_to(all, arm.body->need);
    if (choice.otherwise != nullptr && !choice.exhaustive)
      all = common_to(all, choice.otherwise->need);
    need_also(all, choice.subject->need);
    return all;
  }

  Program& program_;
  Function* current_ = nullptr;
  std::set<std::pair<const Function*, const Function*>> calls_;
  std::unordered_map<const Function*, std::vector<Function*>> callers_;
};

}  // namespace

void find_strictness(Program& program) { Strictness(program).run(); }

}  // namespace tyne::compilers::super
