#include "isa/assembly/disassembler.h"

#include <fmt/format.h>

#include <set>

#include "base/escapes.h"
#include "isa/assembly/assembler.h"
#include "isa/assembly/directives.h"

namespace tyne::isa {
namespace {

std::string operators_text(const std::vector<logic::OperatorDeclaration>& operators) {
  std::string text;
  for (const logic::OperatorDeclaration& op : operators) {
    text += fmt::format(".op {} {} {}\n", op.priority, logic::fixity_names[raw(op.fixity)],
                        base::single_quoted(op.name));
  }
  return text;
}

std::string logic_text(const LogicDirectives& logic) {
  return fmt::format("{}{}{}{}.speculation {}\n{}{} {{variables in the question's record}}\n",
                     logic.prolog ? ".prolog\n" : "", logic.indexing ? ".indexing\n" : "",
                     logic.variant ? ".variant\n" : "", logic.counted ? ".counted\n" : "",
                     logic.speculation, operators_text(logic.operators), logic.record);
}

std::string directives_text(const Directives& directives) {
  std::string text = common_directives_text(directives, assembly_format);
  if (directives.budget > 0) text += fmt::format(".budget {}\n", directives.budget);
  return directives.logic ? text + logic_text(*directives.logic)
                          : text + operators_text(directives.operators);
}

std::string argument_text(const Program& program, std::size_t holder, Word word) {
  if (!word.is_address() || word.address().process() != own_process)
    return to_string(word, program.atoms());
  if (word.is(Kind::pm) && (program.directives().logic || program.has_bodies()))
    return fmt::format("pm/(/{}/)", raw(word.address().location()));
  const Address address = word.address();
  const std::size_t owner = word.is(Kind::pm) ? holder : program.procedure_of(address.location());
  const bool slot_matters =
      (word.is(Kind::am) && !program.has_bodies()) || address.slot() != Slot{1};
  return fmt::format("{}/(/{}{}/{})", argument_type(word.kind()),
                     owner == holder ? "" : fmt::format("{}:", owner),
                     raw(address.location()) - raw(program.procedures()[owner].start),
                     slot_matters ? std::to_string(raw(address.slot())) : "");
}

std::string procedure_text(const Program& program, std::size_t number) {
  const Procedure& procedure = program.procedures()[number];
  std::string text =
      program.is_hybrid() && &procedure == &program.procedures().back() ? ".graph\n" : "";
  for (std::uint32_t offset = 0; offset < procedure.size; ++offset) {
    const Instruction& instruction = program.at(procedure.start + offset);
    std::string line = control_text(instruction);
    for (unsigned n = 1; n <= last_used_slot(instruction); ++n) {
      line += "," + argument_text(program, number, instruction[slot(n)]);
    }
    text += fmt::format("{:>6} {:<64} {{{}}}\n", fmt::format("{{{}}}", offset), line,
                        program.whence(procedure.start + offset));
  }
  return text;
}

}  // namespace

std::string disassemble(const Program& program) {
  std::string text = directives_text(program.directives()) + "\n" + procedure_text(program, 0);
  std::set<std::string> names;
  for (std::size_t number = 1; number < program.procedures().size(); ++number) {
    const Procedure& procedure = program.procedures()[number];
    // A source may use one name in two scopes; the assembly has only one.
    const bool named = !procedure.name.empty() && names.insert(procedure.name).second;
    text +=
        fmt::format("\n#{} {{procedure {}, at location {}}}\n{}", named ? " " + procedure.name : "",
                    number, raw(procedure.start), procedure_text(program, number));
  }
  return text;
}

}  // namespace tyne::isa
