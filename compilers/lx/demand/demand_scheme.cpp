#include "compilers/lx/demand/demand_scheme.h"

#include <utility>

#include "compilers/lx/demand/histories.h"
#include "compilers/lx/printing.h"

namespace tyne::compilers::lx {

using isa::Argument;
using isa::Opcode;
using isa::Word;

/// Printing is a search for the time at which to stop, whose condition first prints.
isa::Program lower_to_demand(const Checked& program, bool memo) {
  const Printing printing = printing_of(program);
  const SymbolId result = program[main_scope].result;
  const Name& name = program.definition(result);
  Histories histories(program, memo, false);
  const HistoryId printer =
      histories.search({}, {"print", name.position}, [&](Histories::Writing& out) {
        Argument value = histories.value(out, result, out.now(), name.position);
        // A comparison gives 1 or 0, which LX prints as true or false.
        if (program[result].declaration->type == Type{isa::Kind::boolean, false})
          value = out.code.add(Opcode::to_bool, {value});
        const Argument printed = out.code.add(Opcode::print, {value});
        const Expression* stop = printing.condition();
        return out.code.add(Opcode::then,
                            {printed, stop != nullptr ? histories.value(out, *stop, out.now())
                                                      : Word::boolean(printing.single)});
      });

  const std::string& title = program[main_scope].syntax->subject.text;
  const Word zero = Word::integer(0);
  DemandCode code(0, {name.position, title, nullptr, false, title}, false);
  const Argument start = code.add(Opcode::instance, {zero, zero, zero});
  const Argument end =
      code.add(Opcode::halt, {code.add(Opcode::value, {start, zero, number_of(printer)})});
  isa::DraftProcedure main = std::move(code).finish(title, end);
  main.code[0].retain = main.code[0].demands = false;

  isa::Listing listing{program.source, printing.directives, histories.finish()};
  listing.procedures.insert(listing.procedures.begin(), std::move(main));
  return link(listing);
}

}  // namespace tyne::compilers::lx
