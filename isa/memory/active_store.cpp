#include "isa/memory/active_store.h"

#include <fmt/format.h>

#include <utility>

#include "isa/firing/fault.h"

namespace tyne::isa {
namespace {

using State = Cell::State;

/// With neither flag nothing can need the cell again, so it is freed as soon as it is enabled.
bool is_plain(const Instruction& instruction) {
  return !instruction.retain && !instruction.demands;
}

[[noreturn, gnu::cold, gnu::noinline]] void refuse(const Token& token, std::string_view why) {
  std::string what = token.kind == TokenKind::demand ? "a demand" : "a control token";
  if (token.kind == TokenKind::data) {
    what = fmt::format("a data token for slot {}", raw(token.destination.slot()));
  }
  const bool made = is_object(token.destination.process());
  throw Fault(made ? token.origin : token.destination.location(),
              fmt::format("{} arrived, but {}", what, why), token.origin);
}

[[noreturn, gnu::cold, gnu::noinline]] void no_numbers_left(Location location) {
  throw Fault(location, "this bank has no process numbers left");
}

inline void absorb(const Token& token, Instruction& instruction) {
  if (token.kind == TokenKind::data) {
    const Slot slot = token.destination.slot();
    if (!instruction[slot].is(Kind::unk)) refuse(token, "that slot awaits none");
    instruction.set(slot, token.word);
  } else if (instruction.count <= instruction.slots_holding(Kind::unk)) {
    refuse(token, "the instruction awaits none");
  } else if (token.word == wake_word) {
    instruction.waited = true;
  }
  --instruction.count;
}

/// Moves up to `most` return addresses into spare output slots (Millichamp 4.5).
void attach(Cell& cell, unsigned most) {
  Instruction& instruction = cell.instruction;
  for (unsigned n = instruction.first_output(); n <= slot_count; ++n) {
    if (most == 0 || cell.demands.empty()) return;
    if (!instruction[slot(n)].is(Kind::spare)) continue;
    instruction.set(slot(n), Word{Kind::am, cell.demands.take_front()});
    --most;
  }
}

/// An instruction evaluated by name fires once for its own outputs and once for each demand,
/// whenever the demands arrive; in Millichamp's machine early ones share a firing (10.1).
[[gnu::noinline]] void begin_by_name(Cell& cell, bool by_demand) {
  if (!cell.repeat) {
    cell.repeat = std::make_unique<Instruction>(cell.instruction);
    for (unsigned n = cell.repeat->first_output(); n <= slot_count; ++n) {
      cell.repeat->set(slot(n), Word::spare());
    }
  }
  if (by_demand || !cell.instruction.has_output()) attach(cell, 1);
}

Instruction result_instruction(const Instruction& reduced, Word result) {
  Instruction instruction;
  instruction.retain = true;
  instruction.demands = reduced.demands;
  instruction.origin = reduced.origin;
  instruction.set(Slot{1}, result);
  return instruction;
}

void keep_result(Cell& cell, Word result) {
  cell.instruction = result_instruction(cell.instruction, result);
  cell.state = State::retained;
}

/// Of a retained cell: its result, or its own address if it is a pair or a partial application.
Word answer_of(const Cell& cell, Address address) {
  if (cell.instruction.opcode != Opcode::distl) return {Kind::cell, address.with(Slot{1})};
  return cell.instruction[Slot{1}].relocated(address.process());
}

}  // namespace

Firing ActiveStore::start(Location location) {
  Firing firing;
  firing.address = {main_process, location};
  const CellKey key{firing.address, firing.store};
  base::invariant(try_enable(create(key, program_.at(location)), false, firing));
  return firing;
}

bool ActiveStore::accept(const Token& token, Firing& enabled) {
  const bool forked = token.store != root_store;
  enabled.age = token.age;
  if (speculates_) [[unlikely]]
    return match_on_budget(token, enabled);
  if (match(token, enabled)) return true;
  if (!forked) return false;
  // The thread has come to wait, and only a firing can take it off its store's count.
  enabled.holds_cell = false;
  enabled.instruction = {};
  enabled.instruction.opcode = Opcode::idle;
  enabled.instruction.origin = token.origin;
  return true;
}

/// The commonest case: the cell would be freed by the token that loads it.
inline bool ActiveStore::needs_no_cell(const Token& token) const {
  if (is_object(token.destination.process()) || token.kind == TokenKind::demand) return false;
  const Instruction& prototype = program_.at(token.destination.location());
  return prototype.count == 1 && is_plain(prototype) && prototype.fires_unasked();
}

bool ActiveStore::bypasses(const Token& token) const {
  return needs_no_cell(token) && cells_.find({token.destination, token.store}) == nullptr;
}

bool ActiveStore::match(const Token& token, Firing& enabled) {
  const CellKey key{token.destination, token.store};
  enabled.address = token.destination;
  enabled.store = token.store;
  Cell* found = cells_.find(key);
  if (found == nullptr && needs_no_cell(token)) {
    enabled.holds_cell = false;
    enabled.instruction = program_.at(token.destination.location());
    absorb(token, enabled.instruction);
    return true;
  }
  Cell& cell = found != nullptr ? *found : load_absent(key, token.origin);
  if (token.kind == TokenKind::demand) return accept_demand(token, cell, enabled);
  if (cell.state == State::resting) {
    cell.instruction = program_.at(token.destination.location());
    cell.repeat.reset();
    cell.state = State::waiting;
  } else if (cell.state != State::waiting) {
    refuse(token, "the instruction has already fired and awaits none");
  }
  absorb(token, cell.instruction);
  return cell.instruction.count == 0 && try_enable(cell, false, enabled);
}

bool ActiveStore::accept_demand(const Token& token, Cell& cell, Firing& enabled) {
  if (!cell.instruction.demands) refuse(token, "the instruction has no d flag");
  if (cell.state == State::retained) {
    enabled.holds_cell = false;
    enabled.instruction = result_instruction(cell.instruction, answer_of(cell, token.destination));
    enabled.instruction.set(Slot{2}, token.word);
    return true;
  }
  cell.demands.push_back(token.word.address());
  if (cell.state == State::executing || cell.instruction.count > 0) return false;
  return try_enable(cell, true, enabled);
}

/// The cell's count is zero.
bool ActiveStore::try_enable(Cell& cell, bool by_demand, Firing& enabled) {
  const Instruction& instruction = cell.instruction;
  if (!cell.begun && cell.demands.empty() && !instruction.fires_unasked()) return false;
  if (instruction.retain) {
    if (!program_.is_node(instruction)) attach(cell, slot_count);
  } else if (instruction.demands && !cell.begun) {
    begin_by_name(cell, by_demand);
  }
  if (speculates_) {
    if (cell.suspended) return false;
    enabled.budget = cell.budget;
  }
  enabled.instruction = instruction;
  enabled.holds_cell = !is_plain(instruction);
  if (enabled.holds_cell) {
    cell.state = State::executing;
    cell.begun = true;
  } else {
    cells_.erase(cell);
  }
  return true;
}

bool ActiveStore::serve(const Request& request, Word& reply, Firing& enabled) {
  enabled.address = request.address;
  enabled.store = request.store;
  enabled.age = request.firing->age;
  switch (request.operation) {
    case Operation::read_slot: reply = read_slot(request); return false;
    case Operation::rewrite:
      return speculates_ ? rewrite_on_budget(request, reply, enabled)
                         : rewrite(request, reply, enabled);
    case Operation::create: return make_cell(request, enabled);
    case Operation::inspect:
      *request.cell = load({request.address, request.store}, request.firing->instruction.origin)
                          .instruction.relocated(request.address.process());
      return false;
    case Operation::claim: reply = claim(request); return false;
    case Operation::bind: return bind(request, reply, enabled);
    case Operation::peek: reply = peek(nearest({request.address, request.store})); return false;
    case Operation::reserve: reply = reserve(request); return false;
    case Operation::result: reply = result_of(request); return false;
    case Operation::finish: return finish(request, reply, enabled);
    case Operation::free_process: processes_.give_back(request.address.process()); return false;
    case Operation::new_process:
      if (processes_.exhausted()) no_numbers_left(request.address.location());
      reply = Word{Kind::am, Address{processes_.allocate(), Location{0}}};
      return false;
    default: base::broken_invariant();
  }
}

Word ActiveStore::read_slot(const Request& request) const {
  const Cell* cell = find({request.address, request.store});
  // Until it is reduced, an instruction's slots hold its operands and not its result.
  if (cell == nullptr || (cell->state != State::retained && !is_plain(cell->instruction))) {
    return Word::unk();
  }
  return cell->instruction[request.address.slot()].relocated(request.address.process());
}

Word ActiveStore::result_of(const Request& request) {
  const Cell& cell = load({request.address, request.store}, request.firing->instruction.origin);
  const bool answers = cell.state == State::retained && cell.instruction.demands;
  return answers ? answer_of(cell, request.address) : Word::unk();
}

bool ActiveStore::rewrite(const Request& request, Word& reply, Firing& enabled) {
  const CellKey key{request.address, request.store};
  const Firing& firing = *request.firing;
  Cell* found = cells_.find(key);
  reply = Word::boolean(found == nullptr || firing.holds_cell);
  if (found != nullptr && !firing.holds_cell) return false;
  Cell& cell = found != nullptr ? *found : create(key, firing.instruction);
  cell.instruction = firing.instruction;
  cell.state = State::waiting;
  cell.begun = true;
  return cell.instruction.count == 0 && try_enable(cell, false, enabled);
}

bool ActiveStore::make_cell(const Request& request, Firing& enabled) {
  const CellKey key{request.address, request.store};
  Cell& cell = place(key, *request.cell);
  if (request.word.is(Kind::am)) {
    cell.demands.push_back(request.word.address());
    cell.begun = true;
    cell.budget = request.firing->budget;
  }
  return cell.instruction.count == 0 && cell.state == State::waiting &&
         try_enable(cell, false, enabled);
}

Word ActiveStore::claim(const Request& request) {
  Cell& cell = load({request.address, request.store}, request.firing->instruction.origin);
  if (cell.state == State::retained) return answer_of(cell, request.address);
  const Instruction& instruction = cell.instruction;
  if (cell.begun || instruction.count > 0 || !program_.is_node(instruction)) return Word::unk();
  *request.cell = instruction.relocated(request.address.process());
  keep_result(cell, request.word);
  return {Kind::sig, request.address};
}

/// A write-once cell is an instruction that awaits one data token, and binding stands for that
/// token. Its readers are demands, so they wait in the cell and are answered when it fires.
bool ActiveStore::bind(const Request& request, Word& reply, Firing& enabled) {
  Cell& cell = load({request.address, request.store}, request.firing->instruction.origin);
  cell.used = true;
  reply = cell.instruction[Slot{1}];
  if (!reply.is(Kind::unk)) return false;
  return accept({TokenKind::data, request.firing->age, request.store, request.address, request.word,
                 request.firing->instruction.origin},
                enabled);
}

Word ActiveStore::peek(CellKey key) const {
  const Cell* cell = find(key);
  return cell != nullptr ? cell->instruction[Slot{1}] : Word::unk();
}

Word ActiveStore::reserve(const Request& request) {
  const std::uint64_t before = cells();
  Cell& cell = load({request.address, request.store}, static_cast<Location>(request.word.bits()));
  cell.used = true;
  return cells() > before ? Word{Kind::sig, request.address} : cell.instruction[Slot{1}];
}

/// An object has no prototypes: a cell that it lacks is a write-once cell, not yet bound.
Cell& ActiveStore::load(CellKey key, Location origin) {
  Cell* found = cells_.find(key);
  return found != nullptr ? *found : load_absent(key, origin);
}

Cell& ActiveStore::load_absent(CellKey key, Location origin) {
  if (key.store() != root_store) {
    const CellKey seen = nearest(key);
    if (Cell* found = cells_.find(seen))
      return found->state == State::retained ? *found : copy(seen, key);
  }
  const Address address = key.address();
  if (is_object(address.process())) return place(key, write_once_cell(origin));
  return place(key, program_.at(address.location()));
}

CellKey ActiveStore::nearest(CellKey key) {
  const auto exists = [&](CellKey version) { return cells_.find(version) != nullptr; };
  return key.store() == root_store || exists(key) ? key : versions_.inherited(key, exists);
}

Cell& ActiveStore::copy(CellKey from, CellKey to) {
  Cell& cell = create(to, {});
  const Cell& original = *cells_.find(from);
  cell.instruction = original.instruction;
  cell.state = original.state;
  cell.begun = original.begun;
  demands_copied_ += original.demands.size();
  for (std::size_t i = 0; i < original.demands.size(); ++i)
    cell.demands.push_back(original.demands[i]);
  return cell;
}

Cell& ActiveStore::place(CellKey key, const Instruction& instruction) {
  const bool shared = key.store() != root_store && program_.is_value(instruction);
  return create(shared ? CellKey{key.address(), root_store} : key, instruction);
}

bool ActiveStore::finish(const Request& request, Word& reply, Firing& enabled) {
  const CellKey key{request.address, request.store};
  Cell* found = cells_.find(key);
  base::invariant(found != nullptr);
  Cell& cell = *found;
  reply = Word::unk();
  if (!cell.instruction.retain) {
    cell.instruction = *cell.repeat;
    cell.state = State::resting;
    cell.begun = false;
    return try_enable(cell, true, enabled);
  }
  if (request.word.is(Kind::unk)) {
    cells_.erase(cell);  // with no result it is held in its original form, which is the prototype
    return false;
  }
  if (request.word == Word{Kind::cell, request.address}) {
    cell.instruction = request.firing->instruction;
    cell.state = State::retained;
  } else {
    keep_result(cell, request.word);
  }
  if (!cell.demands.empty()) {
    const Address demander = cell.demands.take_front();
    reply = Word{cell.demands.empty() ? Kind::prop : Kind::am, demander};
  }
  return false;
}

Cell& ActiveStore::create(CellKey key, const Instruction& instruction) {
  Cell& cell = cells_.add(key);
  cell.instruction = instruction;
  if (key.store() != root_store) versions_.add(key);
  cell.state = program_.is_value(instruction) ? State::retained : State::waiting;
  cell.begun = cell.used = cell.suspended = false;
  cell.budget = Budget::needed;
  cell.demands.clear();
  cell.repeat.reset();
  return cell;
}

}  // namespace tyne::isa
