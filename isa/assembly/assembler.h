// Reads assembly: Millichamp's appendix 1.2, with labels and directives
// (docs/languages/assembly.md).
#pragma once

#include "isa/program.h"

namespace tyne::isa {

/// The newest `.format` that the assembler reads, and the one that the disassembler writes.
inline constexpr unsigned assembly_format = 1;

/// Throws base::Error.
Program assemble(const base::SourcePtr& source);

}  // namespace tyne::isa
