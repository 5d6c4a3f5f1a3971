// CCore as Tolmach, Antoy and Nita define it (2004, sections 2 and 4), in continuation-passing
// style. A fork copies the whole heap and every thread. The other threads of a failed branch run
// on, so that no schedule can find a larger search than the one that fitted in `max_steps`.
#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <memory>

#include "base/random.h"
#include "base/text.h"
#include "base/utility.h"
#include "compilers/ccore/parser.h"
#include "tests/support/generators/ccore_model.h"

namespace tyne::tests::ccore {
namespace {

using namespace compilers::ccore;
using isa::Opcode;

constexpr std::uint64_t max_steps = 10'000;
constexpr std::int64_t max_number = 1'000'000'000;
struct GivenUp {};

enum class Pointer : std::size_t {};
using Pointers = std::vector<Pointer>;

struct Binding {
  std::string_view name;
  Pointer pointer;
  std::shared_ptr<const Binding> outer;
};
using Scope = std::shared_ptr<const Binding>;

Scope extended(const Scope& outer, const Binder& binder, Pointer pointer) {
  return std::make_shared<const Binding>(Binding{binder.text, pointer, outer});
}

struct Record {
  std::string_view name;
  Pointers fields{};
};
struct Closure {
  const Lambda* lambda;
  std::size_t given;
  Scope scope;
};
/// A pointer is a logic variable.
using Value = std::variant<std::int64_t, Record, Closure, Pointer>;

Value boolean(bool holds) { return Record{holds ? "True" : "False"}; }

/// With neither a thunk nor a value it is an unbound variable, or a black hole.
struct Cell {
  Tree thunk = nullptr;
  Scope scope{};
  std::optional<Value> value{};
};

struct Branch;
using Action = std::function<void(Branch&)>;

struct Thread {
  /// It can run once these cells have values.
  Pointers awaited;
  std::shared_ptr<const Action> action;
};

struct Branch {
  std::vector<Cell> heap;
  std::vector<Thread> threads;
  bool failed = false;

  Cell& operator[](Pointer pointer) { return heap[base::raw(pointer)]; }
  Pointer add(Cell cell) {
    heap.push_back(std::move(cell));
    return Pointer{heap.size() - 1};
  }
  void when(Pointers awaited, Action action) {
    threads.push_back({std::move(awaited), std::make_shared<const Action>(std::move(action))});
  }
  void fail() { failed = true; }
  /// Of a cell that has been evaluated.
  Value value_of(Pointer cell) {
    Value value = cell;
    while (const auto* variable = std::get_if<Pointer>(&value)) {
      const std::optional<Value>& bound = (*this)[*variable].value;
      if (!bound) break;
      value = *bound;
    }
    return value;
  }
};

using Continuation = std::function<void(Branch&, const Value&)>;

class Interpreter {
 public:
  Interpreter(const Syntax& syntax, std::uint64_t schedule) : random_(schedule) {
    for (const Definition& each : syntax.definitions) globals_[each.name.text] = each.right;
  }

  Verdict run() {
    Branch& first = branches_.emplace_back();
    const Pointer root = first.add({globals_.at("main")});
    normalise(first, root);
    while (!branches_.empty()) {
      Branch branch = std::move(branches_.back());
      branches_.pop_back();
      for (forked_ = false; !forked_ && step(branch);) {
      }
      if (forked_) continue;
      if (branch.failed) {
        ++verdict_.failed;
      } else if (!branch.threads.empty()) {
        ++verdict_.floundered;
      } else {
        verdict_.answers.push_back(answer(branch, root));
      }
    }
    std::ranges::sort(verdict_.answers);
    return verdict_;
  }

 private:
  /// Whether any thread could run.
  bool step(Branch& branch) {
    if (++steps_ > max_steps) throw GivenUp{};
    auto& threads = branch.threads;
    if (threads.empty()) return false;
    std::swap(threads.front(), threads[random_.below(threads.size())]);
    const auto ready = std::ranges::find_if(threads, [&](const Thread& thread) {
      return std::ranges::all_of(thread.awaited,
                                 [&](Pointer cell) { return branch[cell].value.has_value(); });
    });
    if (ready == threads.end()) return false;
    const std::shared_ptr<const Action> action = ready->action;
    threads.erase(ready);
    (*action)(branch);
    return true;
  }

  /// Evaluates the cells to head normal form, each in a thread of its own.
  void force(Branch& branch, const Pointers& cells, Action then) {
    for (const Pointer cell : cells) {
      const Tree thunk = std::exchange(branch[cell].thunk, nullptr);
      if (thunk == nullptr) continue;
      branch.when({}, [=, this](Branch& b) {
        evaluate(b, thunk, Scope(b[cell].scope),
                 [cell](Branch& c, const Value& value) { c[cell].value = value; });
      });
    }
    branch.when(cells, std::move(then));
  }

  /// Residuates until none of the evaluated cells is an unbound variable.
  static void when_bound(Branch& branch, const Pointers& cells, const Action& then) {
    for (const Pointer cell : cells) {
      const Value value = branch.value_of(cell);
      if (const auto* variable = std::get_if<Pointer>(&value))
        return branch.when({*variable}, [=](Branch& b) { when_bound(b, cells, then); });
    }
    then(branch);
  }

