#include "isa/instruction.h"

#include <fmt/format.h>

namespace tyne::isa {

Instruction write_once_cell(Location origin) {
  Instruction cell;
  cell.opcode = Opcode::bv;
  cell.retain = cell.demands = true;
  cell.count = 1;
  cell.origin = origin;
  cell.set(Slot{1}, Word::unk());
  return cell;
}

std::string control_text(const Instruction& instruction) {
  std::string text =
      fmt::format("{}{}/{}/{}", instruction.demands ? "d" : "", instruction.retain ? "r" : "",
                  instruction.count, row(instruction.opcode).name);
  for (unsigned n = 0; instruction.marked >> n != 0; ++n) {
    if ((instruction.marked >> n & 1U) != 0) text += fmt::format("-{}", n);
  }
  return text;
}

unsigned last_used_slot(const Instruction& instruction) {
  unsigned last = slot_count;
  while (last > 0 && instruction[slot(last)].is(Kind::spare)) --last;
  return last;
}

std::string to_string(const Instruction& instruction, const Atoms& atoms) {
  std::string text = control_text(instruction);
  for (unsigned n = 1; n <= last_used_slot(instruction); ++n) {
    text += "," + to_string(instruction[slot(n)], atoms);
  }
  return text;
}

}  // namespace tyne::isa
