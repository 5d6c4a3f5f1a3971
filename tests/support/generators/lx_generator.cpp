// Random LX programs. In LX3 each definition refers only to earlier ones, apart from the current
// values of its own loop's inductive variables, so none depends on its own future.
#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "base/random.h"
#include "tests/support/generators/lx_model.h"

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
  bool in_dd = false;
  /// Whether it is a subject that does not freeze all.
  bool open = false;
};

using Pool = std::vector<Item>;

const std::string list_type = "list of int";

Term literal(Datum datum) { return {"literal", {}, "", std::move(datum)}; }
Term integer(std::uint64_t value) { return literal(static_cast<std::int64_t>(value)); }
Term name(const std::string& text) { return {"name", {}, text}; }

class Generator {
 public:
  Generator(std::uint64_t seed, Dialect dialect) : random_(seed), dialect_(dialect) {}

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
  [[nodiscard]] bool full() const { return dialect_ == Dialect::full; }
  std::string any_type() {
    if (full() && chance(4)) return pick({list_type, list_type, "char"});
    return pick({"int", "int", "int", "bool", "real"});
  }
  /// Names sort in no useful order, and equations are printed sorted.
  std::string fresh() { return fmt::format("{}{}", pick({"a", "m", "z"}), ++names_); }

  Datum datum(const std::string& type) {
    if (type == "bool") return chance(2);
    if (type == "char") return static_cast<char>('a' + random_.below(3));
    if (type == list_type)
      return List(random_.below(4), static_cast<std::int64_t>(random_.below(3)));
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
    if (type == "char") return leaf(pool, type, depth);
    if (type == list_type)
      return chance(4) ? Term{"tl", {part(type)}} : Term{":", {part("int"), part(type)}};
    if (full() && chance(8)) return observation(pool, type, depth - 1);
    if (chance(8)) return {type == "bool" ? "not" : "neg", {part(type)}};
    if (type == "int")
      return {pick({"+", "+", "+", "-", "-", "*", "*", "div", "mod"}), {part(type), part(type)}};
    if (type == "real")
      return {pick({"+", "-", "*", "/"}), {part(type), part(pick({"int", "real"}))}};
    if (chance(3)) return {pick({"and", "or", "eq"}), {part(type), part(type)}};
    return {pick({"<", "<=", ">", ">=", "eq", "ne"}),
            {part("int"), part(pick({"int", "int", "real"}))}};
  }

