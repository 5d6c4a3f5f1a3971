#include "isa/stores/narrowing.h"

#include <fmt/format.h>

#include <ranges>
#include <vector>

namespace tyne::isa {
namespace {

/// An entry of the queue of narrowings, or of the list of parked threads. Children share the queue
/// that is left, so `next` has versions.
enum class EntryWord : std::uint8_t { next, subject, shapes };

constexpr std::size_t max_shapes = 100'000;

Address at(Word entry, EntryWord word) { return {entry.address().process(), Location{raw(word)}}; }
Word read(Execution& x, Word entry, EntryWord word) {
  return x.ask(Operation::read, at(entry, word));
}

Word new_entry(Execution& x, Word subject) {
  const Word entry{Kind::pm, Address{x.allocate(), Location{0}}};
  x.ask_in(root_store, Operation::write, at(entry, EntryWord::subject), subject);
  return entry;
}

std::vector<Word> read_shapes(Execution& x, Word list) {
  std::vector<Word> shapes;
  while (list.is(Kind::prop) && shapes.size() < max_shapes) {
    const Instruction link = x.inspect(list);
    if (link.opcode != Opcode::pair || link[Slot{2}].is(Kind::spare)) break;
    shapes.push_back(link[Slot{1}]);
    list = link[Slot{2}];
  }
  if (list != nil_word || shapes.empty())
    x.fault(fmt::format("narrow needs a list of 1 to {} constructors, made of P", max_shapes));
  return shapes;
}

/// The constructor, with a new variable in each field.
Word instance_of(Execution& x, Word shape) {
  if (shape.is_literal()) return shape;
  Instruction made = x.inspect(shape);
  if (!is_constructor(made.opcode) || last_used_slot(made) != 1)
    x.fault("narrow needs constructors that have their names and lack their fields");
  for (unsigned n = 2; n <= row(made.opcode).input_count(); ++n)
    made.set(slot(n), {Kind::variable, Address{x.allocate(), Location{0}}});
  return {Kind::cell, x.create(made)};
}

std::vector<Address> parked_threads(Execution& x, const StoreRecord& record) {
  std::vector<Address> cells;
  for (Word entry = record.read(RecordWord::parked); entry.is(Kind::pm);
       entry = read(x, entry, EntryWord::next)) {
    cells.push_back(read(x, entry, EntryWord::subject).address());
  }
  return cells;
}

void fork(Execution& x, Word entry, Word variable, const std::vector<Address>& parked) {
  const StoreId parent = x.store();
  const std::vector<Word> shapes = read_shapes(x, read(x, entry, EntryWord::shapes));
  const Word next = read(x, entry, EntryWord::next);
  const Word last = next.is(Kind::pm) ? StoreRecord(x).read(RecordWord::last) : Word::spare();
  // When work is plentiful the newest runs first, and that should be the first arm.
  for (const Word shape : shapes | std::views::reverse) {
    x.enter_store(fork_store(x, parent, 1 + std::ssize(parked)));
    if (next.is(Kind::pm)) {
      StoreRecord(x).write(RecordWord::first, next);
      StoreRecord(x).write(RecordWord::last, last);
    }
    x.ask(Operation::bind, variable.address(), instance_of(x, shape));
    for (const Address cell : parked) x.signal(cell);
  }
}

}  // namespace

Word chase(Execution& x, Word value) {
  while (value.is(Kind::variable)) {
    const Word bound = x.ask(Operation::peek, value.address());
    if (bound.is(Kind::unk)) break;
    value = bound;
  }
  return value;
}

void request_narrowing(Execution& x, Word variable, Word shapes) {
  const Instruction first = shapes.is(Kind::prop) ? x.inspect(shapes) : Instruction{};
  if (first.opcode != Opcode::pair || !first[Slot{2}].is(Kind::prop)) {
    x.ask(Operation::bind, variable.address(), instance_of(x, read_shapes(x, shapes)[0]));
    return;
  }
  const StoreRecord record(x);
  const Word entry = new_entry(x, variable);
  x.ask_in(root_store, Operation::write, at(entry, EntryWord::shapes), shapes);
  if (const Word before = record.exchange(RecordWord::last, entry); before.is(Kind::pm)) {
    x.ask(Operation::write, at(before, EntryWord::next), entry);
  } else {
    record.write(RecordWord::first, entry);
  }
}

bool park(Execution& x) {
  const StoreRecord record(x);
  if (!record.read(RecordWord::first).is(Kind::pm)) return false;
  x.wait_for_signal();
  const Word entry = new_entry(x, {Kind::sig, x.self()});
  if (const Word before = record.exchange(RecordWord::parked, entry); before.is(Kind::pm))
    x.ask_in(root_store, Operation::write, at(entry, EntryWord::next), before);
  return true;
}

void narrow_next(Execution& x) {
  const StoreRecord record(x);
  const std::vector<Address> parked = parked_threads(x, record);
  for (Word entry = record.read(RecordWord::first); entry.is(Kind::pm);
       entry = read(x, entry, EntryWord::next)) {
    // If it has been bound since, the case has woken, and has queued any variable that it found.
    const Word variable = read(x, entry, EntryWord::subject);
    if (chase(x, variable) == variable) return fork(x, entry, variable, parked);
  }
  if (parked.empty()) return x.count(counters::stores_floundered);
  for (const RecordWord word : {RecordWord::first, RecordWord::last, RecordWord::parked})
    record.write(word, Word::spare());
  record.write(RecordWord::threads, Word::integer(std::ssize(parked)));
  for (const Address cell : parked) x.signal(cell);
}

}  // namespace tyne::isa
