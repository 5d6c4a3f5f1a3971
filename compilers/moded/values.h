// Prolog's ground terms and its arithmetic, as SASL's values. A compound term is a pair of the atom
// `name/arity` and its arguments, which are paired to the right.
#pragma once

#include <functional>
#include <map>

#include "compilers/combinators/terms.h"
#include "compilers/common/patchwork.h"
#include "compilers/prolog/syntax.h"

namespace tyne::compilers::moded {

using Graph = combinators::TermId;
/// What each variable that has a value stands for.
using Scope = std::map<prolog::TermId, Graph>;
/// What is to be done in a scope.
using Then = std::function<Graph(const Scope&)>;

/// Every failure throws base::Error.
class Values {
 public:
  /// `starts` has the place of each file in the text of `terms`.
  Values(prolog::Forest& forest, combinators::Terms& terms, std::vector<std::size_t> starts)
      : forest_(forest), terms_(terms), starts_(std::move(starts)) {}

  [[nodiscard]] base::Position at(prolog::TermId term) const;
  Graph call(isa::Opcode opcode, std::initializer_list<Graph> arguments, prolog::TermId where) {
    return terms_.call(opcode, arguments, at(where));
  }
  Graph apply(Graph function, Graph argument, prolog::TermId where) {
    return terms_.apply(function, argument, at(where));
  }
  Graph literal(isa::Word word, prolog::TermId where) { return terms_.literal(word, at(where)); }
  /// What a goal with no answer gives.
  Graph nothing(prolog::TermId where) { return literal(isa::nil_word, where); }
  Graph lambda(prolog::TermId where, const std::function<Graph(Graph)>& body);
  Graph let(Graph value, prolog::TermId where, const std::function<Graph(Graph)>& body) {
    return apply(lambda(where, body), value, where);
  }

  [[nodiscard]] bool is_known(prolog::TermId term, const Scope& scope) const;
  Graph build(prolog::TermId term, const Scope& scope);
  /// Paired to the right.
  Graph tuple(const std::vector<Graph>& parts, prolog::TermId where);
  Graph evaluate(prolog::TermId expression, const Scope& scope);

  /// Goes on if each value fits its pattern, whose new variables then have values; else gives
  /// nothing.
  Graph match(std::vector<std::pair<prolog::TermId, Graph>> pairs, Scope scope, const Then& then);
  /// Likewise, of a tuple.
  Graph match_tuple(const prolog::Terms& patterns, Graph value, const Scope& scope,
                    const Then& then);

 private:
  Graph tag_of(prolog::TermId compound);
  Graph function(prolog::TermId expression, const std::vector<Graph>& operands);
  Graph parts_of(const prolog::Terms& patterns, std::size_t from, Graph value,
                 std::vector<std::pair<prolog::TermId, Graph>> pairs, const Scope& scope,
                 const Then& then);
  void descend(prolog::TermId where);

  prolog::Forest& forest_;
  combinators::Terms& terms_;
  std::vector<std::size_t> starts_;
  std::uint32_t levels_ = 0;
  std::uint32_t depth_ = 0;
};

}  // namespace tyne::compilers::moded
