// The plain evaluator: the value of a term at a time, by recursion on the definitions.
#include <algorithm>
#include <cmath>
#include <exception>
#include <functional>
#include <limits>

#include "tests/support/lx_model.h"

namespace tyne::tests::lx {
namespace {

struct Undefined : std::exception {};
struct LacksInput : std::exception {};

using Time = std::size_t;
__extension__ using Wide = __int128;

/// One use of a clause.
struct Instance {
  const Block& block;
  /// The instance that defines the clause, and the time at which its variables are frozen.
  Instance* outer = nullptr;
  Time frozen_at = 0;
  std::map<std::string, std::function<Datum(Time)>> parameters{};
  std::map<std::pair<std::string, Time>, Datum> memo{};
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
  return std::visit([](auto value) { return static_cast<Number>(value); }, datum);
}

Datum value(Instance& in, const Term& term, Time t);

Datum variable(Instance& in, const std::string& name, Time t) {
  if (const auto known = in.memo.find({name, t}); known != in.memo.end()) return known->second;
  if (in.parameters.contains(name)) return in.parameters.at(name)(t);
  if (!in.block.equations.contains(name)) return variable(*in.outer, name, in.frozen_at);
  const Datum result = value(in, in.block.equations.at(name), t);
  return in.memo[{name, t}] = result;
}

Datum call(Instance& in, const Term& term, Time t) {
  Instance* home = &in;
  Time frozen_at = t;
  while (std::ranges::count(home->block.clauses, term.name, &Block::name) == 0) {
    frozen_at = home->frozen_at;
    home = home->outer;
  }
  Instance callee{*std::ranges::find(home->block.clauses, term.name, &Block::name), home,
                  frozen_at};
  for (std::size_t i = 0; i < term.parts.size(); ++i) {
    callee.parameters[callee.block.parameters[i].name] = [&, i, t](Time) {
      return value(in, term.parts[i], t);
    };
  }
  return variable(callee, "result", t);
}

Datum value(Instance& in, const Term& term, Time t) {
  const auto part = [&](std::size_t i, Time at) { return value(in, term.parts[i], at); };
  const std::string& op = term.op;
  if (op == "literal") return term.literal;
  if (op == "name") return variable(in, term.name, t);
  if (op == "call") return call(in, term, t);
  if (op == "first") return part(0, 0);
  if (op == "next") return part(0, t + 1);
  if (op == "fby") return t == 0 ? part(0, 0) : part(1, t - 1);
  if (op == "if") return part(std::get<bool>(part(0, t)) ? 1 : 2, t);
  if (op == "asa") {
    Time when = 0;
    while (!std::get<bool>(part(0, when))) ++when;
    return part(1, when);
  }
  const Datum a = part(0, t);
  if (op == "not") return !std::get<bool>(a);
  const bool real = std::holds_alternative<double>(a);
  if (op == "neg") return real ? checked(-as<double>(a)) : checked(-as<Wide>(a));
  const Datum b = part(1, t);
  if (op == "/" || real || std::holds_alternative<double>(b)) {
    return apply(op, as<double>(a), as<double>(b));
  }
  return apply(op, as<Wide>(a), as<Wide>(b));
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

Verdict evaluate(const Model& model) {
  Instance main{model.main};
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
  } catch (const LacksInput&) {
    verdict.end = single ? Verdict::End::lacks_input : Verdict::End::done;
  }
  return verdict;
}

}  // namespace tyne::tests::lx
