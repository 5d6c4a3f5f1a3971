// Random LX3 programs. Each definition refers only to earlier ones, apart from the current values
// of its own loop's inductive variables, so none depends on its own future.
#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "base/random.h"
#include "tests/support/lx_model.h"

namespace tyne::tests::lx {
namespace {

/// Something that an expression can use.
struct Item {
  std::string type;
  Term term;
  bool varies = false;
  /// Of a subject.
  std::vector<Variable> parameters{};
  bool recursive = false;
};

using Pool = std::vector<Item>;

Term literal(Datum datum) { return {"literal", {}, "", datum}; }
Term integer(std::uint64_t value) { return literal(static_cast<std::int64_t>(value)); }
Term name(const std::string& text) { return {"name", {}, text}; }

class Generator {
 public:
  explicit Generator(std::uint64_t seed) : random_(seed) {}

  Model program() {
    Model model;
    Pool pool;
    for (std::uint64_t n = random_.below(3); n > 0; --n) {
      const Variable& global = model.main.parameters.emplace_back(Variable{any_type(), fresh()});
      std::vector<Datum>& history = model.histories[global.name];
      for (std::uint64_t i = 2 + random_.below(7); i > 0; --i)
        history.push_back(datum(global.type));
      pool.push_back({global.type, name(global.name), true});
      pool.push_back({global.type, {"next", {name(global.name)}}, true});
      pool.push_back({global.type, {"first", {name(global.name)}}, false});
    }
    const Term counter = definitions(model.main, pool, 0);
    const std::string type = any_type();
    const std::uint64_t rule = random_.below(3);
    define(model.main, {type, "result"},
           rule == 0 ? loop(pool, counter, type) : expression(pool, type, 3));
    if (rule == 1) define(model.main, {"int", fresh()}, loop(pool, counter, "int"));
    model.count = 1 + random_.below(9);
    return model;
  }

 private:
  bool chance(std::uint64_t one_in) { return random_.below(one_in) == 0; }
  std::string pick(const std::vector<std::string>& words) {
    return words[random_.below(words.size())];
  }
  std::string any_type() { return pick({"int", "int", "int", "bool", "real"}); }
  /// Names sort in no useful order, and equations are printed sorted.
  std::string fresh() { return fmt::format("{}{}", pick({"a", "m", "z"}), ++names_); }

  Datum datum(const std::string& type) {
    if (type == "bool") return chance(2);
    const std::int64_t small = static_cast<std::int64_t>(random_.below(12)) - 3;
    if (type == "real") return static_cast<double>(small) / 4;
    return chance(40) ? std::numeric_limits<std::int64_t>::max() - 8 + small : small;
  }

  static void define(Block& block, const Variable& variable, Term term) {
    block.locals.push_back(variable);
    block.equations[variable.name] = std::move(term);
  }

  Term leaf(const Pool& pool, const std::string& type, int depth) {
    std::vector<const Item*> fitting;
    for (const Item& item : pool) {
      if (item.type == type && (depth >= 0 || item.parameters.empty())) fitting.push_back(&item);
    }
    if (fitting.empty() || chance(6)) return literal(datum(type));
    // Later items are likelier, so that programs are deep.
    const Item& item =
        *fitting[std::max(random_.below(fitting.size()), random_.below(fitting.size()))];
    Term term = item.term;
    for (const Variable& parameter : item.parameters) {
      term.parts.push_back(expression(pool, parameter.type, depth - 1));
    }
    if (item.recursive) term.parts[0] = {"mod", {term.parts[0], integer(3)}};
    return term;
  }

  Term expression(const Pool& pool, const std::string& type, int depth) {
    if (depth <= 0 || chance(4)) return leaf(pool, type, depth);
    const auto part = [&](const std::string& of) { return expression(pool, of, depth - 1); };
    if (chance(4)) return {"if", {part("bool"), part(type), part(type)}};
    if (chance(8)) return {type == "bool" ? "not" : "neg", {part(type)}};
    if (type == "int")
      return {pick({"+", "+", "+", "-", "-", "*", "*", "div", "mod"}), {part(type), part(type)}};
    if (type == "real")
      return {pick({"+", "-", "*", "/"}), {part(type), part(pick({"int", "real"}))}};
    if (chance(3)) return {pick({"and", "or", "eq"}), {part(type), part(type)}};
    return {pick({"<", "<=", ">", ">=", "eq", "ne"}),
            {part("int"), part(pick({"int", "int", "real"}))}};
  }

