#include "compilers/prolog/modes/ordering.h"

#include <fmt/format.h>

#include "compilers/prolog/builtins.h"
#include "compilers/prolog/control.h"
#include "compilers/prolog/modes/joining.h"

namespace tyne::compilers::prolog {
namespace {

/// Of one predicate. Any further call gets the version that knows nothing.
constexpr std::size_t most_versions = 16;
/// A longer conjunction is left as it is.
constexpr std::size_t most_goals = 200;
constexpr unsigned most_tried_twice = 6;

class Orderer {
 public:
  Orderer(Database& database, bool in_parallel)
      : database_(database),
        forest_(database.forest),
        modes_(database),
        in_parallel_(in_parallel) {}

  void run() {
    // The question is planned again until what its calls leave ground has settled.
    do {
      settle();
      plan_question();
    } while (!pending_.empty());
    writing_ = true;
    Predicates made;
    for (const auto& [key, version] : versions_) {
      if (version.name.empty()) continue;
      Predicate& predicate =
          made[{version.name, key.second.size()}] = {{}, false, false, true, version.label};
      for (const Rule& rule : key.first->rules) {
        Instances instances = on_entry(rule, key.second);
        predicate.rules.push_back(
            {rule.head, rule.flaw ? rule.body : plan(rule.body, instances), rule.flaw});
      }
    }
    database_.question.term = plan_question();
    database_.program.merge(made);
  }

 private:
  using Key = std::pair<const Predicate*, Mode>;
  struct Version {
    /// Empty for one of the library, which is only analysed.
    std::string name;
    std::string label;
    /// For each argument, whether it is ground after any answer. All are, until that is disproved.
    std::vector<bool> grounds;
    std::set<Key> callers{};
  };

  TermId plan_question() {
    Instances nothing;
    in_question_ = true;
    const TermId planned = plan(database_.question.term, nothing);
    in_question_ = false;
    return planned;
  }

  void settle() {
    for (; !pending_.empty(); pending_.pop_front()) {
      const Key key = pending_.front();
      current_ = &key;
      Version& version = versions_.at(key);
      std::vector<bool> grounds = version.grounds;
      for (const Rule& rule : key.first->rules) {
        Instances instances = on_entry(rule, key.second);
        plan(rule.body, instances);
        for (std::size_t i = 0; i < grounds.size(); ++i)
          grounds[i] = grounds[i] && instances.bound.has(forest_, forest_.argument(rule.head, i));
      }
      if (std::exchange(version.grounds, grounds) != grounds)
        pending_.insert(pending_.end(), version.callers.begin(), version.callers.end());
      current_ = nullptr;
    }
  }

  [[nodiscard]] Instances on_entry(const Rule& rule, const Mode& pattern) const {
    Instances instances{modes_.on_entry(rule, pattern)};
    for (std::size_t i = 0; i < pattern.size(); ++i) {
      const TermId argument = forest_.argument(rule.head, i);
      if (pattern[i] == '?') instances.touch(forest_, argument);
      for (const TermId each : forest_.variables({argument})) instances.outer.insert(each);
    }
    return instances;
  }

  /// Null while writing, if there is none for the pattern.
  Version* version_of(const Callee& callee, Mode pattern, bool is_users) {
    if (!versions_.contains({callee.predicate, pattern}) &&
        counts_[callee.predicate] >= most_versions)
      pattern.assign(pattern.size(), '?');
    const Key key{callee.predicate, pattern};
    if (!versions_.contains(key)) {
      if (writing_) return nullptr;
      ++counts_[callee.predicate];
      versions_[key] = {is_users ? fmt::format("${} {}", callee.indicator.name, pattern) : "",
                        to_string(callee.indicator), std::vector<bool>(pattern.size(), true)};
      pending_.push_back(key);
    }
    if (current_ != nullptr) versions_.at(key).callers.insert(*current_);
    return &versions_.at(key);
  }

