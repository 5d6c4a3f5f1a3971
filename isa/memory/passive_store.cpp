#include "isa/memory/passive_store.h"

#include <algorithm>
#include <limits>
#include <utility>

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

/// Changes `word`, which is `unk` if it is unwritten, and gives the reply.
Word change(Word& word, const Request& request) {
  switch (request.operation) {
    case Operation::write: word = request.word; return Word::spare();
    case Operation::exchange: return std::exchange(word, request.word);
    case Operation::await: return word.is(Kind::unk) ? std::exchange(word, request.word) : word;
    case Operation::add: return word = {Kind::integer, word.bits() + request.word.bits()};
    case Operation::take_credit: return take_credit(word, request.word);
    case Operation::give_credit: return give_credit(word);
    default: base::broken_invariant();
  }
}

}  // namespace

PassiveStore::Block& PassiveStore::add(CellKey key) {
  Block& block = blocks_.add(key);
  block.bits = {};
  block.kinds.fill(Kind::unk);
  return block;
}

std::optional<Word> PassiveStore::serve_variant(const Request& request) {
  const CellKey key{request.address, request.store};
  Variant* found = variants_.find(key);
  if (request.operation == Operation::write) {
    if (found == nullptr) versions_.add(key);
    variants_[key].word = request.word;
    return Word::spare();
  }
  if (request.operation != Operation::read) return std::nullopt;
  if (found == nullptr) {
    found = variants_.find(
        versions_.inherited(key, [&](CellKey other) { return variants_.find(other) != nullptr; }));
  }
  return found != nullptr ? std::optional(found->word) : std::nullopt;
}

Word PassiveStore::serve(const Request& request) {
  if (request.store != root_store) {
    if (const std::optional<Word> reply = serve_variant(request)) return *reply;
  }
  const std::uint32_t location = raw(request.address.location());
  const std::uint32_t i = location % block_size;
  const CellKey key{{request.address.process(), Location{location - i}}, root_store};
  Block* block = blocks_.find(key);
  const Word before = block != nullptr ? Word{block->kinds[i], block->bits[i]} : Word::unk();
  if (request.operation == Operation::read) return before;
  if (request.operation == Operation::erase) {
    if (block == nullptr || before.is(Kind::unk)) return Word::spare();
    block->kinds[i] = Kind::unk;
    block->bits[i] = 0;
    --words_;
    return Word::spare();
  }
  Word after = before;
  const Word reply = change(after, request);
  if (after.is(Kind::unk)) return reply;
  if (before.is(Kind::unk)) ++words_;
  if (block == nullptr) block = &add(key);
  block->kinds[i] = after.kind();
  block->bits[i] = after.bits();
  return reply;
}

std::vector<std::pair<CellKey, Word>> PassiveStore::contents() const {
  std::vector<std::pair<CellKey, Word>> all;
  for (const Block& block : blocks_.places()) {
    if (block.key == CellKey{}) continue;
    const Address first = block.key.address();
    for (std::uint32_t i = 0; i < block_size; ++i) {
      if (block.kinds[i] == Kind::unk) continue;
      all.emplace_back(CellKey{{first.process(), first.location() + i}, block.key.store()},
                       Word{block.kinds[i], block.bits[i]});
    }
  }
  variants_.for_each([&](CellKey key, const Variant& each) { all.emplace_back(key, each.word); });
  return all;
}

void PassiveStore::trace(Reachability& graph) {
  for (Block& block : blocks_.places()) {
    if (block.key == CellKey{}) continue;
    block.holder = graph.holder(block.key.address().process());
    for (std::uint32_t i = 0; i < block_size; ++i)
      graph.add_reference(block.holder, {block.kinds[i], block.bits[i]});
  }
  variants_.for_each([&](CellKey key, const Variant& each) {
    const Reachability::Holder holder =
        versions_.holder(graph, graph.holder(key.address().process()), key.store());
    variants_.find(key)->holder = holder;
    graph.add_reference(holder, each.word);
  });
}

void PassiveStore::sweep(const Reachability& graph) {
  versions_.sweep([&](CellKey key, CellKey heir) {
    const Variant variant = variants_.erase(key);
    const bool stays = graph.is_live(variant.holder) && variants_.find(heir) == nullptr;
    if (stays) variants_[heir] = variant;
    return stays;
  });
  words_ = 0;
  blocks_.keep([&](std::size_t at) {
    const Block& block = blocks_.places()[at];
    if (!graph.is_live(block.holder)) return false;
    words_ += block_size - static_cast<std::uint32_t>(std::ranges::count(block.kinds, Kind::unk));
    return true;
  });
}

}  // namespace tyne::isa
