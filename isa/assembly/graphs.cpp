#include "isa/assembly/graphs.h"

#include <fmt/format.h>

#include <vector>

#include "isa/body.h"
#include "isa/firing/fault.h"

namespace tyne::isa {
namespace {

/// Threads and budgets can be followed only if all that a program does is demand and answer nodes.
bool is_pure_graph(const Program& program) {
  return program.forks() || program.directives().budget > 0 || program.has_bodies();
}

std::string_view kind_of_graph(const Program& program) {
  if (program.forks()) return "a graph that forks";
  return program.has_bodies() ? "a graph of supercombinators" : "a graph that speculates";
}

bool can_be_node(const Program& program, Opcode opcode) {
  using enum Opcode;
  if (opcode == body || opcode == unpack) return false;
  if (opcode >= display && opcode < con1) {
    // Neither a line of output nor a race belongs to one branch.
    return !program.forks() && (program.directives().budget == 0 || opcode <= tally);
  }
  return opcode <= distl || (opcode >= neg && opcode <= to_bool) || opcode == variable ||
         is_reduction(opcode);
}

void verify_place(const Program& program, Location location) {
  using enum Opcode;
  const Opcode opcode = program.at(location).opcode;
  const std::string_view name = row(opcode).name;
  if (opcode == idle || opcode == urge)
    throw Fault(location, fmt::format("only a bank can make an {}", name));
  if (opcode >= get && opcode <= enlist && !program.is_hybrid())
    throw Fault(location, fmt::format("{} is only for the graph of a logic listing", name));
  const bool ends_branch =
      (opcode >= meet && opcode <= solution) || opcode == unite || opcode == report;
  if ((opcode == narrow || (ends_branch && program.is_hybrid())) && !program.uses(search))
    throw Fault(location, fmt::format("{} needs a program that starts with search", name));
  if (is_supercombinator(opcode) && (!program.has_bodies() || program.is_hybrid()))
    throw Fault(location,
                fmt::format("{} needs a procedure of bodies, outside a logic listing", name));
  if (program.directives().budget > 0 && (program.forks() || is_logic(opcode)))
    throw Fault(location, "only a graph that never forks can have a .budget");
}

bool is_own(Word word, Kind kind) {
  return word.is(kind) && word.address().process() == own_process;
}

bool names_node(const Program& program, Word word) {
  const Location location = word.address().location();
  return is_own(word, Kind::prop) && program.contains(location) &&
         program.is_node(program.at(location)) &&
         (!program.has_bodies() || raw(location) < program.procedures()[0].size);
}

bool names_body(const Program& program, Word word) {
  const Location location = word.address().location();
  return is_own(word, Kind::sig) && program.contains(location) &&
         program.at(location).opcode == Opcode::body;
}

/// Whether slot `number` holds what any node may.
bool is_constant(const Program& program, const Instruction& instruction, unsigned number) {
  const Word word = instruction[slot(number)];
  if (number == 1 && is_supercombinator(instruction.opcode)) return names_body(program, word);
  return word.is_literal() || names_node(program, word);
}

void verify_heading(const Program& program, const Procedure& procedure, Location location) {
  const Instruction& heading = program.at(location);
  const std::uint64_t room = raw(procedure.start) + procedure.size - raw(location) - 1;
  const Word size = heading[Slot{1}];
  if (heading.opcode != Opcode::body || !size.is(Kind::integer) || size.bits() == 0 ||
      size.bits() > room) {
    throw Fault(location,
                "in a graph of supercombinators, a procedure is bodies: each starts with body "
                "and the number of its instructions");
  }
  const Body body(program, location);
  const auto spare_or = [](Word word, bool good) { return good || word.is(Kind::spare); };
  const Word shapes = heading[Slot{5}];
  const bool chooses =
      is_own(body.subject(), Kind::pm) && raw(body.subject().address().location()) < slot_count - 1;
  if (!spare_or(body.subject(), chooses) ||
      !spare_or(body.tag(), body.tag().is_literal() && chooses) ||
      !spare_or(body.next(),
                names_body(program, body.next()) && body.next().address().location() > location) ||
      !spare_or(shapes, names_node(program, shapes) && program.forks()) ||
      !spare_or(heading[Slot{6}], body.is_callers())) {
    throw Fault(location,
                "after its size a body may have the pm of an argument, a constructor, the sig of a "
                "later body, in a search the prop of a list of shapes, and litv/true");
  }
}

class BodyCheck {
 public:
  BodyCheck(const Program& program, Location heading)
      : program_(program), body_(program, heading), starts_(body_.size()) {}

