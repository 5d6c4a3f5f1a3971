#include "compilers/common/instruction_graph.h"

#include <fmt/format.h>

#include <set>

#include "base/text.h"
#include "compilers/common/dot.h"
#include "isa/logic/decode.h"

namespace tyne::compilers {
namespace {

using isa::Kind;
using isa::raw;

Dot::Id id_of(isa::Location location) { return {0, raw(location)}; }

/// `call` and `param` send to the instructions after them without naming them, and `body` heads
/// them.
void draw_implicit_arcs(Dot& dot, const isa::Program& program, isa::Location location) {
  const isa::Instruction& instruction = program.at(location);
  const isa::Word first = instruction[isa::Slot{1}];
  if (instruction.opcode == isa::Opcode::param) {
    dot.edge(id_of(location), id_of(location + 1), "", "style=dashed");
    for (unsigned n = 1; n <= last_used_slot(instruction); ++n) {
      dot.edge(id_of(location), id_of(location + 1 + n), "1", "");
    }
  } else if (instruction.opcode == isa::Opcode::body || instruction.opcode == isa::Opcode::unpack) {
    dot.edge(id_of(location), id_of(location + 1), "", "style=dotted");
  } else if (instruction.opcode == isa::Opcode::call && first.is(Kind::integer)) {
    const isa::Location header = program.procedures()[first.bits()].start;
    for (std::uint32_t i = 1; i <= program.at(header)[isa::Slot{1}].bits(); ++i) {
      dot.edge(id_of(location), id_of(location + i), "2", "");
    }
  }
}

void draw_instruction(Dot& dot, const isa::Program& program, isa::Location location,
                      isa::Location start) {
  const isa::Instruction& instruction = program.at(location);
  std::string label =
      fmt::format("{}: {}", raw(location) - raw(start), row(instruction.opcode).name);
  for (unsigned n = 1; n <= last_used_slot(instruction); ++n) {
    const isa::Word word = instruction[isa::slot(n)];
    const Dot::Id target = id_of(word.address().location());
    if (word.is(Kind::atom)) {
      label += " " + to_string(word, program.atoms()).substr(std::string_view("litv/").size());
    } else if (word.is_literal()) {
      label += " " + value_text(word);
    } else if (word.is(Kind::pm)) {
      label += fmt::format(" {}pm{}", n >= instruction.first_output() ? "→ " : "",
                           raw(word.address().location()));
    } else if (word.is(Kind::sig)) {
      const bool arm = instruction.opcode == isa::Opcode::cond && n <= 3;
      dot.edge(id_of(location), target, arm ? std::string(1, "TF"[n - 2]) : "", "style=dashed");
    } else if (word.is(Kind::prop) && program.is_graph()) {
      label += " ·";
      dot.edge(id_of(location), target, last_used_slot(instruction) > 1 ? std::to_string(n) : "",
               "");
    } else if (word.is(Kind::am) && program.has_bodies()) {
      label += " ·";
      dot.edge(id_of(location), target, std::to_string(n), "style=bold, dir=back");
    } else if (word.is(Kind::prop)) {
      dot.edge(id_of(location), target, "", "style=dotted");
    } else if (word.is(Kind::am) && n >= instruction.first_output()) {
      dot.edge(id_of(location), target, std::to_string(raw(word.address().slot())), "");
    } else if (word.is(Kind::am)) {
      label += fmt::format(" am{}", raw(word.address().location()));
    }
  }
  const std::string& purpose = program.origin(location).label;
  dot.node(id_of(location), purpose.empty() ? label : label + "\n" + purpose, "");
  draw_implicit_arcs(dot, program, location);
}

/// Of a logic listing, which relation calls which.
void draw_relations(Dot& dot, const isa::Program& program) {
  const isa::logic::Code& code = program.logic();
  dot.group(0, "relations");
  for (std::size_t number = 0; number < code.relations.size(); ++number) {
    const isa::Procedure& procedure = program.procedures()[number];
    const isa::Origin origin = procedure.size > 0 ? program.origin(procedure.start) : isa::Origin{};
    dot.node({1, number},
             fmt::format("{}: {}\n{}", number, origin.label,
                         base::counted(code.relations[number].clauses.size(), "clause")),
             origin.library ? "color=gray60, fontcolor=gray45" : "");
    std::set<std::pair<std::uint32_t, isa::Opcode>> calls;
    for (std::uint32_t i = 0; i < procedure.size; ++i) {
      const isa::logic::Step& step = code.steps[program.index(procedure.start + i)];
      if (step.opcode == isa::Opcode::store)
        dot.edge({1, number}, id_of(program.procedures().back().start + step.variant), "store",
                 "style=dashed");
      if (!isa::logic::is_call(step.opcode) || !calls.emplace(step.variant, step.opcode).second)
        continue;
      dot.edge({1, number}, {1, step.variant},
               step.opcode == isa::Opcode::goal ? "" : row(step.opcode).name, "");
    }
  }
}

}  // namespace

std::string draw_instructions(const isa::Program& program) {
  Dot dot;
  if (program.directives().logic) draw_relations(dot, program);
  const std::size_t first = program.directives().logic ? program.logic().relations.size() : 0;
  for (std::size_t number = first; number < program.procedures().size(); ++number) {
    const isa::Procedure& procedure = program.procedures()[number];
    const std::string name =
        program.is_hybrid() ? "functions" : fmt::format("procedure {} {}", number, procedure.name);
    dot.group(number, number == 0 ? "main body" : name);
    for (std::uint32_t i = 0; i < procedure.size; ++i) {
      draw_instruction(dot, program, procedure.start + i, procedure.start);
    }
  }
  return dot.text();
}

}  // namespace tyne::compilers