  /// What LX3 cannot say of other values.
  Term observation(const Pool& pool, const std::string& type, int depth) {
    const auto part = [&](const std::string& of) { return expression(pool, of, depth); };
    if (type == "real" || chance(3)) return {"first", {part(type)}};
    if (type == "int") return {"hd", {{"if", {part("bool"), part(list_type), literal(List{7})}}}};
    if (chance(3)) return {"null", {part(list_type)}};
    return chance(2) ? Term{pick({"eq", "ne"}), {part(list_type), part(list_type)}}
                     : Term{"<", {part("char"), part("char")}};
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
      for (std::uint64_t n = dialect_ == Dialect::lx3 ? 0 : random_.below(depth == 0 ? 4 : 2);
           n > 0; --n) {
        add_history(block, pool, counter);
      }
      if (loops == 1) break;
      const Variable result{any_type(), fresh()};
      define(block, result, loop(pool, counter, result.type));
      pool.push_back({result.type, name(result.name), false});
    }
    return counter;
  }

  /// What rule 3 lets an `in dd` definition use.
  [[nodiscard]] Pool for_demand(Pool pool) const {
    std::erase_if(
        pool, [&](const Item& item) { return !full() && !item.parameters.empty() && !item.in_dd; });
    return pool;
  }

  /// A definition beyond LX3. In a hybrid program it needs nothing later than the present.
  void add_history(Block& block, Pool& pool, const Term& counter) {
    const Pool usable = for_demand(pool);
    const Variable variable{any_type(), fresh(), !full()};
    if (chance(3)) return add_filter(block, pool, variable);
    const Term self = name(variable.name);
    Term value = expression(usable, variable.type, 2);
    Term condition = expression(usable, "bool", 2);
    const std::uint64_t form = random_.below(full() ? 5 : 2);
    if (form == 0) value = {"upon", {condition, value}};
    if (form == 1)
      value = {"fby", {expression(usable, variable.type, 1), {"if", {condition, self, value}}}};
    if (form == 2)
      value = {"wvr",
               {{"or", {condition, {"eq", {{"mod", {counter, integer(3)}}, integer(1)}}}}, value}};
    if (form == 3)
      value = {"if", {{"or", {condition, {">", {counter, integer(5)}}}}, value, {"next", {self}}}};
    if (form == 4) value = {"next", {value}};
    define(block, variable, value);
    pool.push_back({variable.type, self, true});
    if (chance(2)) pool.push_back({variable.type, {"first", {self}}, false});
    if (form == 1) pool.push_back({variable.type, {"next", {self}}, true});
  }

  /// A clause over a whole history: by its own earlier values, or by recursion.
  void add_filter(Block& outer, Pool& pool, const Variable& subject) {
    Block block;
    block.name = subject.name;
    block.frozen.emplace();
    block.parameters = {{subject.type, fresh()}, {"bool", fresh()}};
    const Term history = name(block.parameters[0].name);
    const Term keep = name(block.parameters[1].name);
    Term later{"if", {keep, name("result"), {"next", {history}}}};
    if (chance(2)) {
      block.inherited = {block.name};
      later.parts[1] = {"call", {{"next", {history}}, {"not", {keep}}}, block.name};
    }
    define(block, {subject.type, "result"}, {"fby", {history, later}});
    outer.locals.push_back(subject);
    outer.clauses.push_back(block);
    pool.push_back({subject.type,
                    {"call", {}, block.name},
                    true,
                    block.parameters,
                    false,
                    subject.in_dd,
                    true});
  }

  /// In the full language, any of its names but a subject may be left unfrozen.
  void thaw(Block& block, const Pool& pool) {
    std::vector<std::string>& frozen = block.frozen.emplace();
    for (const Item& item : pool) {
      if (item.term.op == "name" && chance(2)) frozen.push_back(item.term.name);
    }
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
    subject.in_dd = dialect_ == Dialect::hybrid && !within_dd_ && chance(3);
    subject.varies = subject.in_dd;
    const bool was_within = std::exchange(within_dd_, within_dd_ || subject.in_dd);
    Pool pool;
    for (const Item& item : subject.in_dd ? for_demand(outer_pool) : outer_pool) {
      if (item.term.name.empty() || (item.open && !full()) || !chance(3)) continue;
      block.inherited.push_back(item.term.name);
      subject.varies = subject.varies || item.varies;
      pool.emplace_back(item).varies = item.in_dd && !item.parameters.empty();
    }
    if (subject.recursive) block.parameters.push_back({"int", fresh()});
    for (std::uint64_t n = random_.below(3); n > 0; --n)
      block.parameters.push_back({any_type(), fresh()});
    for (const Variable& parameter : block.parameters)
      pool.push_back({parameter.type, name(parameter.name)});
    subject.parameters = block.parameters;
    if (full() && chance(2)) thaw(block, pool);

    const Term counter = definitions(block, pool, depth);
    Term result = loop(pool, counter, subject.type);
    if (subject.recursive) result.parts[1] = recursion(block, pool, subject, result.parts[1]);
    if (full() && chance(2)) result = Term(result.parts[1]);
    within_dd_ = was_within;
    define(block, {subject.type, "result"}, result);
    outer.locals.push_back({subject.type, block.name, subject.in_dd});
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
    Term guarded{"if", {{">", {fuel, integer(0)}}, name(deeper.name), base}};
    if (subject.type == "char" || subject.type == list_type) return guarded;
    return {subject.type == "bool" ? "ne" : "+", {guarded, chance(2) ? guarded : base}};
  }

  base::Random random_;
  Dialect dialect_;
  bool within_dd_ = false;
  int names_ = 0;
};

}  // namespace

Model generate(std::uint64_t seed, Dialect dialect) { return Generator(seed, dialect).program(); }

}  // namespace tyne::tests::lx