  /// Whether the goal cannot do without a variable that is sure to be unbound. Arithmetic would
  /// fault. A relation, if `relations_too`, would leave an argument without a value.
  bool must_wait(TermId goal, const Instances& instances, bool relations_too) {
    const Callee callee = modes_.callee(goal);
    const auto primitive = primitives().find(callee.indicator);
    const bool computes =
        forest_.is(goal, "is", 2) ||
        (primitive != primitives().end() && primitive->second.opcode >= isa::Opcode::relate_add &&
         primitive->second.opcode <= isa::Opcode::test_ne);
    if (callee.predicate != nullptr ? !relations_too || modes_.conduct(goal) != Conduct::pure
                                    : !computes)
      return false;
    Bound best = instances.at_best();
    return !modes_.accept(goal, best);
  }

  /// Whether the goal is arithmetic on a variable that nothing before it in the clause mentions. It
  /// faults whatever the mode, and `parallel` keeps that fault of sequential Prolog.
  bool keeps_its_fault(TermId goal, const Terms& waiting, const Instances& instances) {
    if (!in_parallel_ || in_question_ || modes_.callee(goal).predicate != nullptr) return false;
    Bound mentioned = instances.at_best();
    mentioned.add(forest_, waiting);
    mentioned.ground.insert(instances.outer.begin(), instances.outer.end());
    return !modes_.accept(goal, mentioned);
  }

  /// Whether `goal` must stay behind those that wait.
  bool is_held(TermId goal, const Terms& waiting, const Instances& instances) {
    if (waiting.empty() || modes_.conduct(goal) == Conduct::pure) return false;
    const auto is_relation = [&](TermId each) { return modes_.callee(each).predicate != nullptr; };
    if (is_relation(goal) && std::ranges::none_of(waiting, is_relation)) return false;
    const Terms theirs = forest_.variables(waiting);
    return std::ranges::any_of(forest_.variables({goal}), [&](TermId each) {
      return !instances.bound.ground.contains(each) && std::ranges::count(theirs, each) > 0;
    });
  }

  /// Nothing if, with `relations_too`, some goal would wait for ever.
  std::optional<std::vector<Placed>> schedule(const Terms& goals, Instances& instances,
                                              bool relations_too) {
    std::vector<Placed> placed;
    Terms waiting;
    const auto place = [&](TermId goal) {
      Instances before = in_parallel_ && writing_ ? instances : Instances{};
      placed.push_back({goal, step(goal, instances), std::move(before)});
    };
    const auto give_up = [&] { std::ranges::for_each(std::exchange(waiting, {}), place); };
    for (const TermId goal : goals) {
      if (!waiting.empty() && modes_.is_barrier(goal)) {
        if (relations_too) return std::nullopt;
        give_up();
      }
      waiting.push_back(goal);
      for (auto next = waiting.begin(); next != waiting.end();) {
        const Terms earlier(waiting.begin(), next);
        if ((must_wait(*next, instances, relations_too) &&
             !keeps_its_fault(*next, earlier, instances)) ||
            is_held(*next, earlier, instances)) {
          ++next;
          continue;
        }
        place(*next);
        waiting.erase(next);
        next = waiting.begin();
      }
    }
    if (relations_too && !waiting.empty()) return std::nullopt;
    give_up();
    return placed;
  }

  TermId plan(TermId body, Instances& instances) {
    const Terms& goals = modes_.goals_of(body);
    if (goals.size() > most_goals) {
      instances.touch(forest_, body);
      return body;
    }
    const Instances before = instances;
    // Each level may be tried twice, so only the outer few are.
    std::optional<std::vector<Placed>> placed =
        schedule(goals, instances, ++depth_ <= most_tried_twice);
    if (!placed) {
      instances = before;
      placed = schedule(goals, instances, false);
    }
    --depth_;
    if (!writing_ || !placed) return body;
    if (in_parallel_) return conjunction(forest_, join_independent(modes_, *placed));
    Terms all;
    for (const Placed& each : *placed) all.push_back(each.rewritten);
    return conjunction(forest_, all);
  }