  void run() {
    for (; root_ + 1 < body_.size() && body_[root_].opcode == Opcode::unpack; ++root_) {
      if (!is_own(body_[root_][Slot{1}], Kind::pm))
        fail(root_, "unpack needs the pm of a parameter");
    }
    starts_[root_] = true;
    for (std::uint32_t i = root_; i < body_.size(); ++i) {
      verify_place(program_, body_[i].origin);
      check_control(i);
      for (unsigned n = 1; n <= last_used_slot(body_[i]); ++n) check_slot(i, n);
    }
  }

 private:
  [[noreturn]] void fail(std::uint32_t number, const std::string& text) const {
    throw Fault(body_[number].origin, text);
  }

  void check_control(std::uint32_t number) const {
    const Instruction& instruction = body_[number];
    const std::string_view name = row(instruction.opcode).name;
    if (!can_be_node(program_, instruction.opcode))
      fail(number, fmt::format("{} cannot stand in a body of {}", name, kind_of_graph(program_)));
    const bool wired = starts_[number] && number != root_;
    const bool plain = wired && !instruction.retain && !instruction.demands &&
                       can_be_plain(instruction.opcode) && !program_.forks() &&
                       program_.directives().budget == 0;
    if (instruction.count > 0 || instruction.has_output() ||
        (!plain && !program_.is_node(instruction))) {
      fail(number,
           fmt::format("in a body, {} needs a count of 0, no outputs, and the flags dr unless it "
                       "is arithmetic that an am starts",
                       name));
    }
    if (wired && instruction.is_value()) fail(number, "an am cannot start a value");
    if ((instruction.marked & early_mark) != 0 && starts_[number])
      fail(number, "what starts at once cannot also be demanded early");
  }

  void check_slot(std::uint32_t number, unsigned n) {
    const Instruction& instruction = body_[number];
    const Word word = instruction[slot(n)];
    if (is_constant(program_, instruction, n)) return;
    const std::uint32_t target = body_.number_of(word);
    const bool local = target >= root_ && target < body_.size();
    const bool code = n == 1 && is_supercombinator(instruction.opcode);
    if (!code &&
        (is_own(word, Kind::pm) || (is_own(word, Kind::prop) && local && body_[target].retain)))
      return;
    if (code || !is_own(word, Kind::am) || !local || target <= number || starts_[target] ||
        !starts_[number] || instruction.is_value() || instruction.fetch(n) == Fetch::literal) {
      fail(number,
           code
               ? "a supercombinator needs the sig of a body in slot 1"
               : fmt::format(
                     "slot {} must be a literal, a parameter or the prop of a node; or, if it is "
                     "strict and its instruction starts at once, the one am of a later instruction",
                     n));
    }
    starts_[target] = true;
  }

  const Program& program_;
  Body body_;
  std::uint32_t root_ = 0;
  std::vector<bool> starts_;
};

}  // namespace

void verify_in_graph(const Program& program, Location location) {
  const Instruction& instruction = program.at(location);
  const Opcode opcode = instruction.opcode;
  verify_place(program, location);
  if ((instruction.marked & early_mark) != 0)
    throw Fault(location, "only a node in a body can have the mark -0");
  if (is_logic(opcode) || (!is_pure_graph(program) && opcode != Opcode::unpack)) return;

  const std::string_view name = row(opcode).name;
  const bool starts =
      program.forks() ? opcode == Opcode::search && !program.is_hybrid() : opcode == Opcode::halt;
  const bool reduces = can_be_node(program, opcode);
  if (!starts && !reduces)
    throw Fault(location, fmt::format("{} cannot stand in {}", name,
                                      program.forks() ? kind_of_graph(program)
                                                      : "the main body of this graph"));
  bool plain = instruction.count == 0 && !instruction.has_output() &&
               instruction.retain == reduces && instruction.demands == reduces;
  for (unsigned n = 1; n <= last_used_slot(instruction); ++n)
    plain = plain && is_constant(program, instruction, n);
  if (!plain) {
    throw Fault(location,
                fmt::format("in {}, {} needs {}, a count of 0, no outputs, and "
                            "inputs that are literals or the prop addresses of nodes",
                            kind_of_graph(program), name, starts ? "no flags" : "the flags dr"));
  }
}

std::uint32_t verify_body(const Program& program, const Procedure& procedure, Location heading) {
  verify_heading(program, procedure, heading);
  BodyCheck(program, heading).run();
  return Body(program, heading).size();
}

}  // namespace tyne::isa
