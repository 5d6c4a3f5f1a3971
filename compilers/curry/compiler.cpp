#include "compilers/curry/compiler.h"

#include "compilers/ccore/compiler.h"
#include "compilers/combinators/terms.h"
#include "compilers/curry/lowering.h"

namespace tyne::compilers::curry {
namespace {

isa::Program compile_as(Dialect dialect, const base::SourcePtr& source, const Options& options) {
  Modules modules(source, options.query, dialect);
  isa::Listing listing = modules.text().translated([&](const base::SourcePtr& whole) {
    ccore::Syntax core{whole, dialect};
    const std::vector<base::Remark> warnings =
        Lowering(modules, core, Constants(options.constants)).run();
    isa::Listing made = translate(core, combinators::with_usual_strength(options.settings, true));
    made.warnings.insert(made.warnings.begin(), warnings.begin(), warnings.end());
    return made;
  });
  for (isa::DraftProcedure& procedure : listing.procedures) {
    for (isa::Draft& draft : procedure.code)
      draft.origin.library = modules.is_library(draft.origin.source);
  }
  listing.directives.included = modules.imported_files();
  return link(listing);
}

}  // namespace

isa::Program compile(const base::SourcePtr& source, const Options& options) {
  return compile_as(Dialect::curry, source, options);
}

isa::Program compile_flite(const base::SourcePtr& source, const Options& options) {
  return compile_as(Dialect::flite, source, options);
}

}  // namespace tyne::compilers::curry
