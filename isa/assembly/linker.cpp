#include "isa/assembly/linker.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/text.h"
#include "isa/assembly/verifier.h"
#include "isa/logic/decode.h"

namespace tyne::isa {
namespace {

/// Half the address space is left for passive locations beyond the last procedure's start.
constexpr std::uint64_t max_code = max_location / 2;

std::vector<Procedure> place(const Listing& listing) {
  std::vector<Procedure> procedures;
  std::uint64_t start = 0;
  std::size_t instructions = 0;
  for (const DraftProcedure& draft : listing.procedures) {
    const base::Position position = draft.code.empty() || draft.code[0].origin.source
                                        ? base::Position{}
                                        : draft.code[0].origin.position;
    check_length(instructions += draft.code.size(), listing.source, position);
    if (start + draft.code.size() > max_code) {
      throw base::Error(listing.source, position,
                        fmt::format("definition memory is full: it has {} locations, and each "
                                    "procedure takes a multiple of {}",
                                    base::grouped(max_code), Program::alignment));
    }
    procedures.push_back(
        {draft.name, static_cast<Location>(start), static_cast<std::uint32_t>(draft.code.size())});
    const std::uint64_t blocks = (draft.code.size() + Program::alignment - 1) / Program::alignment;
    start += std::max<std::uint64_t>(blocks, 1) * Program::alignment;
  }
  return procedures;
}

Word resolve(const Reference& reference, const Draft& user, const Program& program) {
  const Procedure& procedure = program.procedures().at(reference.procedure);
  if (reference.kind != Kind::pm && reference.offset >= procedure.size) {
    const std::string holder = reference.procedure == 0
                                   ? "the main body"
                                   : fmt::format("procedure {}", reference.procedure);
    throw base::Error(
        program.source(), user.origin.position,
        fmt::format("there is no instruction at location {}: {} has {}, from 0", reference.offset,
                    holder, base::counted(procedure.size, "instruction")));
  }
  base::invariant(reference.offset <= max_code);
  // A passive address is an index into a clause's activation record, or into a body's parameters.
  const bool indexed =
      reference.kind == Kind::pm && (program.directives().logic || program.has_bodies());
  const Location base = indexed ? Location{0} : procedure.start;
  return {reference.kind, Address{own_process, base + reference.offset, reference.slot}};
}

Instruction resolve(const Draft& draft, const Program& program) {
  base::invariant(draft.arguments.size() <= slot_count);
  Instruction instruction;
  instruction.opcode = draft.opcode;
  if (draft.count > max_count) {
    throw base::Error(program.source(), draft.origin.position,
                      fmt::format("an instruction can await at most {} tokens", max_count));
  }
  instruction.count = static_cast<std::uint16_t>(draft.count);
  instruction.retain = draft.retain;
  instruction.demands = draft.demands;
  instruction.marked = draft.marked;
  unsigned n = 0;
  for (const Argument& argument : draft.arguments) {
    const auto* reference = std::get_if<Reference>(&argument);
    instruction.set(slot(++n), reference != nullptr ? resolve(*reference, draft, program)
                                                    : std::get<Word>(argument));
  }
  return instruction;
}

void relocate(Location& offset, Location start) { offset = start + raw(offset); }

Symbols gather_symbols(const Listing& listing, const Program& program) {
  Symbols symbols;
  for (std::size_t number = 0; number < listing.procedures.size(); ++number) {
    const Location start = program.procedures()[number].start;
    for (Symbol symbol : listing.procedures[number].symbols) {
      // In a clause's record a word has an index, as in `resolve`.
      const bool indexed = symbol.home == Symbol::Home::word && listing.directives.logic;
      for (Symbol::Place& each : symbol.places)
        relocate(each.location, indexed ? Location{0} : start);
      for (Location& arrival : symbol.arrivals) relocate(arrival, start);
      for (Location* end :
           {&symbol.scope.from, &symbol.scope.until, &symbol.held.from, &symbol.held.until})
        relocate(*end, start);
      symbols.all.push_back(std::move(symbol));
    }
  }
  return symbols;
}

}  // namespace

void check_length(std::size_t instructions, const base::SourcePtr& source,
                  base::Position position) {
  constexpr std::size_t most = 5'000'000;
  if (instructions > most)
    throw base::Error(source, position,
                      "a program can have at most " + base::counted(most, "instruction"));
}

Program link(const Listing& listing) {
  Program program(listing.source, listing.directives, place(listing), listing.atoms);
  for (std::size_t number = 0; number < listing.procedures.size(); ++number) {
    Location location = program.procedures()[number].start;
    for (const Draft& draft : listing.procedures[number].code) {
      Instruction instruction = resolve(draft, program);
      instruction.origin = std::exchange(location, location + 1);
      program.append(instruction, draft.origin);
    }
  }
  verify(program);
  program.set_symbols(std::make_shared<Symbols>(gather_symbols(listing, program)));
  program.add_warnings(listing.warnings);
  if (listing.directives.logic) program.set_logic(logic::decode(program));
  return program;
}

}  // namespace tyne::isa
