#include <deque>
#include <functional>
#include <map>

#include "compilers/sasl/parser.h"
#include "tests/support/generators/sasl_model.h"

namespace tyne::tests::sasl {
namespace {

using namespace compilers::sasl;
using isa::Opcode;
using isa::Word;
using Tree = const Expression*;

struct Faulted {};
struct GaveUp {};
struct Thunk;

/// A pair if it has a head, a function if it has that, and otherwise the word.
struct Value {
  Word word = Word::spare();
  Thunk* head = nullptr;
  Thunk* tail = nullptr;
  std::function<Value(Thunk*)> function{};
};

struct Thunk {
  std::function<Value()> work;
  Value value{};
  bool begun = false;
  bool done = false;
};

using Scope = std::map<std::string, Thunk*>;

class Interpreter {
 public:
  std::string run(Tree root) {
    Scope& scope = scopes_.emplace_back();
    for (const bool head : {true, false}) {
      scope[head ? "hd" : "tl"] = delay(
          [=] { return Value{.function = [=](Thunk* list) { return force(part(list, head)); }}; });
    }
    return show(evaluate(root, &scope)) + "\n";
  }

 private:
  Thunk* delay(std::function<Value()> work) { return &thunks_.emplace_back(std::move(work)); }
  Thunk* delay(Tree tree, const Scope* scope) {
    return delay([=, this] { return evaluate(tree, scope); });
  }

  static Value force(Thunk* thunk) {
    if (thunk->done) return thunk->value;
    if (thunk->begun) throw GaveUp{};
    thunk->begun = true;
    thunk->value = thunk->work();
    thunk->done = true;
    return thunk->value;
  }

  static Thunk* part(Thunk* list, bool head) {
    const Value pair = force(list);
    if (pair.head == nullptr) throw Faulted{};
    return head ? pair.head : pair.tail;
  }

  void bind(Tree pattern, Thunk* value, Scope& scope) {
    const Operation* pair = pattern->pair();
    if (pair == nullptr) {
      scope[*pattern->name()] = value;
      return;
    }
    bind(pair->operands[0], delay([=] { return force(part(value, true)); }), scope);
    bind(pair->operands[1], delay([=] { return force(part(value, false)); }), scope);
  }

  Value closure(const Definition* definition, std::size_t given, const Scope* scope) {
    if (given == definition->parameters.size()) return evaluate(definition->right, scope);
    return {.function = [=, this](Thunk* argument) {
      Scope& inner = scopes_.emplace_back(*scope);
      bind(definition->parameters[given], argument, inner);
      return closure(definition, given + 1, &inner);
    }};
  }

  Value evaluate(Tree tree, const Scope* scope) {
    if (--fuel_ < 0) throw GaveUp{};
    if (const auto* word = std::get_if<Word>(&tree->form)) return {*word};
    if (const std::string* name = tree->name()) return force(scope->at(*name));
    if (const auto* call = std::get_if<Call>(&tree->form))
      return evaluate(call->function, scope).function(delay(call->argument, scope));
    if (const auto* operation = std::get_if<Operation>(&tree->form))
      return operate(*operation, scope);
    const auto& where = std::get<Where>(tree->form);
    Scope* inner = &scopes_.emplace_back(*scope);
    for (const Definition& each : where.definitions)
      bind(each.left, delay([this, &each, inner] { return closure(&each, 0, inner); }), *inner);
    return evaluate(where.body, inner);
  }

  Value operate(const Operation& operation, const Scope* scope) {
    const std::vector<Tree>& operands = operation.operands;
    if (operation.opcode == Opcode::pair)
      return {.head = delay(operands[0], scope), .tail = delay(operands[1], scope)};
    const Value left = evaluate(operands[0], scope);
    if (operation.opcode == Opcode::choose)
      return evaluate(operands[left.word == Word::boolean(true) ? 1 : 2], scope);
    if (operation.opcode == Opcode::neg) return {Word::integer(-left.word.as_integer())};
    const Value right = evaluate(operands[1], scope);
    if (operation.opcode == Opcode::equal) return {Word::boolean(equal(left, right))};
    return {compute(operation.opcode, left.word.as_integer(), right.word.as_integer())};
  }

  static Word compute(Opcode opcode, std::int64_t a, std::int64_t b) {
    if (std::max(std::abs(a), std::abs(b)) > 1'000'000'000) throw GaveUp{};
    switch (opcode) {
      case Opcode::add: return Word::integer(a + b);
      case Opcode::sub: return Word::integer(a - b);
      case Opcode::mul: return Word::integer(a * b);
      case Opcode::below: return Word::boolean(a < b);
      case Opcode::above: return Word::boolean(a > b);
      case Opcode::at_most: return Word::boolean(a <= b);
      case Opcode::at_least: return Word::boolean(a >= b);
      default: throw std::logic_error("the generator makes no such operation");
    }
  }

  static bool equal(const Value& a, const Value& b) {
    if (a.head == nullptr || b.head == nullptr) return a.word == b.word;
    return equal(force(a.head), force(b.head)) && equal(force(a.tail), force(b.tail));
  }

  static std::string show(Value value) {
    if (value.word.is(isa::Kind::integer)) return std::to_string(value.word.as_integer());
    std::string text;
    for (; value.head != nullptr; value = force(value.tail))
      text += (text.empty() ? "" : ",") + show(force(value.head));
    return "[" + text + "]";
  }

  std::deque<Thunk> thunks_;
  std::deque<Scope> scopes_;
  int fuel_ = 4000;
};

}  // namespace

std::optional<Verdict> interpret(const std::string& text) {
  const Syntax syntax = parse(std::make_shared<base::Source>("generated.sasl", text));
  try {
    return Verdict{Interpreter().run(syntax.root)};
  } catch (const Faulted&) {
    return Verdict{"", true};
  } catch (const GaveUp&) {
    return std::nullopt;
  }
}

}  // namespace tyne::tests::sasl
