// From an S-expression to terms: forms, scopes, and what each language admits.
#pragma once

#include "compilers/common/constants.h"
#include "compilers/eta/syntax.h"

namespace tyne::compilers::eta {

/// Throws base::Error.
Syntax parse(const base::SourcePtr& source, Language language, Constants constants);

}  // namespace tyne::compilers::eta