  static Pointer variable(Branch& branch) { return branch.add({.value = Value{branch.add({})}}); }

  /// Delays each tree, but for those under `seq`.
  void delay(Branch& branch, const std::vector<Tree>& trees, const Scope& scope,
             const std::function<void(Branch&, const Pointers&)>& then) {
    Pointers cells;
    Pointers strict;
    for (const Tree tree : trees) {
      cells.push_back(branch.add({tree, scope}));
      if (tree->is<Seq>()) strict.push_back(cells.back());
    }
    force(branch, strict, [=](Branch& b) { then(b, cells); });
  }

  void evaluate(Branch& branch, Tree tree, const Scope& scope, const Continuation& k) {
    std::visit([&](const auto& form) { this->go(branch, form, scope, k); }, tree->form);
  }

  /// CCore's own text has none.
  static void go(Branch& /*branch*/, const compilers::ccore::Literal& /*literal*/,
                 const Scope& /*scope*/, const Continuation& /*k*/) {
    base::broken_invariant();
  }
  static void go(Branch& b, Integer integer, const Scope& /*scope*/, const Continuation& k) {
    k(b, integer.value);
  }
  static void go(Branch& b, Free /*free*/, const Scope& /*scope*/, const Continuation& k) {
    k(b, b.add({}));
  }
  static void go(Branch& b, const Lambda& lambda, const Scope& scope, const Continuation& k) {
    k(b, Closure{&lambda, 0, scope});
  }
  void go(Branch& b, const Seq& seq, const Scope& scope, const Continuation& k) {
    evaluate(b, seq.operand, scope, k);
  }

  void go(Branch& branch, const Name& name, const Scope& scope, const Continuation& k) {
    const Binding* binding = scope.get();
    while (binding != nullptr && binding->name != name.text) binding = binding->outer.get();
    const Pointer cell =
        binding != nullptr ? binding->pointer : branch.add({globals_.at(name.text)});
    force(branch, {cell}, [=](Branch& b) { k(b, b.value_of(cell)); });
  }

  void go(Branch& branch, const Construction& made, const Scope& scope, const Continuation& k) {
    delay(branch, made.fields, scope, [=, &made](Branch& b, const Pointers& fields) {
      k(b, Record{made.constructor->name, fields});
    });
  }

  void go(Branch& branch, const Call& call, const Scope& scope, const Continuation& k) {
    Continuation rest = k;
    for (std::size_t i = call.arguments.size(); i-- > 0;) {
      rest = [=, this, argument = call.arguments[i]](Branch& b, const Value& function) {
        delay(b, {argument}, scope, [=, this](Branch& c, const Pointers& cells) {
          apply(c, std::get<Closure>(function), cells[0], rest);
        });
      };
    }
    evaluate(branch, call.function, scope, rest);
  }

  void apply(Branch& branch, Closure closure, Pointer argument, const Continuation& k) {
    const Lambda& lambda = *closure.lambda;
    closure.scope = extended(closure.scope, lambda.parameters[closure.given++], argument);
    if (closure.given < lambda.parameters.size()) return k(branch, closure);
    evaluate(branch, lambda.body, closure.scope, k);
  }

  void go(Branch& branch, const Let& let, const Scope& scope, const Continuation& k,
          std::size_t from = 0) {
    if (from == let.definitions.size()) return evaluate(branch, let.body, scope, k);
    delay(branch, {let.definitions[from].right}, scope,
          [=, this, &let](Branch& b, const Pointers& cells) {
            go(b, let, extended(scope, let.definitions[from].name, cells[0]), k, from + 1);
          });
  }

  void go(Branch& branch, const Letrec& letrec, Scope scope, const Continuation& k) {
    const std::size_t first = branch.heap.size();
    for (const Definition& each : letrec.definitions)
      scope = extended(scope, each.name, branch.add({each.right}));
    for (std::size_t i = first; i < branch.heap.size(); ++i) branch.heap[i].scope = scope;
    evaluate(branch, letrec.body, scope, k);
  }

  void go(Branch& branch, const Operation& operation, const Scope& scope, const Continuation& k) {
    Pointers cells;
    for (const Tree operand : operation.operands) cells.push_back(branch.add({operand, scope}));
    force(branch, cells, [=, opcode = operation.opcode](Branch& b) {
      if (opcode == Opcode::meet) return unify(b, b.value_of(cells[0]), b.value_of(cells[1]), k);
      when_bound(b, cells, [=](Branch& c) {
        k(c, primitive(opcode, c.value_of(cells.front()), c.value_of(cells.back())));
      });
    });
  }

