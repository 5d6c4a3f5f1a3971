#include "isa/firing/speculation.h"

#include <vector>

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

/// The machine as the opcode sees it. Tokens are held to the end, when their shares are known.
class Speculator final : public Relay {
 public:
  Speculator(Firing& firing, Runtime& runtime, Machine& machine)
      : Relay(machine), firing_(firing), runtime_(runtime), waste_(runtime), credit_(firing.age) {
    if (credit_.needed()) return;
    waste_.spend(firing.address);
    // A node that has its result answers even without credit.
    left_ = credit_.firings() - (credit_.spent() ? 0 : 1);
  }

  void send(const Token& token) override {
    const bool early = token.kind == TokenKind::demand && token.word.is(Kind::spare) &&
                       firing_.instruction.opcode != Opcode::urge;
    (early ? early_ : tokens_).push_back(token);
  }

  Word ask(const Request& request) override {
    if (!credit_.needed() && unit_of(request.operation) == Unit::console)
      throw Fault(firing_.instruction.origin, "only what is needed may be seen");
    if (request.operation == Operation::create) waste_.forget(request.address);
    if (request.operation == Operation::rewrite && !credit_.needed()) {
      const std::uint32_t kept = firing_.instruction.count == 0 ? left_ - early_part() : 0;
      firing_.age = Credit::of(kept).bits();
      goes_on_ = firing_.instruction.count == 0;
      left_ -= kept;
    }
    return noted(request, Relay::ask(request));
  }
  Word recall(const Request& request) override { return noted(request, Relay::recall(request)); }

  /// Leaves the node as it was, to fault again if it is needed.
  void put_back(const Instruction& instruction) {
    firing_.instruction = instruction;
    firing_.instruction.waited = true;
    firing_.age = Credit::of(0).bits();
    Relay::ask({Operation::rewrite, firing_.store, firing_.address.with(Slot{1}), {}, &firing_});
  }

  void end() {
    if (credit_.needed()) waste_.need(firing_.address);
    const std::uint32_t for_early = goes_on_ || tokens_.empty() ? left_ : early_part();
    for (const Token& token : tokens_) {
      if (token.kind == TokenKind::data) waste_.pass(firing_.address, token.destination);
      release(token, credit_.needed() ? credit_ : share(left_ - for_early, tokens_));
    }
    for (const Token& token : early_) {
      const Credit credit = credit_.needed() ? Credit::of(runtime_.program.directives().budget)
                                             : share(for_early, early_);
      if (credit.spent()) return;
      runtime_.counts.add(counters::early_demands);
      release(token, credit);
    }
  }

 private:
  /// What is demanded early gets half, and the work in hand the rest.
  [[nodiscard]] std::uint32_t early_part() const { return early_.empty() ? 0 : left_ / 2; }
  static Credit share(std::uint32_t firings, const std::vector<Token>& among) {
    return Credit::of(firings / static_cast<std::uint32_t>(among.size()));
  }

  void release(Token token, Credit credit) {
    token.age = credit.bits();
    Relay::send(token);
  }

  [[nodiscard]] Word noted(const Request& request, Word reply) const {
    const bool takes =
        request.operation == Operation::claim || request.operation == Operation::result;
    if (takes && !reply.is(Kind::unk)) waste_.pass(request.address, firing_.address);
    return reply;
  }

  Firing& firing_;
  Runtime& runtime_;
  Waste waste_;
  Credit credit_;
  std::uint32_t left_ = 0;
  bool goes_on_ = false;  // whether its cell has taken its share
  std::vector<Token> tokens_;
  std::vector<Token> early_;
};

}  // namespace

void fire_on_budget(Firing& firing, Runtime& runtime, Machine& machine) {
  const bool needed = Credit{firing.age}.needed();
  const Instruction before = firing.instruction;
  Speculator speculator(firing, runtime, machine);
  bool faulted = false;
  try {
    Execution(firing, runtime, speculator).run();
  } catch (const Fault&) {
    if (needed || !firing.holds_cell) throw;
    faulted = true;  // a context must not wait inside a handler
  }
  faulted ? speculator.put_back(before) : speculator.end();
}

}  // namespace tyne::isa
