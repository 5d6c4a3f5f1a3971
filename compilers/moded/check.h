// Why a question is not well moded.
#pragma once

#include "compilers/prolog/modes/modes.h"

namespace tyne::compilers::moded {

/// Throws base::Error unless it is, and gives a value to each of `shown`.
void require_well_moded(prolog::Modes& modes, prolog::TermId question, const prolog::Terms& shown);

}  // namespace tyne::compilers::moded