  Term loop(const Pool& pool, const Term& counter, const std::string& type) {
    Term stop{">=", {counter, integer(random_.below(5))}};
    if (chance(3)) stop = {"or", {stop, expression(pool, "bool", 2)}};
    return {"asa", {stop, expression(pool, type, 2)}};
  }

  static Pool quiescent(Pool pool) {
    std::erase_if(pool, [](const Item& item) { return item.varies; });
    return pool;
  }

  /// Adds a few loops' worth of definitions, and returns a counter of iterations.
  Term definitions(Block& block, Pool& pool, int depth) {
    Term counter = name(fresh());
    define(block, {"int", counter.name}, {"fby", {integer(0), {"+", {counter, integer(1)}}}});
    pool.push_back({"int", counter, true});
    for (std::uint64_t loops = 1 + random_.below(depth == 0 ? 3 : 2); loops > 0; --loops) {
      inductive_group(block, pool, depth);
      if (loops == 1) break;
      const Variable result{any_type(), fresh()};
      define(block, result, loop(pool, counter, result.type));
      pool.push_back({result.type, name(result.name), false});
    }
    return counter;
  }

  void inductive_group(Block& block, Pool& pool, int depth) {
    std::vector<std::pair<Variable, Term>> group;
    for (std::uint64_t n = random_.below(4); n > 0; --n) {
      const Variable variable{any_type(), fresh()};
      group.emplace_back(variable, expression(quiescent(pool), variable.type, 1));
      pool.push_back({variable.type, {"first", {name(variable.name)}}, false});
      pool.push_back({variable.type, name(variable.name), true});
    }
    for (const auto& [variable, first] : group) {
      if (depth < 2 && chance(depth == 0 ? 2 : 5)) clause(block, pool, depth + 1);
      if (chance(2)) {
        const Variable auxiliary{any_type(), fresh()};
        const bool varies = !chance(4);
        define(block, auxiliary, expression(varies ? pool : quiescent(pool), auxiliary.type, 2));
        pool.push_back({auxiliary.type, name(auxiliary.name), varies});
      }
      define(block, variable, {"fby", {first, expression(pool, variable.type, 2)}});
      if (chance(2)) pool.push_back({variable.type, {"next", {name(variable.name)}}, true});
    }
  }

  void clause(Block& outer, Pool& outer_pool, int depth) {
    Block block;
    block.name = fresh();
    Item subject{any_type(), {"call", {}, block.name}, false, {}, chance(4)};
    Pool pool;
    for (const Item& item : outer_pool) {
      if (item.term.name.empty() || !chance(3)) continue;
      block.inherited.push_back(item.term.name);
      subject.varies = subject.varies || item.varies;
      pool.emplace_back(item).varies = false;
    }
    if (subject.recursive) block.parameters.push_back({"int", fresh()});
    for (std::uint64_t n = random_.below(3); n > 0; --n)
      block.parameters.push_back({any_type(), fresh()});
    for (const Variable& parameter : block.parameters)
      pool.push_back({parameter.type, name(parameter.name)});
    subject.parameters = block.parameters;

    const Term counter = definitions(block, pool, depth);
    Term result = loop(pool, counter, subject.type);
    if (subject.recursive) result.parts[1] = recursion(block, pool, subject, result.parts[1]);
    define(block, {subject.type, "result"}, result);
    outer.locals.push_back({subject.type, block.name});
    outer.clauses.push_back(block);
    outer_pool.push_back(subject);
  }

  /// The recursive call has a name of its own, so it must not run unless its guard lets it.
  Term recursion(Block& block, const Pool& pool, const Item& subject, const Term& base) {
    block.inherited.push_back(block.name);
    const Term fuel = name(block.parameters[0].name);
    Term call{"call", {{"-", {fuel, integer(1)}}}, block.name};
    for (std::size_t i = 1; i < block.parameters.size(); ++i) {
      call.parts.push_back(expression(pool, block.parameters[i].type, 1));
    }
    const Variable deeper{subject.type, fresh()};
    define(block, deeper, call);
    const Term guarded{"if", {{">", {fuel, integer(0)}}, name(deeper.name), base}};
    return {subject.type == "bool" ? "ne" : "+", {guarded, chance(2) ? guarded : base}};
  }

  base::Random random_;
  int names_ = 0;
};

}  // namespace

Model generate(std::uint64_t seed) { return Generator(seed).program(); }

}  // namespace tyne::tests::lx
