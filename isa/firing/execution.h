// One firing, as its opcode sees it: fetched operands, and ways to end (Millichamp 4.5).
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

#include "isa/firing/machine.h"

namespace tyne::isa {

/// With a real operand, addition and multiplication take the latency of reals.
inline LatencyClass latency_for(LatencyClass with_integers, Word a, Word b) {
  const bool varies =
      with_integers == LatencyClass::integer || with_integers == LatencyClass::multiply;
  return varies && (a.is(Kind::real) || b.is(Kind::real)) ? LatencyClass::real : with_integers;
}

/// An opcode ends with exactly one of `yield`, `finish`, `demand`, `await`, `hand_over`, `wait_as`
/// and `become`. Each settles the cell before any token leaves, so that a token for its next use
/// finds it in order.
class Execution {
 public:
  Execution(Firing& firing, Runtime& runtime, Machine& machine)
      : firing_(firing), runtime_(runtime), machine_(machine) {}

  /// Fetches the operands and runs the opcode, or propagates demands and waits for their answers.
  void run();

  [[nodiscard]] const Program& program() const { return runtime_.program; }
  [[nodiscard]] Atoms& atoms() const { return runtime_.atoms; }
  [[nodiscard]] Runtime& runtime() const { return runtime_; }
  [[nodiscard]] Machine& machine() const { return machine_; }
  void count(const Counter& counter, std::uint64_t amount = 1) const {
    runtime_.counts.add(counter, amount);
  }
  /// The slot of the token that enabled the instruction.
  [[nodiscard]] Slot enabled_at() const { return firing_.address.slot(); }
  [[nodiscard]] const Instruction& instruction() const { return firing_.instruction; }
  [[nodiscard]] Address self() const { return firing_.address.with(Slot{1}); }
  [[nodiscard]] StoreId store() const { return firing_.store; }
  /// What the firing sends and asks from now on is for this store.
  void enter_store(StoreId store) { firing_.store = store; }
  [[nodiscard]] std::uint16_t age() const { return firing_.age; }
  void pass_on_age(std::uint16_t age) { age_ = age; }
  /// The address of a later instruction of this process.
  [[nodiscard]] Address neighbour(std::uint32_t distance, Slot slot = Slot{1}) const {
    return {self().process(), self().location() + distance, slot};
  }

  /// The word in slot `number`, relocated.
  [[nodiscard]] Word operand(unsigned number) const {
    return instruction()[slot(number)].relocated(firing_.address.process());
  }
  /// An operand that must be an address of this kind; `role` names it in the fault.
  [[nodiscard]] Address address_operand(unsigned number, Kind kind, std::string_view role) const;
  /// An operand that must be an integer in this range.
  [[nodiscard]] std::int64_t integer_operand(unsigned number, std::int64_t least, std::int64_t most,
                                             std::string_view role);
  /// An operand as a predicate: true, false, 1 or 0.
  [[nodiscard]] bool truth(Word word);

  /// Stores `result`, settles the cell, and sends `result` to the outputs and to every demand.
  void yield(Word result);
  /// Yields the error word if faults are deferred, and otherwise faults.
  void yield_error(Word error);
  void yield_error(Failure failure) { yield_error(Word::error(failure, instruction().origin)); }
  /// Settles the cell with no result.
  void finish() {
    if (firing_.holds_cell) ask(Operation::finish, self(), Word::unk());
  }
  /// Propagates a demand from each slot in `slots`, in which bit n stands for slot n.
  void demand(unsigned slots) {
    firing_.instruction.waited = true;
    propagate(slots);
  }
  void rewrite_slot(unsigned number, Word word) { firing_.instruction.set(slot(number), word); }
  /// Demands a value from `producer` for slot `number`, and fires again when it has come.
  void demand_into(unsigned number, Address producer) {
    rewrite_slot(number, {Kind::prop, producer});
    demand(1U << number);
  }
  /// Demands the result from `producer`, and waits as a `distl` that will distribute it.
  void await(Address producer);
  /// Ends with no result; `producer` is to answer those who wait in the outputs.
  void hand_over(Address producer);
  /// Leaves `instruction` in the cell to wait for tokens.
  void wait_as(const Instruction& instruction) {
    firing_.instruction = instruction;
    wait();
  }

  /// Leaves the instruction there as it stands, until a control token comes.
  void wait_for_signal() {
    firing_.instruction.count = 1;
    firing_.instruction.waited = true;
    wait();
  }

