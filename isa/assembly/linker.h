// From procedures with symbolic addresses, as the assembler and the compilers make them, to a
// verified program image.
#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include "isa/program.h"
#include "isa/symbols.h"

namespace tyne::isa {

/// An address in the instruction's own process, relative to the start of a procedure.
struct Reference {
  Kind kind = Kind::am;
  std::uint32_t procedure = 0;
  std::uint32_t offset = 0;
  Slot slot{1};
};

using Argument = std::variant<Word, Reference>;

struct Draft {
  Opcode opcode = Opcode::distl;
  std::uint32_t count = 0;
  std::vector<Argument> arguments;
  Origin origin;
  bool retain = false;
  bool demands = false;
  std::uint8_t marked = 0;
};

struct DraftProcedure {
  std::string name;
  std::vector<Draft> code;
  std::vector<Symbol> symbols{};
};

/// So that no listing exhausts the host's memory. Throws base::Error at `position`, past the limit.
void check_length(std::size_t instructions, const base::SourcePtr& source, base::Position position);

struct Listing {
  base::SourcePtr source;
  Directives directives;
  std::vector<DraftProcedure> procedures;
  Atoms atoms{};
  std::vector<base::Remark> warnings{};
};

/// Places the procedures, resolves references and runs the verifier. Throws base::Error.
Program link(const Listing& listing);

}  // namespace tyne::isa
