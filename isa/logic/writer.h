// Terms as text, as SWI-Prolog writes them. Each word of the term is read through the ports.
#pragma once

#include <string>

#include "isa/logic/terms.h"
#include "isa/logic/variants.h"

namespace tyne::isa::logic {

/// Throws Trouble if the term is cyclic or its text is enormous.
std::string term_text(Terms& terms, Word term, Style style);
/// The start of a term, for a message.
std::string brief(Terms& terms, Word term);

std::string atom_text(const Atoms& atoms, AtomId atom, bool quoted);
std::string number_text(Word number);

}  // namespace tyne::isa::logic