  // For a node of a graph.

  /// Demands a node that never answers.
  void start(Address node) { emit(TokenKind::demand, node, {Kind::am, node}); }
  void send_demand(Address producer, Address demander) {
    emit(TokenKind::demand, producer, {Kind::am, demander});
  }
  /// Demands a node that may never be needed, if the program speculates.
  void speculate(Address node) {
    if (program().directives().budget > 0) emit(TokenKind::demand, node, Word::spare());
  }
  /// The result of a `prop`, if the processor can have it without a demand; otherwise the `prop`.
  Word recalled(Word producer);
  /// A node with this instruction's origin.
  [[nodiscard]] Instruction node(Opcode opcode, std::initializer_list<Word> arguments) const;
  /// Puts an instruction in a new cell.
  Address create(Instruction instruction);
  /// The same, under a number from `allocate`. `demander` is the `am` of one who already awaits it.
  void create_at(Address address, Instruction& instruction, Word demander = Word::spare());
  /// The same for a node; gives what refers to it.
  Word make(Opcode opcode, std::initializer_list<Word> arguments) {
    return {Kind::prop, create(node(opcode, arguments))};
  }
  /// The instruction of a pair or a partial application.
  Instruction inspect(Word value);
  /// Overwrites the cell, and goes on as far as needs no further firing.
  void become(const Instruction& instruction);
  /// Makes the cell's result that of `target`.
  void become(Word target);

  /// A value, for a message.
  std::string describe(Word word);

  /// Sends a data token to an `am` address or a control token to a `sig`.
  void deliver(Word destination, Word value);
  void signal(Address destination) { emit(TokenKind::control, destination, Word::spare()); }
  void signal_in(StoreId store, Address destination) {
    machine_.send(
        {TokenKind::control, age_, store, destination, Word::spare(), instruction().origin});
  }
  /// The same, for an instruction that has fired and left its address to wait for this.
  void wake_in(StoreId store, Address destination) {
    machine_.send({TokenKind::control, age_, store, destination, wake_word, instruction().origin});
  }
  void send(Address destination, Word value) { emit(TokenKind::data, destination, value); }
  Word ask(Operation operation, Address address, Word word = Word::spare(),
           const std::string* text = nullptr) {
    if (text != nullptr) toil_over(*text);
    return machine_.ask({operation, firing_.store, address, word, &firing_, text});
  }
  Word ask_in(StoreId store, Operation operation, Address address, Word word = Word::spare()) {
    return machine_.ask({operation, store, address, word, &firing_});
  }
  // A word of passive memory that is written once, for all stores, so that a cache may keep it.
  Word read_lasting(Address address) { return ask_lasting(Operation::read, store(), address, {}); }
  Word ask_lasting(Operation operation, StoreId store, Address address, Word word) {
    return machine_.ask({operation, store, address, word, &firing_, nullptr, nullptr, true});
  }
  /// Pays for going through a text, a word's worth of bytes at a time.
  void toil_over(std::string_view text) const {
    machine_.toil(text.size() / sizeof(std::uint64_t));
  }

  /// A number for a new structure or variable. It takes no request: the processor owns a supply.
  ProcessId allocate();

  [[noreturn, gnu::cold, gnu::noinline]] void fault(const std::string& text) const;
  /// The fault that an error word stands for, at the instruction that made it.
  [[noreturn]] static void raise(Word error);
  [[noreturn]] void unwritten(Address address) const;

 private:
  void emit(TokenKind kind, Address destination, Word word) {
    machine_.send({kind, age_, firing_.store, destination, word, instruction().origin});
  }
  bool fetch_operands(const OpcodeRow& opcode);
  [[gnu::noinline]] void propagate(unsigned slots);
  [[gnu::noinline]] void fetch(unsigned number, Fetch how);
  [[gnu::noinline]] void recall_operand(unsigned number);
  Word follow(Word address);
  void wait();
  [[noreturn, gnu::cold, gnu::noinline]] void undeliverable(Word destination) const;
  Word ask(Operation operation, Address address, Word word, Instruction& cell) {
    return machine_.ask({operation, firing_.store, address, word, &firing_, nullptr, &cell});
  }

  Firing& firing_;
  Runtime& runtime_;
  Machine& machine_;
  std::uint16_t age_ = 0;  // of the tokens that it sends
};

}  // namespace tyne::isa
