#include "compilers/lx/printing.h"

namespace tyne::compilers::lx {
namespace {

/// How many values a program prints if nothing else says.
constexpr std::uint64_t default_count = 10;

/// The first in the text.
const Symbol* unused_asa(const Checked& program) {
  const Symbol* found = nullptr;
  for (const SymbolId id : program[main_scope].locals) {
    const Symbol& symbol = program[id];
    if (symbol.used || symbol.defined_by(Operator::asa) == nullptr) continue;
    if (found == nullptr || symbol.equation < found->equation) found = &symbol;
  }
  return found;
}

}  // namespace

Printing printing_of(const Checked& program) {
  Printing printing;
  isa::Directives& directives = printing.directives;
  directives.defers_faults = true;
  for (const SymbolId id : program[main_scope].parameters) {
    const Declaration& global = *program[id].declaration;
    directives.inputs.push_back(
        {global.name.text, global.type.element, global.name.position, global.type.list});
  }
  printing.single = program[program[main_scope].result].defined_by(Operator::asa) != nullptr;
  if (printing.single) {
    directives.awaits = 1;
  } else {
    printing.stop = unused_asa(program);
    if (printing.stop == nullptr && directives.inputs.empty()) directives.count = default_count;
  }
  return printing;
}

}  // namespace tyne::compilers::lx
