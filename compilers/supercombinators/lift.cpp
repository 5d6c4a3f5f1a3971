// Lambda lifting. A lifted function keeps the numbers of its free variables as parameters, so
// nothing has to be renamed.
#include <unordered_map>

#include "compilers/supercombinators/passes.h"

namespace tyne::compilers::super {
namespace {

class Lifter {
 public:
  explicit Lifter(Program& program) : program_(program) {}

  void run() {
    for (const Function& function : program_.functions) program_.find_free(function.body);
    reach(FunctionId{0});
    for (std::size_t i = 0; i < program_.live.size(); ++i) {
      owner_ = &program_[program_.live[i]];
      lift(owner_->body);
      program_.find_free(owner_->body);
    }
  }

 private:
  struct Lifted {
    FunctionId function{};
    Variables extra;
  };

  void reach(FunctionId id) {
    reached_.resize(program_.functions.size());
    if (!reached_[raw(id)]) program_.live.push_back(id);
    reached_[raw(id)] = true;
  }

  /// With each lifted function replaced by the variables that it is given.
  [[nodiscard]] Variables closed(const Variables& free) const {
    Variables all = free;
    std::erase_if(all, [&](Variable each) { return lifted_.contains(each); });
    for (const Variable each : free) {
      if (const auto found = lifted_.find(each); found != lifted_.end())
        add_all(all, found->second.extra);
    }
    return all;
  }

  Lifted define(Tree tree, const Variables& extra) {
    const Lambda& lambda = *tree->as<Lambda>();
    Function made{owner_->name, tree->position, owner_->library, extra, lambda.body};
    made.parameters.insert(made.parameters.end(), lambda.parameters.begin(),
                           lambda.parameters.end());
    return {program_.add(std::move(made)), extra};
  }

  Tree use(const Lifted& lifted, base::Position at) {
    reach(lifted.function);
    Call call{program_.make(lifted.function, at), {}};
    for (const Variable each : lifted.extra) call.arguments.push_back(program_.make(each, at));
    return call.arguments.empty() ? call.function : program_.make(std::move(call), at);
  }

  /// The functions of one group all get the free variables of all.
  void take_functions(Let& let) {
    Variables free;
    std::vector<Variable> functions;
    for (std::size_t i = 0; i < let.values.size(); ++i) {
      if (let.values[i]->as<Lambda>() == nullptr) continue;
      add_all(free, let.values[i]->free);
      functions.push_back(let.variables[i]);
    }
    remove_all(free, functions);
    free = closed(free);
    Let rest{{}, {}, let.body, let.recursive};
    for (std::size_t i = 0; i < let.values.size(); ++i) {
      if (let.values[i]->as<Lambda>() != nullptr) {
        lifted_[let.variables[i]] = define(let.values[i], free);
      } else {
        rest.variables.push_back(let.variables[i]);
        rest.values.push_back(let.values[i]);
      }
    }
    let = std::move(rest);
  }

  void lift(Tree& tree) {
    if (const auto* variable = tree->as<Variable>()) {
      if (const auto found = lifted_.find(*variable); found != lifted_.end())
        tree = use(found->second, tree->position);
      return;
    }
    if (tree->as<Lambda>() != nullptr) {
      tree = use(define(tree, closed(tree->free)), tree->position);
      return;
    }
    if (const auto* id = tree->as<FunctionId>()) reach(*id);
    auto* let = tree->as<Let>();
    if (let != nullptr) take_functions(*let);
    for (Tree* child : tree->children()) lift(*child);
    if (let != nullptr && let->values.empty()) {
      tree = let->body;
    } else if (auto* call = tree->as<Call>()) {
      while (const auto* inner = call->function->as<Call>()) {
        call->arguments.insert(call->arguments.begin(), inner->arguments.begin(),
                               inner->arguments.end());
        call->function = inner->function;
      }
    }
  }

  Program& program_;
  Function* owner_ = nullptr;
  std::vector<bool> reached_;  // by FunctionId
  std::unordered_map<Variable, Lifted> lifted_;
};

}  // namespace

void lift(Program& program) { Lifter(program).run(); }

}  // namespace tyne::compilers::super
