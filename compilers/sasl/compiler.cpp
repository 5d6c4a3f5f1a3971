#include "compilers/sasl/compiler.h"

#include "compilers/combinators/layout.h"
#include "compilers/sasl/lower.h"
#include "compilers/sasl/parser.h"
#include "compilers/supercombinators/compiler.h"

namespace tyne::compilers::sasl {
namespace {

isa::Program translate(const base::SourcePtr& source, const Options& options, bool logical) {
  const Syntax syntax = parse(source);
  Constants constants(options.constants);
  const Names names = resolve(syntax, logical, constants);
  const std::vector<base::Remark> warnings = names.mistakes.settle();
  constants.settle();
  combinators::Terms terms(source, combinators::strength_of(options.settings),
                           !names.makes_variables && !names.commits);
  const combinators::TermId root = lower(syntax, names, terms);
  isa::Listing listing{source, {}, {}, syntax.strings, warnings};
  // COMMIT has to see a failed unification as a value.
  listing.directives.defers_faults = names.commits;
  if (terms.keeps_variables()) {
    super::lay_out(terms, root, options.settings, listing);
  } else {
    listing.procedures.push_back(lay_out(terms, root));
    combinators::set_budget(listing, options.settings,
                            logical ? "SASL+LV, without supercombinators" : "");
  }
  return link(listing);
}

}  // namespace

isa::Program compile(const base::SourcePtr& source, const Options& options) {
  return translate(source, options, false);
}

isa::Program compile_with_variables(const base::SourcePtr& source, const Options& options) {
  return translate(source, options, true);
}

}  // namespace tyne::compilers::sasl
