#include "sim/debugger/frames.h"

#include <fmt/format.h>

#include <set>

#include "base/text.h"
#include "isa/logic/memory.h"

namespace tyne::sim::debugger {
namespace {

using isa::Address;

void add_callers(std::vector<Frame>& frames, const isa::Program& program) {
  for (const Activation* callee = frames.back().activation.get();
       callee != nullptr && callee->caller; callee = callee->caller.get())
    frames.push_back(
        {{callee->caller->process, callee->site}, program.at(callee->site), callee->caller});
}

/// A solution of a negation or of `findall` has only the words that it is about to hand over.
bool is_solution(const isa::Program& program, isa::Location location) {
  if (program.at(location).opcode == isa::Opcode::keep) return true;
  return program.at(location).opcode == isa::Opcode::fail &&
         program.logic().steps[program.index(location)].closes_scope;
}

void add_clauses(std::vector<Frame>& frames, const Snapshot& memory, const Ledger& ledger) {
  using namespace isa::logic;
  const isa::Program& program = memory.program;
  frames.back().moved_on = is_solution(program, frames.back().address.location());
  std::set<Address> seen;
  for (Address next = at(frames.back().address.process(), Heading::link);
       !frames.back().moved_on && seen.insert(next).second;) {
    const Link link(memory.word(next));
    if (!link.is_goal() && !link.is_frame()) return;
    next = link.is_goal() ? at(link.process(), Heading::link) : at(link.process(), FrameWord::link);
    if (link.is_frame()) continue;
    const Address goal{link.process(), link.goal()};
    frames.push_back({goal, program.at(link.goal()), nullptr,
                      !program.logic().variant && !ledger.rests_at(goal)});
  }
}

/// The first of them, if it has any.
std::optional<Address> demander_of(const Frame& frame, const Snapshot& memory) {
  const isa::Instruction& instruction = frame.instruction;
  for (unsigned n = instruction.first_output(); n <= isa::slot_count; ++n) {
    const isa::Word output = instruction[isa::slot(n)].relocated(frame.address.process());
    if (output.is(isa::Kind::am)) return output.address();
  }
  const isa::Cell* cell = memory.cell(frame.address);
  if (cell == nullptr || cell->demands.empty()) return std::nullopt;
  return cell->demands[0];
}

bool is_demanded(const Frame& frame) {
  return frame.instruction.demands || is_object(frame.address.process());
}

/// The instructions of one process are one frame, but each node of a graph is its own.
void add_demanders(std::vector<Frame>& frames, const Snapshot& memory, const Ledger& ledger) {
  std::set<isa::CellKey> seen{{frames.back().address, {}}};
  for (Frame last = frames.back(); is_demanded(last);) {
    const std::optional<Address> next = demander_of(last, memory);
    const std::optional<isa::Instruction> waiting = next ? memory.node(*next) : std::nullopt;
    if (!waiting || !seen.insert({*next, {}}).second) return;
    const bool apart = memory.program.is_graph() || next->process() != last.address.process();
    last = {*next, *waiting};
    if (!is_demanded(last)) last.activation = ledger.activation(next->process());
    if (apart || last.activation) frames.push_back(last);
  }
}

}  // namespace

isa::Location Frame::viewpoint() const {
  const isa::Word body = instruction[isa::Slot{1}];
  return is_supercombinator(instruction.opcode) && body.is(isa::Kind::sig)
             ? body.address().location()
             : instruction.origin;
}

bool needs_memory(const isa::Program& program, const Happening& happening) {
  if (happening.event.kind != traces::EventKind::fire) return false;
  return is_logic(happening.firing.instruction.opcode) || program.uses(isa::Opcode::call) ||
         is_demanded({happening.firing.address, happening.firing.instruction}) ||
         std::ranges::count(program.symbols().all, isa::Symbol::Home::word, &isa::Symbol::home) > 0;
}

std::vector<Frame> frames_of(const Happening& happening, const Snapshot& memory,
                             const Ledger& ledger) {
  std::vector<Frame> frames{{happening.firing.address, happening.firing.instruction}};
  if (happening.event.kind != traces::EventKind::fire) {
    const std::optional<isa::Instruction> receiver = memory.node(happening.event.address);
    if (!receiver) return {};
    frames[0] = {happening.event.address, *receiver};
  }
  if (is_logic(frames[0].instruction.opcode)) {
    add_clauses(frames, memory, ledger);
    return frames;
  }
  if (is_demanded(frames[0])) {
    add_demanders(frames, memory, ledger);
  } else {
    frames[0].activation = happening.entry.activation;
  }
  add_callers(frames, memory.program);
  return frames;
}

std::string describe(const Frame& frame, const isa::Program& program) {
  const isa::Location location = frame.instruction.origin;
  const isa::Origin& origin = program.origin(location);
  const std::string function = program.function_of(location);
  const base::Source& file = origin.source ? *origin.source : *program.source();
  std::string text = fmt::format("{}, {}line {}", function, origin.source ? file.name() + " " : "",
                                 file.line_of(origin.position));
  if (program.is_graph() && !is_logic(frame.instruction.opcode))
    text += fmt::format(": {}", row(frame.instruction.opcode).name);
  if (frame.instruction.demands && !program.is_graph() && !origin.label.empty() &&
      origin.label != function)
    text += ": " + origin.label;
  if (frame.activation && frame.activation->handed_on > 0)
    text += fmt::format(" (tail calls or iterations: {})", frame.activation->handed_on);
  return base::printable(text);
}

}  // namespace tyne::sim::debugger