  /// Gives the goal as it is to be compiled.
  TermId step(TermId goal, Instances& instances) {
    const Callee callee = modes_.callee(goal);
    if (callee.predicate != nullptr) return call(goal, callee, instances);
    if (is_choice(forest_, goal)) return choice(goal, instances);
    const std::string& name = callee.indicator.name;
    const bool aside = name == "\\+" || name == "findall";
    if (rewritten().contains(callee.indicator) && (aside || name == "call")) {
      Terms parts = forest_[goal].arguments;
      Instances inside = instances;
      TermId& inner = parts[name == "findall" ? 1 : 0];
      inner = plan(inner, aside ? inside : instances);
      if (name == "findall") instances.touch(forest_, parts[2]);
      if (name == "findall" && inside.bound.has(forest_, parts[0]))
        instances.bound.add(forest_, {parts[2]});
      return remade(goal, name, std::move(parts));
    }
    const bool sure =
        forest_.is(goal, "is", 2) || (primitives().contains(callee.indicator) && name != "var");
    if (sure && !modes_.accept(goal, instances.bound) &&
        (name == "is" || must_be_numbers(callee.indicator)))
      instances.bound.add(forest_, {goal});
    if (name != "var" && name != "nonvar") instances.touch(forest_, goal);
    return goal;
  }

  static bool must_be_numbers(const Indicator& indicator) {
    const isa::Opcode opcode = primitives().at(indicator).opcode;
    return (opcode >= isa::Opcode::relate_add && opcode <= isa::Opcode::test_ne) ||
           indicator.name == "integer" || indicator.name == "number";
  }

  TermId remade(TermId term, std::string_view name, Terms parts) {
    return writing_ ? forest_.make(name, std::move(parts), forest_[term].place) : term;
  }

  TermId call(TermId goal, const Callee& callee, Instances& instances) {
    const bool is_users = modes_.relations().is_users(callee.indicator, forest_[goal].place.file) &&
                          !callee.predicate->tabled;
    const Version* version = version_of(callee, instances.pattern_of(forest_, goal), is_users);
    const Terms& arguments = forest_[goal].arguments;
    instances.touch(forest_, goal);
    if (version == nullptr) return goal;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      if (version->grounds[i]) instances.bound.add(forest_, {arguments[i]});
    }
    return version->name.empty() ? goal : remade(goal, version->name, arguments);
  }

  TermId choice(TermId goal, Instances& instances) {
    Instances all = instances;
    all.bound.dead = true;
    Terms arms;
    for (const Alternative& arm : arms_of(forest_, goal, Cuts::own)) {
      Instances inside = instances;
      const TermId condition = arm.condition ? plan(*arm.condition, inside) : TermId{};
      TermId body = plan(arm.body, inside);
      // An arm that has become a lone if-then must not be read as this choice's own.
      if (writing_ && is_choice(forest_, body))
        body = conjunction(forest_, {body, conjunction(forest_, {})});
      arms.push_back(arm.condition ? remade(goal, "->", {condition, body}) : body);
      all.bound.meet(inside.bound);
      all.touched.merge(inside.touched);
      all.touched.merge(inside.bound.ground);
    }
    instances = std::move(all);
    TermId made = arms.back();
    for (std::size_t i = arms.size() - 1; i-- > 0;) made = remade(goal, ";", {arms[i], made});
    return made;
  }

  Database& database_;
  Forest& forest_;
  Modes modes_;
  bool in_parallel_;
  bool writing_ = false;
  bool in_question_ = false;
  unsigned depth_ = 0;
  std::map<Key, Version> versions_;
  std::map<const Predicate*, std::size_t> counts_;
  std::deque<Key> pending_;
  const Key* current_ = nullptr;
};

}  // namespace

void order_goals(Database& database, bool in_parallel) { Orderer(database, in_parallel).run(); }

}  // namespace tyne::compilers::prolog
