#include "isa/stores/events.h"

#include "isa/logic/search.h"

namespace tyne::isa {

void report_event(Execution& x, Word event, Word value, Word waiter) {
  const StoreRecord record(x);
  static_cast<void>(record.close());
  record.write(RecordWord::functor, Word::functor(nil_atom, 2));
  record.write(RecordWord::event, event);
  record.write(RecordWord::value, value);
  record.write(RecordWord::waiter, waiter);
  // The record outlives this call, and must not keep the caller alive.
  const Word caller = record.exchange(RecordWord::caller, Word::spare());
  const bool variant = x.program().logic().variant;
  x.signal_in(
      variant ? store_in(record.exchange(RecordWord::caller_store, Word::spare())) : root_store,
      caller.address());
}

void report_fault(Execution& x, const Fault& fault) {
  report_event(x, Word::integer(raw(Event::fault)), Word::atom(x.atoms().intern(fault.what())),
               Word::integer(raw(fault.location())));
}

bool pause(Execution& x) {
  if (!logic::Search::is_speculative(StoreRecord(x).read(RecordWord::caller).address()))
    return false;
  x.wait_for_signal();
  report_event(x, Word::integer(raw(Event::pause)), nil_word, {Kind::sig, x.self()});
  return true;
}

}  // namespace tyne::isa
