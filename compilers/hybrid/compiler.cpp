#include "compilers/hybrid/compiler.h"

#include "compilers/combinators/layout.h"
#include "compilers/hybrid/clauses.h"
#include "compilers/hybrid/joined.h"
#include "compilers/prolog/compiler.h"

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

isa::Listing translate(const Joined& text, const Options& options) {
  const Pieces pieces = split(text.whole(), text.query_start());
  // A goal under a function chooses anew at each call, so nothing there may be shared.
  combinators::Terms terms(text.whole(), combinators::strength_of(options.settings), false);
  const Functions functions = compile_functions(pieces, terms);
  prolog::Database database = gather_clauses(pieces, functions, options.query.has_value());
  isa::Listing listing = prolog::translate(database, options);
  listing.warnings = settle_mistakes(functions, listing);
  const auto number = static_cast<std::uint32_t>(listing.procedures.size());
  if (!functions.entries.empty())
    listing.procedures.push_back(lay_out(terms, functions.entries, number));
  return listing;
}

}  // namespace

isa::Program compile(const base::SourcePtr& source, const Options& options) {
  const Joined text(source, options.query);
  isa::Listing listing;
  try {
    listing = translate(text, options);
  } catch (const base::Error& error) {
    base::Diagnostic diagnostic = error.diagnostic();
    text.move_back(diagnostic.error.source, diagnostic.error.position, source);
    for (base::Remark& note : diagnostic.notes) text.move_back(note.source, note.position, source);
    throw base::Error(diagnostic);
  }
  listing.source = source;
  listing.directives.included = text.included();
  for (isa::DraftProcedure& procedure : listing.procedures) {
    for (isa::Draft& draft : procedure.code)
      text.move_back(draft.origin.source, draft.origin.position, nullptr);
  }
  for (base::Remark& warning : listing.warnings) {
    if (warning.source) text.move_back(warning.source, warning.position, source);
  }
  return link(listing);
}

}  // namespace tyne::compilers::hybrid
