#include "compilers/hybrid/compiler.h"

#include "compilers/combinators/layout.h"
#include "compilers/hybrid/clauses.h"
#include "compilers/hybrid/joined.h"
#include "compilers/prolog/compiler.h"
#include "compilers/prolog/facts.h"

namespace tyne::compilers::hybrid {
namespace {

/// The listing has a `store` for each expression that the question can reach.
std::vector<base::Remark> settle_mistakes(const Functions& functions, const isa::Listing& listing) {
  Mistakes mistakes = functions.mistakes;
  for (const isa::DraftProcedure& procedure : listing.procedures) {
    for (const isa::Draft& draft : procedure.code) {
      if (draft.opcode == isa::Opcode::store)
        mistakes.refer(result_part,
                       functions.parts.at(std::get<isa::Word>(draft.arguments[0]).bits()));
    }
  }
  return mistakes.settle();
}

isa::Listing translate(const base::SourcePtr& whole, std::size_t query_start,
                       const Options& options) {
  const Pieces pieces = split(whole, query_start);
  // A goal under a function chooses anew at each call, so nothing there may be shared.
  combinators::Terms terms(
      whole, std::min(combinators::strength_of(options.settings), combinators::Strength::turner),
      false);
  Constants constants(options.constants);
  const Functions functions = compile_functions(pieces, constants, terms);
  prolog::Database database = gather_clauses(pieces, functions, options.query.has_value());
  prolog::add_facts(database, constants);
  isa::Listing listing = prolog::translate(database, options);
  const std::vector<base::Remark> mistakes = settle_mistakes(functions, listing);
  constants.settle();
  listing.warnings.insert(listing.warnings.begin(), mistakes.begin(), mistakes.end());
  if (combinators::strength_of(options.settings) == combinators::Strength::super)
    listing.warnings.push_back(
        {nullptr, {}, "a hybrid program has no supercombinators, so it uses turner"});
  combinators::set_budget(listing, options.settings, "a hybrid program");
  const auto number = static_cast<std::uint32_t>(listing.procedures.size());
  if (!functions.entries.empty())
    listing.procedures.push_back(lay_out(terms, functions.entries, number));
  return listing;
}

}  // namespace

isa::Program compile(const base::SourcePtr& source, const Options& options) {
  const Joined joined(source, options.query);
  isa::Listing listing = joined.text().translated([&](const base::SourcePtr& whole) {
    return translate(whole, joined.query_start(), options);
  });
  listing.directives.included = joined.included();
  return link(listing);
}

}  // namespace tyne::compilers::hybrid
