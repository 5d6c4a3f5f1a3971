#include "isa/stores/threads.h"

#include <optional>

#include "isa/firing/fault.h"
#include "isa/firing/relay.h"
#include "isa/stores/events.h"
#include "isa/stores/narrowing.h"

namespace tyne::isa {
namespace {

const base::NumberKey<> poll_key{
    "threads.poll",
    32,
    {1, 60'000},
    "firings",
    "How often a thread in a variant store looks whether its branch has failed."};
const base::NumberKey<> patience_key{"threads.patience",
                                     4096,
                                     {8, 60'000},
                                     "firings",
                                     "How long a thread runs before it gives way to a narrowing "
                                     "that waits, or asks whether a cut has pruned it."};

/// The machine as the opcode sees it. Each token is held until the next, since only the last may
/// take the firing's own count.
class Thread final : public Relay {
 public:
  Thread(Execution& direct, const Firing& firing)
      : Relay(direct.machine()), record_(direct), firing_(firing) {}

  void send(const Token& token) override {
    if (token.store != firing_.store) return Relay::send(token);
    if (held_) borrow();
    release_held();
    held_ = token;
    held_->age = firing_.age;
  }

  Word ask(const Request& request) override {
    const bool binds = request.operation == Operation::bind;
    if (binds) borrow();
    const Word reply = Relay::ask(request);
    // A rewrite that enables its own cell is the last thing that a firing does.
    const bool goes_on = request.operation == Operation::rewrite && firing_.instruction.count == 0;
    if (goes_on || (binds && reply.is(Kind::unk))) --counted_;
    return reply;
  }

  /// Returns whether the store has come to rest.
  bool end() {
    release_held();
    return counted_ > 0 && !ended_ && record_.add_threads(-counted_) == 0;
  }

 private:
  void borrow() {
    if (counted_ > 1) return;
    ended_ = record_.add_threads(1) < 0;
    ++counted_;
  }
  void release_held() {
    if (!held_) return;
    if (!ended_) Relay::send(*held_);
    held_.reset();
    --counted_;
  }

  StoreRecord record_;
  const Firing& firing_;
  std::optional<Token> held_;
  std::int64_t counted_ = 1;  // what the record counts for this firing
  bool ended_ = false;        // whether the branch is known to have
};

bool run_counted(Firing& firing, Execution& direct) {
  Thread thread(direct, firing);
  Execution(firing, direct.runtime(), thread).run();
  return thread.end();
}

/// Whether the thread has run for so long that it should give way, which needs a cell to wait in.
bool is_due(Firing& firing, const ThreadRule& rule) {
  if (firing.age < rule.patience || !firing.holds_cell) return false;
  firing.age = 0;
  return true;
}

void fire_in_search(Firing& firing, Execution& direct) {
  const ThreadRule& rule = direct.runtime().threads;
  const StoreRecord record(direct);
  if (firing.age % rule.poll == 0 && record.read(RecordWord::threads).as_integer() < 0) return;
  const bool parks = is_due(firing, rule) && park(direct);
  if (parks ? record.add_threads(-1) == 0 : run_counted(firing, direct)) {
    firing.age = 0;
    narrow_next(direct);
  }
}

/// A cut may yet prune the clause that called the function, so a fault is the clause's to report.
void fire_in_function(Firing& firing, Execution& direct) {
  if (is_due(firing, direct.runtime().threads) && pause(direct)) return;
  std::optional<Fault> fault;
  try {
    if (!run_counted(firing, direct)) return;
    fault.emplace(firing.instruction.origin, "deadlock: this value is needed to compute itself");
  } catch (const Fault& thrown) {
    fault = thrown;  // a thread must not wait inside a handler
  }
  report_fault(direct, *fault);
}

}  // namespace

ThreadRule thread_rule(const base::Settings& settings) {
  return {settings[poll_key], settings[patience_key]};
}

void fire_thread(Firing& firing, Runtime& runtime, Machine& machine) {
  ++firing.age;
  Execution direct(firing, runtime, machine);
  if (runtime.program.is_hybrid()) {
    fire_in_function(firing, direct);
  } else {
    fire_in_search(firing, direct);
  }
}

}  // namespace tyne::isa
