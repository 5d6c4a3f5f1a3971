// From terms without variables to the nodes of a graph.
#pragma once

#include "compilers/combinators/terms.h"
#include "isa/assembly/linker.h"

namespace tyne::compilers::combinators {

/// The first instruction is `start`, which demands `root`.
isa::DraftProcedure lay_out(const Terms& terms, TermId root, isa::Opcode start = isa::Opcode::halt);
/// As procedure `number`, whose first instructions are the nodes of `roots`.
isa::DraftProcedure lay_out(const Terms& terms, const std::vector<TermId>& roots,
                            std::uint32_t number);

}  // namespace tyne::compilers::combinators
