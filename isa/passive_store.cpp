#include "isa/passive_store.h"

#include <limits>

#include "isa/reachability.h"

namespace tyne::isa {
namespace {

// A word of credits holds their number, or the `sig` of the one instruction that waits for one.

Word take_credit(Word& credits, Word waiter) {
  if (!credits.is(Kind::integer) || credits.as_integer() < 0) return Word::unk();
  const bool granted = credits.as_integer() > 0;
  credits = granted ? Word::integer(credits.as_integer() - 1) : waiter;
  return Word::boolean(granted);
}

Word give_credit(Word& credits) {
  if (credits.is(Kind::sig)) return std::exchange(credits, Word::integer(0));
  if (!credits.is(Kind::integer) ||
      credits.as_integer() == std::numeric_limits<std::int64_t>::max()) {
    return Word::unk();
  }
  credits = Word::integer(credits.as_integer() + 1);
  return Word::spare();
}

}  // namespace

Word PassiveStore::serve(const Request& request) {
  const CellKey key{request.address, request.store};
  if (request.operation == Operation::write) {
    words_[key] = request.word;
    return Word::spare();
  }
  Word* word = words_.find(key);
  if (word == nullptr) {
    if (request.operation >= Operation::exchange) words_[key] = request.word;
    return Word::unk();
  }
  switch (request.operation) {
    case Operation::read:
    case Operation::await: return *word;
    case Operation::exchange: return std::exchange(*word, request.word);
    case Operation::take_credit: return take_credit(*word, request.word);
    case Operation::give_credit: return give_credit(*word);
    default: base::broken_invariant();
  }
}

void PassiveStore::trace(Reachability& graph) const {
  words_.for_each(
      [&](CellKey key, Word word) { graph.add_reference(key.address().process(), word); });
}

void PassiveStore::sweep(const Reachability& graph) {
  for (const CellKey key : graph.dead_keys(words_)) words_.erase(key);
}

}  // namespace tyne::isa
