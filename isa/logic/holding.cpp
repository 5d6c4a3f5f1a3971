#include "isa/logic/holding.h"

namespace tyne::isa::logic {
namespace {

constexpr std::uint32_t count_word = 0;
constexpr std::uint32_t hold_word = first_variable + max_variables;

}  // namespace

// The question's record is never freed.
std::int64_t Holding::add(ProcessId record, std::int64_t holders) const {
  if (record == main_process) return 0;
  return memory_.execution()
      .ask(Operation::add, at(record, count_word), Word::integer(holders))
      .as_integer();
}

Holding::Hold Holding::read(ProcessId record) const {
  if (record == main_process) return {main_process, words_of(memory_.code().clauses[0])};
  const Address hold = memory_.read(at(record, hold_word)).address();
  return {hold.process(), raw(hold.location())};
}

void Holding::write(ProcessId record, Hold hold) const {
  memory_.write(at(record, hold_word), {Kind::pm, at(hold.record, hold.words)});
}

void Holding::begin_copy(ProcessId record) const {
  if (!counted_) return;
  const Hold hold = read(memory_.self());
  add(hold.record, 1);
  write(record, hold);
}

void Holding::hold_instead(ProcessId caller, const Clause& clause) {
  if (!counted_) return;
  const Hold before = read(memory_.self());
  const ProcessId further = caller == memory_.self() ? before.record : read(caller).record;
  add(further, 1);
  write(memory_.self(), {further, std::max(before.words, words_of(clause))});
  released_.push_back(before.record);
}

void Holding::forget_retry() {
  if (!counted_) return;
  const Link call(memory_.read(at(memory_.self(), Heading::retry)));
  if (call.is_goal() && memory_.step(call.goal()).opcode == Opcode::lgoal)
    hold_instead(call.process(), {});
}

void Holding::release_all() {
  Execution& x = memory_.execution();
  if (leaves_) released_.push_back(memory_.self());
  for (ProcessId record : released_) {
    while (add(record, -1) < 0) {
      const Hold hold = read(record);
      for (std::uint32_t word = 0; word < hold.words; ++word)
        x.ask(Operation::erase, at(record, word));
      x.ask(Operation::erase, at(record, hold_word));
      x.ask(Operation::free_process, at(record, 0));
      x.count(counters::records_released);
      record = hold.record;
    }
  }
}

}  // namespace tyne::isa::logic
