// The plain evaluator: the value of a term at a time, by recursion on the definitions.
#include <algorithm>
#include <cmath>
#include <exception>
#include <functional>
#include <limits>
#include <memory>
#include <stdexcept>

#include "base/utility.h"
#include "tests/support/generators/lx_model.h"

namespace tyne::tests::lx {
namespace {

struct Failure : std::exception {};
struct Undefined : Failure {};
struct LacksInput : Failure {};
struct TooHard : std::exception {};

struct Effort {
  bool memo = true;
  std::uint64_t steps = 0;
  int depth = 0;
};

using Time = std::size_t;
__extension__ using Wide = __int128;

/// One use of a clause.
struct Instance {
  const Block& block;
  Effort& effort;
  /// The instance that defines the clause, and the time at which its variables are frozen.
  Instance* outer = nullptr;
  Time frozen_at = 0;
  /// Whether a clause that freezes all lies between its use and its definition.
  bool pinned = false;
  std::map<std::string, std::function<Datum(Time)>> parameters{};
  std::map<std::pair<std::string, Time>, Datum> memo{};
  std::map<std::pair<std::string, Time>, std::exception_ptr> failures{};

  [[nodiscard]] bool freezes(const std::string& name) const {
    return !block.frozen || std::ranges::count(*block.frozen, name) > 0;
  }
};

Datum checked(Wide value) {
  using Limits = std::numeric_limits<std::int64_t>;
  if (value < Limits::min() || value > Limits::max()) throw Undefined{};
  return static_cast<std::int64_t>(value);
}

Datum checked(double value) {
  if (!std::isfinite(value)) throw Undefined{};
  return value;
}

template <class Number>
Datum apply(const std::string& op, Number a, Number b) {
  if (op == "+") return checked(a + b);
  if (op == "-") return checked(a - b);
  if (op == "*") return checked(a * b);
  if (op == "<") return a < b;
  if (op == "<=") return a <= b;
  if (op == ">") return a > b;
  if (op == ">=") return a >= b;
  if (op == "eq") return a == b;
  if (op == "ne") return a != b;
  if (op == "and") return a != 0 && b != 0;
  if (op == "or") return a != 0 || b != 0;
  if (b == 0) throw Undefined{};
  return checked(op == "mod" ? a - a / b * b : a / b);
}

template <class Number>
Number as(const Datum& datum) {
  return std::visit(
      base::Overloaded{[](const List&) -> Number { throw std::logic_error("a list is no number"); },
                       [](auto value) { return static_cast<Number>(value); }},
      datum);
}

Datum value(Instance& in, const Term& term, Time t);

Datum variable(Instance& in, const std::string& name, Time t) {
  if (const auto known = in.memo.find({name, t}); known != in.memo.end()) return known->second;
  if (in.parameters.contains(name)) return in.parameters.at(name)(t);
  if (!in.block.equations.contains(name)) {
    return variable(*in.outer, name, in.pinned || in.freezes(name) ? in.frozen_at : t);
  }
  if (!in.effort.memo) return value(in, in.block.equations.at(name), t);
  if (in.failures.contains({name, t})) std::rethrow_exception(in.failures.at({name, t}));
  try {
    const Datum result = value(in, in.block.equations.at(name), t);
    return in.memo[{name, t}] = result;
  } catch (const Failure&) {
    in.failures[{name, t}] = std::current_exception();
    throw;
  }
}

Datum call(Instance& in, const Term& term, Time t) {
  Instance* home = &in;
  Time frozen_at = t;
  bool pinned = false;
  for (; std::ranges::count(home->block.clauses, term.name, &Block::name) == 0;
       home = home->outer) {
    if (!home->pinned && home->block.frozen) continue;
    frozen_at = home->frozen_at;
    pinned = true;
  }
  // A subject without parameters is frozen as a variable is.
  const bool plain = term.parts.empty();
  Instance callee{*std::ranges::find(home->block.clauses, term.name, &Block::name), in.effort, home,
                  frozen_at, pinned && !plain};
  for (std::size_t i = 0; i < term.parts.size(); ++i) {
    const std::string& name = callee.block.parameters[i].name;
    callee.parameters[name] = [&, i, t, frozen = callee.freezes(name)](Time inner) {
      return value(in, term.parts[i], frozen ? t : inner);
    };
  }
  return variable(callee, "result", plain ? frozen_at : t);
}

/// The time of the second operand of `asa`, `wvr` or `upon`.
Time time_for(Instance& in, const Term& term, Time t) {
  const auto holds = [&](Time at) { return std::get<bool>(value(in, term.parts[0], at)); };
  Time when = 0;
  if (term.op == "upon") {
    for (Time at = 0; at < t; ++at) when += holds(at) ? 1 : 0;
    return when;
  }
  for (Time skip = term.op == "wvr" ? t : 0; !holds(when) || skip-- > 0;) ++when;
  return when;
}

Datum unary(const std::string& op, const Datum& a) {
  if (op == "not") return !std::get<bool>(a);
  if (op == "neg")
    return std::holds_alternative<double>(a) ? checked(-as<double>(a)) : checked(-as<Wide>(a));
  const List& list = std::get<List>(a);
  if (op == "null") return list.empty();
  if (list.empty()) throw Undefined{};
  return op == "hd" ? Datum{list[0]} : List(list.begin() + 1, list.end());
}

Datum binary(const std::string& op, const Datum& a, const Datum& b) {
  if (const auto* tail = std::get_if<List>(&b)) {
    if (op != ":") return (a == b) == (op == "eq");
    List list = *tail;
    list.insert(list.begin(), std::get<std::int64_t>(a));
    return list;
  }
  if (op == "/" || std::holds_alternative<double>(a) || std::holds_alternative<double>(b)) {
    return apply(op, as<double>(a), as<double>(b));
  }
  return apply(op, as<Wide>(a), as<Wide>(b));
}

Datum reduce(Instance& in, const Term& term, Time t) {
  const auto part = [&](std::size_t i, Time at) { return value(in, term.parts[i], at); };
  const std::string& op = term.op;
  if (op == "literal") return term.literal;
  if (op == "name") return variable(in, term.name, t);
  if (op == "call") return call(in, term, t);
  if (op == "first") return part(0, 0);
  if (op == "next") return part(0, t + 1);
  if (op == "fby") return t == 0 ? part(0, 0) : part(1, t - 1);
  if (op == "if") return part(std::get<bool>(part(0, t)) ? 1 : 2, t);
  if (op == "asa" || op == "wvr" || op == "upon") return part(1, time_for(in, term, t));
  if (term.parts.size() == 1) return unary(op, part(0, t));
  // Both operands are needed, even if one fails; the left one's failure counts.
  std::vector<Datum> operands;
  std::exception_ptr failure;
  for (const Term& operand : term.parts) {
    try {
      operands.push_back(value(in, operand, t));
    } catch (const Failure&) {
      if (!failure) failure = std::current_exception();
    }
  }
  if (failure) std::rethrow_exception(failure);
  return binary(op, operands[0], operands[1]);
}

Datum value(Instance& in, const Term& term, Time t) {
  Effort& effort = in.effort;
  if (effort.steps-- == 0 || effort.depth > 1500) throw TooHard{};
  const std::unique_ptr<int, void (*)(int*)> level(&++effort.depth, [](int* depth) { --*depth; });
  return reduce(in, term, t);
}

bool mentions(const Term& term, const std::string& name) {
  return term.name == name ||
         std::ranges::any_of(term.parts, [&](const Term& part) { return mentions(part, name); });
}

bool mentions(const Block& block, const std::string& name) {
  return std::ranges::any_of(block.equations,
                             [&](auto& entry) { return mentions(entry.second, name); }) ||
         std::ranges::any_of(block.clauses,
                             [&](const Block& inner) { return mentions(inner, name); });
}

/// The condition of the first `asa` that nothing uses.
const Term* stop_condition(const Block& main) {
  for (const auto& [name, term] : main.equations) {
    if (term.op == "asa" && !mentions(main, name)) return term.parts.data();
  }
  return nullptr;
}

}  // namespace

Verdict evaluate(const Model& model, bool memo, std::uint64_t steps) {
  Effort effort{memo, steps};
  Instance main{model.main, effort};
  for (const auto& entry : model.histories) {
    main.parameters[entry.first] = [&entry](Time t) {
      if (t >= entry.second.size()) throw LacksInput{};
      return entry.second[t];
    };
  }
  const auto result = model.main.equations.find("result");
  const bool single = result->second.op == "asa";
  const Term* stop = single ? nullptr : stop_condition(model.main);
  Verdict verdict;
  try {
    for (Time t = 0; t < (single ? 1 : model.count); ++t) {
      verdict.output += text_of(variable(main, "result", t)) + "\n";
      if (stop != nullptr && t + 1 < model.count && std::get<bool>(value(main, *stop, t))) break;
    }
  } catch (const Undefined&) {
    verdict.end = Verdict::End::fault;
  } catch (const TooHard&) {
    verdict.end = Verdict::End::too_hard;
  } catch (const LacksInput&) {
    verdict.end = single ? Verdict::End::lacks_input : Verdict::End::done;
  }
  return verdict;
}

}  // namespace tyne::tests::lx
