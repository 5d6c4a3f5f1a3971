#include "isa/firing/calling.h"

#include <fmt/format.h>

#include "base/text.h"
#include "isa/firing/fault.h"

namespace tyne::isa {

bool followed_by(const Program& program, Location location, std::uint64_t count) {
  const Procedure& procedure = program.procedures()[program.procedure_of(location)];
  return count < raw(procedure.start) + procedure.size - raw(location);
}

Callee find_callee(const Program& program, Location site, Word procedure) {
  if (!procedure.is(Kind::integer) || procedure.bits() == 0 ||
      procedure.bits() >= program.procedures().size()) {
    throw Fault(site, fmt::format("there is no procedure {} to call: the program has {}",
                                  value_text(procedure),
                                  base::counted(program.procedures().size() - 1, "procedure")));
  }
  const Procedure& called = program.procedures()[procedure.bits()];
  const bool has_header = called.size >= 2 && program.at(called.start).opcode == Opcode::distl &&
                          program.at(called.start)[Slot{1}].is(Kind::integer) &&
                          program.at(called.start + 1).opcode == Opcode::ret;
  const std::uint64_t parameters = has_header ? program.at(called.start)[Slot{1}].bits() : 0;
  if (!has_header || parameters > called.size - 2) {
    throw Fault(site, fmt::format("procedure {} cannot be called: it must start with distl,litv/N, "
                                  "then ret, then an instruction for each of its N parameters",
                                  procedure.bits()));
  }
  if (!followed_by(program, site, parameters)) {
    throw Fault(site, fmt::format("procedure {} takes {}, so the call must be followed by as many "
                                  "instructions that pass them",
                                  procedure.bits(), base::counted(parameters, "parameter")));
  }
  const Instruction& ret = program.at(called.start + 1);
  return {.ret = called.start + 1,
          .first_parameter = called.start + 2,
          .parameters = static_cast<std::uint32_t>(parameters),
          .returns = ret[Slot{1}].is(Kind::unk),
          .returns_value = !ret[Slot{2}].is(Kind::spare)};
}

}  // namespace tyne::isa