  static Value primitive(Opcode opcode, const Value& left, const Value& right) {
    if (opcode == Opcode::chnf) return left;
    if (opcode == Opcode::pand) return Record{"Success"};
    const std::int64_t a = std::get<std::int64_t>(left);
    const std::int64_t b = std::get<std::int64_t>(right);
    if (std::abs(a) > max_number || std::abs(b) > max_number) throw GivenUp{};
    if (opcode == Opcode::div || opcode == Opcode::rem) {
      if (b == 0) throw GivenUp{};
      return opcode == Opcode::div ? a / b : a % b;
    }
    const std::map<Opcode, Value> results{{Opcode::add, a + b},
                                          {Opcode::sub, a - b},
                                          {Opcode::mul, a * b},
                                          {Opcode::equal, boolean(a == b)},
                                          {Opcode::below, boolean(a < b)},
                                          {Opcode::at_most, boolean(a <= b)},
                                          {Opcode::above, boolean(a > b)},
                                          {Opcode::at_least, boolean(a >= b)}};
    return results.at(opcode);
  }

  static std::string head_of(const Value& value) {
    if (const auto* number = std::get_if<std::int64_t>(&value)) return std::to_string(*number);
    return std::string(std::get<Record>(value).name);
  }

  static void unify(Branch& branch, Value a, Value b, const Continuation& k) {
    if (!std::holds_alternative<Pointer>(a)) std::swap(a, b);
    if (const auto* unbound = std::get_if<Pointer>(&a)) {
      const auto* other = std::get_if<Pointer>(&b);
      if (other == nullptr || *other != *unbound) branch[*unbound].value = b;
      return k(branch, boolean(true));
    }
    if (head_of(a) != head_of(b)) return branch.fail();
    k(branch, boolean(false));
  }

  void go(Branch& branch, const Case& analysis, const Scope& scope, const Continuation& k) {
    const Pointer cell = branch.add({analysis.scrutinee, scope});
    const Action dispatch = [=, this, &analysis](Branch& b) {
      choose(b, analysis, std::get<Record>(b.value_of(cell)), scope, k);
    };
    force(branch, {cell}, [=, this, &analysis](Branch& b) {
      const Value value = b.value_of(cell);
      if (!analysis.flexible || !std::holds_alternative<Pointer>(value))
        return when_bound(b, {cell}, dispatch);
      for (const Arm& arm : analysis.arms) {
        Branch& fork = branches_.emplace_back(b);
        Record record{arm.constructor->name};
        while (record.fields.size() < arm.fields.size()) record.fields.push_back(variable(fork));
        fork[std::get<Pointer>(value)].value = record;
        fork.when({}, dispatch);
      }
      if (analysis.arms.empty()) return b.fail();
      forked_ = true;
    });
  }

  void choose(Branch& branch, const Case& analysis, const Record& record, Scope scope,
              const Continuation& k) {
    for (const Arm& arm : analysis.arms) {
      if (arm.constructor->name != record.name) continue;
      for (std::size_t i = 0; i < arm.fields.size(); ++i)
        scope = extended(scope, arm.fields[i], record.fields[i]);
      return evaluate(branch, arm.body, scope, k);
    }
    if (analysis.otherwise == nullptr) return branch.fail();
    evaluate(branch, analysis.otherwise, scope, k);
  }

  void normalise(Branch& branch, Pointer cell) {
    force(branch, {cell}, [=, this](Branch& b) {
      const Value value = b.value_of(cell);
      if (const auto* record = std::get_if<Record>(&value)) {
        for (const Pointer field : record->fields) normalise(b, field);
      }
    });
  }

  static std::string text_of(Branch& branch, Pointer cell,
                             const std::function<std::string(Pointer)>& name_of) {
    const Value value = branch.value_of(cell);
    if (const auto* unbound = std::get_if<Pointer>(&value)) return name_of(*unbound);
    const auto* record = std::get_if<Record>(&value);
    if (record == nullptr || record->fields.empty()) return head_of(value);
    std::vector<std::string> fields;
    fields.reserve(record->fields.size());
    for (const Pointer field : record->fields) fields.push_back(text_of(branch, field, name_of));
    return fmt::format("{}({})", record->name, base::joined(fields, ","));
  }

  static std::string answer(Branch& branch, Pointer root) {
    std::map<Pointer, int> uses;
    text_of(branch, root, [&](Pointer unbound) { return std::to_string(++uses[unbound]); });
    std::map<Pointer, std::size_t> numbers;
    return text_of(branch, root, [&](Pointer unbound) -> std::string {
      if (uses[unbound] == 1) return "_";
      return fmt::format("_{}", numbers.emplace(unbound, numbers.size() + 1).first->second);
    });
  }

  base::Random random_;
  ByName<Tree> globals_;
  std::vector<Branch> branches_;
  Verdict verdict_;
  bool forked_ = false;  // whether the branch in hand has given way to its children
  std::uint64_t steps_ = 0;
};

}  // namespace

std::optional<Verdict> interpret(const std::string& text, std::uint64_t schedule) {
  const Syntax syntax = parse(base::make_source("generated.ccore", text));
  try {
    return Interpreter(syntax, schedule).run();
  } catch (const GivenUp&) {
    return std::nullopt;
  }
}

std::vector<std::string> answers_in(const std::string& output) {
  std::vector<std::string> lines;
  for (const std::string_view line : base::split(output, '\n')) {
    if (!line.empty()) lines.emplace_back(line);
  }
  std::ranges::sort(lines);
  return lines;
}

}  // namespace tyne::tests::ccore
