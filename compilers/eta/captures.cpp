#include "compilers/eta/captures.h"

#include <utility>

#include "base/diagnostic.h"
#include "base/text.h"

namespace tyne::compilers::eta {
namespace {

using base::raw;

constexpr std::size_t max_passed = 1'000'000;

class Surveyor {
 public:
  explicit Surveyor(const Syntax& syntax)
      : syntax_(syntax), usage_(syntax.functions.size()), users_(syntax.functions.size()) {}

  std::vector<Usage> run() && {
    for (std::size_t i = 0; i < usage_.size(); ++i)
      visit(syntax_.functions[i].body, static_cast<FunctionId>(i));
    // A named function's closure is made where it is defined.
    for (const Binding& binding : syntax_.bindings) {
      if (binding.function && usage_[raw(*binding.function)].escapes)
        users_[raw(*binding.function)].insert(binding.owner);
    }
    for (std::size_t passed = 0; !work_.empty();) {
      const auto [function, id] = work_.back();
      work_.pop_back();
      if (syntax_[id].owner == function || !usage_[raw(function)].captures.insert(id).second)
        continue;
      passed += users_[raw(function)].size();
      if (passed > max_passed) refuse(function);
      for (const FunctionId user : users_[raw(function)]) work_.emplace_back(user, id);
    }
    return std::move(usage_);
  }

 private:
  [[noreturn]] void refuse(FunctionId id) const {
    throw base::Error(syntax_.source,
                      syntax_[id].body.library ? base::Position{} : syntax_[id].position,
                      "functions pass free names on to each other more than " +
                          base::grouped(max_passed) + " times; gather the names in a tuple");
  }

  void visit(const Term& term, FunctionId in) {
    if (const auto* id = std::get_if<BindingId>(&term.form)) {
      work_.emplace_back(in, *id);
      if (const std::optional<FunctionId> function = syntax_[*id].function)
        usage_[raw(*function)].escapes = true;
    } else if (const auto* function = std::get_if<FunctionId>(&term.form)) {
      usage_[raw(*function)].escapes = true;
      users_[raw(*function)].insert(in);
    } else if (const auto* compound = std::get_if<Compound>(&term.form)) {
      visit(*compound, in);
    }
  }

  void visit(const Compound& compound, FunctionId in) {
    const std::optional<FunctionId> callee = known_callee(syntax_, compound);
    if (callee) {
      usage_[raw(*callee)].called = true;
      users_[raw(*callee)].insert(in);
    }
    for (std::size_t i = callee ? 1 : 0; i < compound.parts.size(); ++i) {
      if (i >= compound.names.size() || !syntax_[compound.names[i]].function)
        visit(compound.parts[i], in);
    }
  }

  const Syntax& syntax_;
  std::vector<Usage> usage_;
  std::vector<std::set<FunctionId>> users_;             // who must supply each function's captures
  std::vector<std::pair<FunctionId, BindingId>> work_;  // the function needs the binding
};

}  // namespace

std::vector<Usage> find_usage(const Syntax& syntax) { return Surveyor(syntax).run(); }

std::optional<FunctionId> known_callee(const Syntax& syntax, const Compound& application) {
  if (application.shape != Shape::apply) return std::nullopt;
  const auto* name = std::get_if<BindingId>(&application.parts[0].form);
  const std::optional<FunctionId> callee = name != nullptr ? syntax[*name].function : std::nullopt;
  return callee && syntax[*callee].parameters.size() < application.parts.size() ? callee
                                                                                : std::nullopt;
}

}  // namespace tyne::compilers::eta
