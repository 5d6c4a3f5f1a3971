#include "compilers/prolog/reading/conditions.h"

#include "compilers/prolog/builtins.h"

namespace tyne::compilers::prolog {

bool Conditions::obey(TermId directive) {
  const bool opens = forest_.is(directive, "if", 1);
  const bool tests = opens || forest_.is(directive, "elif", 1);
  if (!tests && !forest_.is(directive, "else", 0) && !forest_.is(directive, "endif", 0))
    return false;
  if (opens) open_.push_back({directive, false, !hold()});
  if (open_.empty()) forest_.fail(directive, "no ':- if' is open here");
  if (forest_.is(directive, "endif", 0)) {
    open_.pop_back();
    return true;
  }
  Block& block = open_.back();
  block.holds = !block.settled && (!tests || is_true(forest_.argument(directive, 0)));
  block.settled = block.settled || block.holds;
  return true;
}

void Conditions::end() const {
  if (!open_.empty()) forest_.fail(open_.back().start, "no ':- endif' closes this");
}

bool Conditions::exists(const Indicator& indicator) const {
  return database_.program.contains(indicator) || database_.library.contains(indicator) ||
         primitives().contains(indicator) || rewritten().contains(indicator);
}

bool Conditions::is_true(TermId condition) const {
  const auto is = [&](std::string_view name, std::size_t arity) {
    return forest_.is(condition, name, arity);
  };
  const auto part = [&](std::size_t n) { return forest_.argument(condition, n); };
  if (is("true", 0) || is("fail", 0) || is("false", 0)) return is("true", 0);
  if (is("\\+", 1)) return !is_true(part(0));
  if (is("catch", 3)) return is_true(part(0));
  if (is(",", 2)) return is_true(part(0)) && is_true(part(1));
  if (is(";", 2)) return is_true(part(0)) || is_true(part(1));
  if (is("exists_source", 1)) return false;
  if (is("current_prolog_flag", 2))
    return (forest_.is(part(0), "bounded", 0) && forest_.is(part(1), "true", 0)) ||
           (forest_.is(part(0), "dialect", 0) && forest_.is(part(1), "tyne", 0));
  if (is("current_predicate", 1) && forest_.is(part(0), "/", 2))
    return exists({std::string(forest_.name(forest_.argument(part(0), 0))),
                   forest_[forest_.argument(part(0), 1)].word.bits()});
  if (is("predicate_property", 2) &&
      (forest_[part(1)].is_variable() || forest_.is(part(1), "defined", 0) ||
       forest_.is(part(1), "built_in", 0)))
    return exists(indicator_of(forest_, part(0)));
  forest_.fail(condition,
               "a condition can only ask whether a predicate, a source or a flag exists, as in "
               "current_predicate(foo/1)");
}

}  // namespace tyne::compilers::prolog
