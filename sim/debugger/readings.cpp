#include "sim/debugger/readings.h"

#include <fmt/format.h>

#include "sim/debugger/values.h"

namespace tyne::sim::debugger {
namespace {

const isa::logic::Step& step_of(const Frame& frame, const isa::Program& program) {
  return program.logic().steps[program.index(frame.address.location())];
}

/// The time and instance that were demanded of a history's process; `unk` for any other.
isa::Word moment_of(const Frame& frame, const Snapshot& memory) {
  if (is_object(frame.address.process()) || !frame.instruction.demands) return isa::Word::unk();
  const isa::Program& program = memory.program;
  const isa::Location start =
      program.procedures()[program.procedure_of(frame.address.location())].start;
  return memory.word({frame.address.process(), start});
}

}  // namespace

bool Viewer::sees(const isa::Symbol& symbol) const {
  const Frame& frame = frames[0];
  if (symbol.home == isa::Symbol::Home::history) {
    return moment_of(frame, memory).is(isa::Kind::moment) &&
           memory.program.function_of(symbol.places[0].location) ==
               memory.program.function_of(frame.instruction.origin);
  }
  if (symbol.home == isa::Symbol::Home::operand && !is_supercombinator(frame.instruction.opcode))
    return false;
  if (symbol.home == isa::Symbol::Home::token && !frame.activation) return false;
  return symbol.scope.contains(frame.viewpoint());
}

std::vector<Reading> Viewer::read(const isa::Symbol& symbol) const {
  using enum isa::Symbol::Home;
  switch (symbol.home) {
    case token: return {read_token(symbol)};
    case constant: return {shown(symbol, symbol.value)};
    case word: return {read_word(symbol)};
    case node: return {read_node(symbol)};
    case operand:
      return {shown(symbol, frames[0].instruction[symbol.places[0].slot].relocated(
                                frames[0].address.process()))};
    case history: return read_history(symbol);
    case removed: return {{&symbol, symbol.reason}};
  }
  base::broken_invariant();
}

Reading Viewer::shown(const isa::Symbol& symbol, isa::Word value) const {
  const std::string text = memory.program.is_graph() ? graph_text(memory, value)
                                                     : flow_text(memory, value, symbol.truth);
  if (text == unevaluated_mark && memory.program.is_graph())
    return {&symbol, "has not been evaluated yet"};
  return {&symbol, "= " + text, true};
}

/// One that the machine still holds: in a waiting cell, in an enabled instruction, or on a link.
std::optional<isa::Word> Viewer::live_token(const isa::Symbol& symbol) const {
  const Activation& activation = *frames[0].activation;
  const std::shared_ptr<Activation> latest = player.ledger().activation(activation.process);
  if (!latest || latest->number != activation.number) return std::nullopt;
  for (const isa::Symbol::Place& place : symbol.places) {
    const isa::Cell* cell = memory.cell({activation.process, place.location});
    if (cell == nullptr || cell->begun) continue;
    if (const auto held = token_in(memory.program, symbol, place.location, cell->instruction))
      return held;
  }
  for (const hw::Occupant& occupant : player.engine().occupants()) {
    const auto* firing = std::get_if<isa::Firing>(&occupant.cargo);
    if (firing != nullptr && firing->address.process() == activation.process &&
        !occupant.place.starts_with("processor")) {
      if (const auto held =
              token_in(memory.program, symbol, firing->address.location(), firing->instruction))
        return held;
    }
    // Once it has been consumed, a token for the same slot is the answer to a deferred read.
    const auto* sent = std::get_if<isa::Token>(&occupant.cargo);
    const auto known = activation.values.find(&symbol);
    if (sent == nullptr || activation.began_unseen || sent->kind != isa::TokenKind::data ||
        sent->destination.process() != activation.process ||
        (known != activation.values.end() && !known->second.word.is(isa::Kind::unk)))
      continue;
    const isa::Symbol::Place goal{sent->destination.location(), sent->destination.slot()};
    if (std::ranges::count(symbol.places, goal) > 0) return sent->word;
  }
  return std::nullopt;
}

Reading Viewer::read_token(const isa::Symbol& symbol) const {
  const auto& values = frames[0].activation->values;
  const auto known = values.find(&symbol);
  const bool unseen = frames[0].activation->began_unseen;
  if (known == values.end() && !unseen) return {&symbol, "has no value yet"};
  if (const std::optional<isa::Word> live = live_token(symbol)) return shown(symbol, *live);
  if (known == values.end())
    return {&symbol, "has no value yet, or was consumed before the measured window"};
  const auto [value, consumed] = known->second;
  if (value.is(isa::Kind::unk))
    return {&symbol, "has been sent, but no instruction has fired with it"};
  if (value.is_address() && !value.is(isa::Kind::closure) &&
      player.ledger().collected_since(consumed, player.engine().collection().count()))
    return {&symbol, "has been consumed, and a collection may have freed what it refers to"};
  return shown(symbol, value);
}

/// While a head is being unified, a variable that is a whole argument is the caller's term.
std::optional<Reading> Viewer::argument(const isa::Symbol& symbol) const {
  if (frames[0].instruction.opcode != isa::Opcode::claus || frames.size() < 2 || frames[1].moved_on)
    return std::nullopt;
  const std::vector<isa::Word>& formals = step_of(frames[0], memory.program).arguments;
  const isa::logic::Step& goal = step_of(frames[1], memory.program);
  for (std::size_t i = 0; i < formals.size(); ++i) {
    if (!formals[i].is(isa::Kind::pm) ||
        formals[i].address().location() != symbol.places[0].location)
      continue;
    const isa::Word actual = goal.arguments[i].relocated(frames[1].address.process());
    return Reading{&symbol, "= " + term_text(memory, actual, goal), true};
  }
  return std::nullopt;
}

Reading Viewer::read_word(const isa::Symbol& symbol) const {
  const Frame& frame = frames[0];
  if (frame.moved_on) return {&symbol, "is not in this record, which has gone on to other work"};
  if (std::optional<Reading> passed = argument(symbol)) return *passed;
  if (frame.address.location() < symbol.held.from) return {&symbol, "has no value yet"};
  if (!symbol.held.contains(frame.address.location()))
    return {&symbol, "is no longer needed here, so it is not kept"};
  const isa::Address place{frame.address.process(), symbol.places[0].location};
  if (!is_logic(frame.instruction.opcode)) return shown(symbol, memory.word(place));
  return {&symbol, "= " + term_text(memory, {isa::Kind::pm, place}, step_of(frame, memory.program)),
          true};
}

Reading Viewer::read_node(const isa::Symbol& symbol) const {
  const isa::Address address{isa::main_process, symbol.places[0].location};
  Reading reading = shown(symbol, {isa::Kind::prop, address});
  if (reading.found) return reading;
  if (memory.program.is_hybrid()) {
    reading.text += " in this branch";
  } else if (memory.cell(address) == nullptr && player.engine().collection().count() > 0) {
    reading.text = "has not been evaluated yet, or has been collected";
  }
  return reading;
}

/// The newest first.
std::vector<Reading> Viewer::read_history(const isa::Symbol& symbol) const {
  const Frame& frame = frames[0];
  const isa::Address moment = moment_of(frame, memory).address();
  const isa::Location site = symbol.places[0].location;
  std::map<std::uint32_t, isa::Word, std::greater<>> values;
  for (const auto& [key, cell] : memory.stores.cells()) {
    if (key.address().process() != moment.process() || cell->instruction.count > 0) continue;
    const auto kept = isa::KeptValue::in(memory.program, key.address(), cell->instruction);
    if (kept && kept->site.location == site) values[kept->time] = cell->instruction[isa::Slot{1}];
  }
  const isa::Word arriving = frame.instruction[isa::Slot{1}];
  if (frame.address.location() == site && frame.instruction.opcode == isa::Opcode::memo &&
      is_final(arriving))
    values[base::raw(moment.location())] = arriving;
  if (values.empty())
    return {{&symbol, "has no value kept: none was demanded, or all are retired"}};
  const std::optional<isa::KeptSite> keeping = isa::KeptSite::at(memory.program, site);
  std::vector<Reading> readings;
  for (const auto& [time, value] : values) {
    readings.push_back(shown(symbol, value));
    if (!keeping || !keeping->is_constant())
      readings.back().text.insert(0, fmt::format("at time {} ", time));
  }
  return readings;
}

}  // namespace tyne::sim::debugger
