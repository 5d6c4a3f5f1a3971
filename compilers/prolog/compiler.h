// The Prolog compiler: database, then body and emit for each relation that the question can reach.
#pragma once

#include "compilers/common/options.h"
#include "compilers/prolog/database.h"
#include "isa/assembly/linker.h"

namespace tyne::compilers::prolog {

// These throw base::Error.

isa::Listing translate(Database& database, const Options& options);
isa::Program compile(const base::SourcePtr& source, const Options& options);

/// The modes that each of its relations accepts. Throws base::Error.
std::string list_modes(const base::SourcePtr& source, const Options& options = {});

}  // namespace tyne::compilers::prolog
