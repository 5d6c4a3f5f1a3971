// A bank's part in speculation: a cell remembers whether its node is needed, and holds the credit
// of one that is not. With no credit the node is not enabled. See firing/speculation.h.
#include "isa/memory/active_store.h"

namespace tyne::isa {
namespace {

/// The node has become needed, and so have those that it awaits.
bool enable_urge(const Cell& cell, Firing& enabled) {
  enabled.holds_cell = false;
  enabled.age = Credit{}.bits();
  enabled.instruction = {};
  enabled.instruction.opcode = Opcode::urge;
  enabled.instruction.origin = cell.instruction.origin;
  unsigned used = 0;
  for (unsigned n = 1; n <= slot_count; ++n) {
    const Word word = cell.instruction[slot(n)];
    if (word.is_awaiting()) enabled.instruction.set(slot(++used), {Kind::prop, word.address()});
  }
  return used > 0;
}

}  // namespace

bool ActiveStore::match_on_budget(const Token& token, Firing& enabled) {
  const Credit given{token.age};
  Cell& cell = load({token.destination, token.store}, token.origin);
  const bool demands = token.kind == TokenKind::demand;
  const bool wants_answer = token.word.is(Kind::am);
  enabled.age = token.age;
  if (cell.state == Cell::State::retained)
    return (!demands || wants_answer) && match(token, enabled);

  const bool promoted = demands && given.needed() && !cell.credit.needed();
  if (promoted || (demands && !cell.begun)) {
    cell.credit = given;
  } else {
    cell.credit.add(given);
  }
  if (!demands) return match(token, enabled);

  enabled.address = token.destination;
  enabled.store = token.store;
  cell.begun = true;
  if (wants_answer) cell.demands.push_back(token.word.address());
  if (cell.state == Cell::State::executing) return false;
  if (cell.instruction.count == 0) return try_enable(cell, true, enabled);
  return promoted && enable_urge(cell, enabled);
}

bool ActiveStore::rewrite_on_budget(const Request& request, Word& reply, Firing& enabled) {
  Cell* cell = cells_.find({request.address, request.store});
  const Credit left{request.firing->age};
  if (cell == nullptr || left.needed()) return rewrite(request, reply, enabled);
  cell->credit.add(left);
  // If it became needed while it ran, its firing has not heard so.
  return rewrite(request, reply, enabled) || (cell->credit.needed() && enable_urge(*cell, enabled));
}

}  // namespace tyne::isa
