// The record of a store in which a graph is reduced: some words of passive memory, under the
// store's own number, of which there are no versions.
#pragma once

#include "isa/firing/execution.h"
#include "isa/stores/counters.h"

namespace tyne::isa {

enum class RecordWord : std::uint8_t {
  // What a function tells the clause that called it. It is laid out as a term, which the clause can
  // hold as it would any other.
  functor,
  event,
  value,

  threads,  ///< how many are active; negative once the branch has ended
  first,    ///< the queue of narrowings
  last,
  parked,  ///< the threads that have stopped for a narrowing

  caller,  ///< the `sig` of the `reply` that awaits the event
  caller_store,
  waiter,  ///< where the function goes on; after a fault, the instruction to blame
};

/// The events that are not the number of a goal.
enum class Event : std::int8_t { fault = -2, pause = -1, value = 0 };

class StoreRecord {
 public:
  StoreRecord(Execution& execution, StoreId store) : x_(execution), store_(store) {}
  explicit StoreRecord(Execution& execution) : StoreRecord(execution, execution.store()) {}

  [[nodiscard]] Word read(RecordWord word) const { return ask(Operation::read, word, {}); }
  void write(RecordWord word, Word value) const {
    static_cast<void>(ask(Operation::write, word, value));
  }
  [[nodiscard]] Word exchange(RecordWord word, Word value) const {
    return ask(Operation::exchange, word, value);
  }
  /// Gives the new count.
  [[nodiscard]] std::int64_t add_threads(std::int64_t more) const {
    return ask(Operation::add, RecordWord::threads, Word::integer(more)).as_integer();
  }
  /// Ends the branch, so that its other threads stop. Returns false if one of them was first.
  [[nodiscard]] bool close() const {
    constexpr std::int64_t far = std::int64_t{1} << 32U;
    return add_threads(-far) >= -far;
  }

 private:
  [[nodiscard]] Word ask(Operation operation, RecordWord word, Word value) const {
    return x_.ask_in(root_store, operation, {record_of(store_), Location{raw(word)}}, value);
  }

  Execution& x_;
  StoreId store_;
};

/// A new child of `parent`, in which so many threads are about to start. It takes one write.
inline StoreId fork_store(Execution& x, StoreId parent, std::int64_t threads) {
  const auto child = static_cast<StoreId>(x.allocate());
  x.runtime().stores.add(child, parent);
  x.count(counters::stores_made);
  StoreRecord(x, child).write(RecordWord::threads, Word::integer(threads));
  return child;
}

/// While such a word is live, the store can be forked again.
inline Word store_word(StoreId store) {
  return store == root_store ? Word::spare()
                             : Word{Kind::pm, Address{record_of(store), Location{0}}};
}
inline StoreId store_in(Word word) {
  return word.is_address() ? static_cast<StoreId>(word.address().process()) : root_store;
}

}  // namespace tyne::isa
