// The lists of identifier associations in Wendelborn's environment tables (5.3.1). A list is pairs
// of an entry and the rest; an entry is a tuple of an identifier, its user and a new identifier.
#include <fmt/format.h>

#include <vector>

#include "isa/opcodes/opcodes.h"

namespace tyne::isa::opcodes {
namespace {

/// The main process has the heap's pairs from this location on, beyond any program's own.
constexpr std::uint32_t first_heap_node = 1U << 28U;
constexpr std::uint64_t most_heap_nodes = 100'000;
constexpr std::size_t most_entries = 1'000'000;

Address cell_of(Word tuple, std::uint32_t number) {
  return {tuple.address().process(), Location{number}};
}

Word new_tuple(Execution& x, std::uint32_t length, const std::vector<Word>& elements = {}) {
  const Word made{Kind::tuple, Address{x.allocate(), Location{length}}};
  for (std::uint32_t i = 0; i < elements.size(); ++i)
    x.ask(Operation::bind, cell_of(made, i + 1), elements[i]);
  x.count(counters::words_written, elements.size());
  return made;
}

/// A heap node's pair is made when it is first wanted.
Word structure_of(Execution& x, Word value) {
  if (!value.is(Kind::integer)) return value;
  if (value.bits() >= most_heap_nodes)
    x.fault(fmt::format("there is no heap node {}", value.as_integer()));
  const Word made = new_tuple(x, 2);
  const Address place{main_process,
                      Location{first_heap_node} + static_cast<std::uint32_t>(value.bits())};
  const Word earlier = x.ask(Operation::await, place, made);
  return earlier.is(Kind::unk) ? made : earlier;
}

/// `unk` if its cell is empty.
Word part_of(Execution& x, Word tuple, std::uint32_t length, std::uint32_t number) {
  if (!tuple.is(Kind::tuple) || raw(tuple.address().location()) != length)
    x.fault(fmt::format("{} is needed, but this is {}",
                        length == 2 ? "a list" : "an entry of a list", x.describe(tuple)));
  return x.ask(Operation::peek, cell_of(tuple, number));
}

Word field_of(Execution& x, Word entry, std::uint32_t number) {
  const Word found = part_of(x, entry, 3, number);
  if (found.is(Kind::unk)) x.fault("an entry of a list is not complete");
  return found;
}

/// The first that `ends` holds for is the last.
template <class Ends>
std::vector<Word> entries_of(Execution& x, Word list, Ends ends) {
  std::vector<Word> all;
  while (!list.is(Kind::unk)) {
    list = structure_of(x, list);
    const Word entry = part_of(x, list, 2, 1);
    if (entry.is(Kind::unk)) break;
    if (all.size() == most_entries) x.fault("a list is too long, or contains itself");
    all.push_back(entry);
    if (ends(entry)) break;
    list = part_of(x, list, 2, 2);
  }
  return all;
}
std::vector<Word> entries_of(Execution& x, Word list) {
  return entries_of(x, list, [](Word /*entry*/) { return false; });
}

Word list_of(Execution& x, const std::vector<Word>& entries, Word rest) {
  for (std::size_t i = entries.size(); i-- > 0;) rest = new_tuple(x, 2, {entries[i], rest});
  return rest;
}

}  // namespace

void heap(Execution& x) {
  if (!passes_error(x, 1)) x.yield(structure_of(x, x.operand(1)));
}

void list_append(Execution& x) {
  if (passes_error(x, 2)) return;
  // An entry alone is a list of one.
  const auto is_entry = [](Word word) {
    return word.is(Kind::tuple) && word.address().location() == Location{3};
  };
  const Word front = x.operand(1);
  const Word back =
      is_entry(x.operand(2)) ? list_of(x, {x.operand(2)}, new_tuple(x, 2)) : x.operand(2);
  x.yield(list_of(x, is_entry(front) ? std::vector{front} : entries_of(x, front), back));
}

void list_update(Execution& x) {
  if (passes_error(x, 2)) return;
  std::vector<Word> entries = entries_of(x, x.operand(1));
  for (Word& entry : entries) {
    const Word identifier = field_of(x, entry, 1);
    entry = new_tuple(x, 3, {identifier, x.operand(2), field_of(x, entry, 3)});
  }
  x.yield(list_of(x, entries, new_tuple(x, 2)));
}

void list_find(Execution& x) {
  if (passes_error(x, 2)) return;
  bool found = false;
  const std::vector<Word> tried = entries_of(
      x, x.operand(1), [&](Word entry) { return found = field_of(x, entry, 1) == x.operand(2); });
  if (!found) x.fault(fmt::format("the list has no entry for {}", x.describe(x.operand(2))));
  x.yield(tried.back());
}

}  // namespace tyne::isa::opcodes
