#include "isa/firing/speculation.h"

#include "isa/firing/execution.h"
#include "isa/firing/fault.h"
#include "isa/firing/relay.h"

namespace tyne::isa {
namespace {

/// Follows the firings that were not needed from node to node, as results are passed on. It only
/// measures.
class Waste {
 public:
  explicit Waste(Runtime& runtime) : runtime_(runtime) {}

  void spend(Address node) const {
    ++runtime_.unneeded[key(node)];
    runtime_.counts.add(counters::early_firings);
    runtime_.counts.add(counters::wasted_firings);
  }
  void pass(Address producer, Address consumer) const {
    if (const std::uint64_t firings = take(producer); firings > 0)
      runtime_.unneeded[key(consumer)] += firings;
  }
  void need(Address node) const { runtime_.counts.at(counters::wasted_firings) -= take(node); }
  /// Its number is used anew.
  void forget(Address node) const { runtime_.unneeded.erase(key(node)); }

 private:
  static std::uint64_t key(Address node) { return node.with(Slot{1}).bits(); }
  [[nodiscard]] std::uint64_t take(Address node) const {
    const auto entry = runtime_.unneeded.extract(key(node));
    return entry ? entry.mapped() : 0;
  }

  Runtime& runtime_;
};

/// The machine as the opcode sees it.
class Speculator final : public Relay {
 public:
  Speculator(Execution& direct, const Firing& firing)
      : Relay(direct.machine()), direct_(direct), firing_(firing), waste_(direct.runtime()) {}

  void send(const Token& token) override {
    Token sent = token;
    if (token.kind == TokenKind::demand) sent.budget = firing_.budget;
    if (token.kind == TokenKind::data) waste_.pass(firing_.address, token.destination);
    if (token.kind == TokenKind::demand && token.word.is(Kind::spare) &&
        firing_.instruction.opcode != Opcode::urge) {
      direct_.count(counters::early_demands);
      if (sent.budget == Budget::needed) sent.budget = open_budget();
    }
    Relay::send(sent);
  }

  Word ask(const Request& request) override {
    if (firing_.budget != Budget::needed && unit_of(request.operation) == Unit::console)
      direct_.fault("only what is needed may be seen");
    if (request.operation == Operation::create) waste_.forget(request.address);
    return noted(request, Relay::ask(request));
  }
  Word recall(const Request& request) override { return noted(request, Relay::recall(request)); }

 private:
  Budget open_budget() {
    const auto made = static_cast<Budget>(direct_.allocate());
    direct_.ask(Operation::write, address_of(made),
                Word::integer(direct_.program().directives().budget));
    return made;
  }

  [[nodiscard]] Word noted(const Request& request, Word reply) const {
    const bool takes =
        request.operation == Operation::claim || request.operation == Operation::result;
    if (takes && !reply.is(Kind::unk)) waste_.pass(request.address, firing_.address);
    return reply;
  }

  Execution& direct_;
  const Firing& firing_;
  Waste waste_;
};

}  // namespace

void fire_on_budget(Firing& firing, Runtime& runtime, Machine& machine) {
  Execution direct(firing, runtime, machine);
  Speculator speculator(direct, firing);
  Execution execution(firing, runtime, speculator);
  const Waste waste(runtime);
  if (firing.budget == Budget::needed) {
    execution.run();
    return waste.need(firing.address);
  }
  waste.spend(firing.address);
  // A node that has its result answers for nothing.
  if (!firing.holds_cell) return execution.run();
  const Instruction before = firing.instruction;
  if (direct.ask(Operation::add, address_of(firing.budget), Word::integer(-1)).as_integer() >= 0) {
    try {
      return execution.run();
    } catch (const Fault&) {  // NOLINT(bugprone-empty-catch): it will fault again if it is needed
    }
  }
  firing.instruction = before;
  firing.instruction.waited = true;
  direct.ask(Operation::rewrite, direct.self(), Word::boolean(true));
}

}  // namespace tyne::isa
