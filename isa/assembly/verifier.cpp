#include "isa/assembly/verifier.h"

#include <fmt/format.h>

#include "base/text.h"
#include "isa/assembly/graphs.h"
#include "isa/firing/calling.h"
#include "isa/firing/fault.h"
#include "isa/memory/kept_values.h"

namespace tyne::isa {
namespace {

void verify_input(Location location, const OpcodeRow& opcode, unsigned n, Word word) {
  const Fetch fetch = opcode.fetch(n);
  if (word.is(Kind::spare) && fetch != Fetch::optional && fetch != Fetch::result) {
    throw Fault(location, fmt::format("{} needs an input in slot {}", opcode.name, n));
  }
  if (word.is(Kind::sig) && fetch == Fetch::value) {
    throw Fault(location,
                fmt::format("slot {} of {} is an input, so it cannot be a sig", n, opcode.name));
  }
}

void verify_slots(const Program& program, Location location) {
  const Instruction& instruction = program.at(location);
  const OpcodeRow& opcode = row(instruction.opcode);
  for (unsigned n = 1; n <= slot_count; ++n) {
    const Word word = instruction[slot(n)];
    if (n <= opcode.input_count()) {
      // A node of a graph may lack its last arguments.
      if (!program.is_node(instruction) || n <= last_used_slot(instruction))
        verify_input(location, opcode, n, word);
    } else if (word.is_literal()) {
      throw Fault(location, fmt::format("slot {} of {} is an output, so it cannot be a literal", n,
                                        opcode.name));
    }
    if (word.is_address() && !word.is(Kind::pm) && !program.contains(word.address().location())) {
      throw Fault(location, fmt::format("there is no instruction at location {}",
                                        raw(word.address().location())));
    }
  }
}

void verify_control(Location location, const Instruction& instruction) {
  const unsigned unknown = instruction.slots_holding(Kind::unk);
  if (instruction.count < unknown) {
    throw Fault(location, fmt::format("the count is {}, but there must be a token for each unk "
                                      "slot, which makes at least {}",
                                      instruction.count, unknown));
  }
  const bool answers =
      (instruction.first_output() <= slot_count && instruction.opcode != Opcode::ret) ||
      is_supercombinator(instruction.opcode);
  if (instruction.demands && !answers) {
    throw Fault(location, fmt::format("{} has no result, so it cannot take demands",
                                      row(instruction.opcode).name));
  }
}

void verify_opcode(const Program& program, Location location) {
  const Instruction& instruction = program.at(location);
  if (instruction.opcode == Opcode::call && instruction[Slot{1}].is_literal()) {
    find_callee(program, location, instruction[Slot{1}]);
  }
  if (is_reduction(instruction.opcode) && !program.is_node(instruction)) {
    throw Fault(location,
                fmt::format("{} is a node of a graph, so it needs the flags dr and no outputs",
                            row(instruction.opcode).name));
  }
  if ((instruction.opcode == Opcode::pair || is_constructor(instruction.opcode)) &&
      instruction.count > 0) {
    throw Fault(location,
                fmt::format("{} is a value, so it awaits no token", row(instruction.opcode).name));
  }
  if (instruction.opcode == Opcode::call && program.is_node(instruction)) {
    throw Fault(location,
                "call cannot be a node of a graph, since it depends on the instructions after it");
  }
  if (instruction.opcode == Opcode::memo && !KeptSite::at(program, location)) {
    throw Fault(
        location,
        "memo needs a key, a greater number of keys, and a manner from 0 to 4, all as literals");
  }
  if (instruction.opcode == Opcode::ret && last_used_slot(instruction) > 2) {
    throw Fault(location, "ret takes at most a return address and a result");
  }
  if (instruction.opcode == Opcode::param &&
      (!followed_by(program, location, 1 + last_used_slot(instruction)) ||
       program.at(location + 1).opcode != Opcode::call)) {
    throw Fault(location,
                "param must be followed by a call, then an instruction for each of its parameters");
  }
}

}  // namespace

void verify(const Program& program) {
  if (program.procedures().empty() || program.procedures().front().size == 0) {
    throw base::Error(program.source(), base::Position{}, "the main body has no instructions");
  }
  try {
    for (const Procedure& procedure : program.procedures()) {
      for (std::uint32_t i = 0; i < procedure.size; ++i) {
        const Location location = procedure.start + i;
        const bool graph = program.is_hybrid() && &procedure == &program.procedures().back();
        base::invariant(is_logic(program.at(location).opcode) ==
                        (program.directives().logic && !graph));
        if (program.has_bodies() && procedure.start != Location{0}) {
          i += verify_body(program, procedure, location);
          continue;
        }
        verify_slots(program, location);
        verify_control(location, program.at(location));
        verify_opcode(program, location);
        verify_in_graph(program, location);
      }
    }
  } catch (const Fault& fault) {
    throw base::Error({program.remark(fault.location(), fault.what()), {}});
  }
}

}  // namespace tyne::isa
