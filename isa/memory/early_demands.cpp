// A bank's part in speculation: a cell remembers whether its node is needed, and if not, which
// budget pays for it. See firing/speculation.h.
#include "isa/memory/active_store.h"

namespace tyne::isa {
namespace {

/// The node has become needed, and so have those that it awaits.
bool enable_urge(const Cell& cell, Firing& enabled) {
  enabled.holds_cell = false;
  enabled.budget = Budget::needed;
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
  if (token.kind != TokenKind::demand) return match(token, enabled);
  Cell& cell = load({token.destination, token.store}, token.origin);
  const bool wants_answer = token.word.is(Kind::am);
  enabled.budget = token.budget;
  if (cell.state == Cell::State::retained) return wants_answer && match(token, enabled);

  const bool promoted = token.budget == Budget::needed && cell.budget != Budget::needed;
  if (promoted || !cell.begun || cell.suspended) cell.budget = token.budget;
  cell.begun = true;
  cell.suspended = false;
  enabled.address = token.destination;
  enabled.store = token.store;
  if (wants_answer) cell.demands.push_back(token.word.address());
  if (cell.state == Cell::State::executing) return false;
  if (cell.instruction.count == 0) return try_enable(cell, true, enabled);
  return promoted && enable_urge(cell, enabled);
}

bool ActiveStore::rewrite_on_budget(const Request& request, Word& reply, Firing& enabled) {
  Cell* cell = cells_.find({request.address, request.store});
  enabled.budget = Budget::needed;
  if (cell == nullptr || request.firing->budget == Budget::needed)
    return rewrite(request, reply, enabled);
  // If it became needed while it ran, its firing has not heard so.
  const bool promoted = cell->budget == Budget::needed;
  cell->suspended = !promoted && request.word == Word::boolean(true);
  return rewrite(request, reply, enabled) || (promoted && enable_urge(*cell, enabled));
}

}  // namespace tyne::isa
