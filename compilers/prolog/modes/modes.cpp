#include "compilers/prolog/modes/modes.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "compilers/prolog/builtins.h"
#include "compilers/prolog/control.h"

namespace tyne::compilers::prolog {
namespace {

using isa::Opcode;

constexpr std::size_t most_listed_arguments = 12;

/// Those in which it gives every argument a value; `+` for each if there are none here.
std::string_view modes_of(Opcode opcode) {
  switch (opcode) {
    case Opcode::unify:
    case Opcode::univ:
    case Opcode::codes: return "+- -+ +--";
    case Opcode::copy: return "+-";
    case Opcode::functor: return "+--";
    case Opcode::arg: return "-+-";
    case Opcode::compare: return "-++";
    case Opcode::relate_add: return "++- +-+ -++";
    default: return "";
  }
}

bool covers(std::string_view given, std::string_view needed) {
  return given.size() == needed.size() &&
         std::ranges::equal(given, needed,
                            [](char has, char needs) { return has == '+' || needs == '-'; });
}

Conduct conduct_of(Opcode opcode) {
  using enum Opcode;
  if (opcode == write || opcode == stop || (opcode >= trap && opcode <= reply))
    return Conduct::effect;
  const bool tests = opcode == differ || opcode == type || opcode == order || opcode == compare ||
                     opcode == copy || (opcode >= guard && opcode <= leave);
  return tests ? Conduct::impure : Conduct::pure;
}

std::string accepted_text(Modes& modes, const Predicate& predicate, std::size_t arity) {
  if (arity > most_listed_arguments)
    return fmt::format(" not listed, for more than {} arguments", most_listed_arguments);
  std::string found;
  for (std::uint32_t outputs = 0; outputs >> arity == 0; ++outputs) {
    Mode mode;
    for (std::size_t i = 0; i < arity; ++i) mode += (outputs >> i & 1U) != 0 ? '-' : '+';
    if (modes.accepts(predicate, mode)) found += " " + (mode.empty() ? "()" : mode);
  }
  return found.empty() ? " none" : found;
}

}  // namespace

bool Bound::has(const Forest& forest, TermId term) const {
  return dead || std::ranges::all_of(forest.variables({term}),
                                     [&](TermId each) { return ground.contains(each); });
}

void Bound::add(const Forest& forest, const Terms& terms) {
  for (const TermId each : forest.variables(terms)) ground.insert(each);
}

void Bound::meet(const Bound& other) {
  if (dead) {
    *this = other;
  } else if (!other.dead) {
    std::erase_if(ground, [&](TermId each) { return !other.ground.contains(each); });
  }
}

Callee Modes::callee(TermId goal) const {
  Indicator indicator = indicator_of(forest_, goal);
  const Predicate* predicate =
      forest_[goal].is_callable() ? relations_.find(indicator, forest_[goal].place.file) : nullptr;
  return {predicate, std::move(indicator)};
}

const Terms& Modes::goals_of(TermId body) {
  if (const auto known = goals_.find(body); known != goals_.end()) return known->second;
  try {
    return goals_[body] = conjuncts(forest_, relations_, body);
  } catch (const base::Error&) {  // it is reported if the clause is compiled
    return goals_[body] = {forest_.make("$call", {body}, forest_[body].place)};
  }
}

Mode Modes::mode_of(TermId goal, const Bound& bound) const {
  Mode mode;
  for (const TermId each : forest_[goal].arguments) mode += bound.has(forest_, each) ? '+' : '-';
  return mode;
}

Bound Modes::on_entry(const Rule& rule, const Mode& mode) const {
  Bound bound;
  for (std::size_t i = 0; i < mode.size(); ++i) {
    if (mode[i] == '+') bound.add(forest_, {forest_.argument(rule.head, i)});
  }
  return bound;
}

std::vector<const Rule*> Modes::rules_for(const Predicate& predicate, const Mode& mode) {
  std::vector<const Rule*> rules;
  for (const Rule& rule : predicate.rules) {
    rules.push_back(&rule);
    const Terms& head = forest_[rule.head].arguments;
    const Terms& goals = goals_of(rule.body);
    if (goals.size() < 2 || !forest_.is(goals[0], "var", 1) || !forest_.is(goals[1], "!", 0))
      continue;
    const bool any_call = forest_.variables(head) == head &&
                          Variables(head.begin(), head.end()).size() == head.size();
    if (any_call && !on_entry(rule, mode).has(forest_, goals[0])) break;
  }
  return rules;
}

bool Modes::accepts(const Predicate& predicate, const Mode& mode) {
  const auto [entry, is_new] = accepted_.try_emplace({&predicate, mode}, true);
  if (is_new) pending_.push_back(entry->first);
  if (current_ != nullptr) {
    dependants_[entry->first].insert(*current_);
    return entry->second;
  }
  for (; !pending_.empty(); pending_.pop_front()) {
    const Version version = pending_.front();
    current_ = &version;
    if (accepted_.at(version) && !holds(version)) {
      accepted_[version] = false;
      const std::set<Version>& affected = dependants_[version];
      pending_.insert(pending_.end(), affected.begin(), affected.end());
    }
    current_ = nullptr;
  }
  return entry->second;
}

bool Modes::holds(const Version& version) {
  return std::ranges::all_of(rules_for(*version.first, version.second), [&](const Rule* rule) {
    Bound bound = on_entry(*rule, version.second);
    return order(rule->body, bound).complete && bound.has(forest_, rule->head);
  });
}

Modes::Order Modes::order(TermId body, Bound& bound) {
  const Terms& goals = goals_of(body);
  Order made;
  Terms waiting;
  for (const TermId goal : goals) {
    if (!waiting.empty() && is_barrier(goal)) break;
    waiting.push_back(goal);
    for (std::size_t i = waiting.size() - 1; i < waiting.size();) {
      if (!accept(waiting[i], bound)) {
        ++i;
        continue;
      }
      made.goals.push_back(waiting[i]);
      waiting.erase(waiting.begin() + static_cast<std::ptrdiff_t>(std::exchange(i, 0)));
    }
    if (!waiting.empty() && is_barrier(waiting.back())) break;
  }
  made.complete = waiting.empty();
  if (!made.complete) made.goals.push_back(waiting[0]);
  return made;
}

bool Modes::accept(TermId goal, Bound& bound) {
  if (bound.dead || forest_.is(goal, "!", 0)) return true;
  const Callee called = callee(goal);
  if (called.predicate == nullptr) {
    if (primitives().contains(called.indicator)) return accept_primitive(goal, bound);
    if (is_choice(forest_, goal) || rewritten().contains(called.indicator))
      return accept_control(goal, bound);
  }
  if (called.predicate != nullptr ? !accepts(*called.predicate, mode_of(goal, bound))
                                  : !bound.has(forest_, goal))
    return false;
  bound.add(forest_, {goal});
  return true;
}

bool Modes::accept_control(TermId goal, Bound& bound) {
  const Terms& parts = forest_[goal].arguments;
  const std::string_view name = forest_.name(goal);
  if (name == "is" || name == "nl") {
    if (name == "is" && !bound.has(forest_, parts[1])) return false;
    bound.add(forest_, parts);
    return true;
  }
  Bound inside = bound;
  if (name == "\\+") return order(parts[0], inside).complete;
  if (name == "findall") {
    if (!order(parts[1], inside).complete || !inside.has(forest_, parts[0])) return false;
    bound.add(forest_, {parts[2]});
    return true;
  }
  std::vector<Alternative> arms{{{}, std::nullopt, parts[0], Cuts::own, {}}};
  if (name == "catch") arms.push_back({{}, std::nullopt, parts[2], Cuts::own, {}});
  if (is_choice(forest_, goal)) arms = arms_of(forest_, goal, Cuts::own);
  Bound all{{}, true};
  for (const Alternative& arm : arms) {
    inside = bound;
    if ((arm.condition && !order(*arm.condition, inside).complete) ||
        !order(arm.body, inside).complete)
      return false;
    all.meet(inside);
  }
  bound = std::move(all);
  return true;
}

bool Modes::accept_primitive(TermId goal, Bound& bound) const {
  const Opcode opcode = primitives().at(indicator_of(forest_, goal)).opcode;
  const Mode mode = mode_of(goal, bound);
  const bool known = mode.find('-') == Mode::npos;
  if (forest_.is(goal, "var", 1) || opcode == Opcode::fail || opcode == Opcode::error ||
      opcode == Opcode::raise || opcode == Opcode::stop) {
    bound.dead = known || opcode != Opcode::type;
    return true;
  }
  const auto fits = [&](std::string_view needed) { return covers(mode, needed); };
  if (!known && std::ranges::none_of(base::split(modes_of(opcode), ' '), fits)) return false;
  bound.add(forest_, {goal});
  return true;
}

Conduct Modes::own_conduct(TermId body, std::vector<const Predicate*>& calls) {
  Conduct worst = Conduct::pure;
  const auto note = [&](Conduct each) { worst = std::max(worst, each); };
  for (const TermId goal : goals_of(body)) {
    const Callee called = callee(goal);
    const std::string& name = called.indicator.name;
    if (called.predicate != nullptr) {
      calls.push_back(called.predicate);
    } else if (primitives().contains(called.indicator)) {
      note(conduct_of(primitives().at(called.indicator).opcode));
    } else if (is_choice(forest_, goal)) {
      for (const Alternative& arm : arms_of(forest_, goal, Cuts::own)) {
        if (arm.condition) note(std::max(Conduct::impure, own_conduct(*arm.condition, calls)));
        note(own_conduct(arm.body, calls));
      }
    } else if (rewritten().contains(called.indicator) &&
               (name == "\\+" || name == "call" || name == "findall")) {
      note(std::max(Conduct::impure,
                    own_conduct(forest_.argument(goal, name == "findall" ? 1 : 0), calls)));
    } else if (!forest_.is(goal, "is", 2)) {
      note(forest_.is(goal, "!", 0) ? Conduct::impure : Conduct::effect);
    }
  }
  return worst;
}

Conduct Modes::conduct(TermId goal) {
  std::vector<const Predicate*> own;
  Conduct worst = own_conduct(goal, own);
  // A predicate that is met for the first time passes its conduct on to all that call it.
  std::map<const Predicate*, std::vector<const Predicate*>> callers;
  std::vector<const Predicate*> changed = own;
  for (std::vector<const Predicate*> pending = own; !pending.empty();) {
    const Predicate* predicate = pending.back();
    pending.pop_back();
    const auto [entry, is_new] = conducts_.emplace(predicate, Conduct::pure);
    if (!is_new) continue;
    std::vector<const Predicate*> calls;
    for (const Rule& rule : predicate->rules)
      entry->second = std::max(entry->second, own_conduct(rule.body, calls));
    for (const Predicate* each : calls) callers[each].push_back(predicate);
    pending.insert(pending.end(), calls.begin(), calls.end());
    changed.insert(changed.end(), calls.begin(), calls.end());
  }
  while (!changed.empty()) {
    const Predicate* predicate = changed.back();
    changed.pop_back();
    for (const Predicate* caller : callers[predicate]) {
      if (conducts_[caller] >= conducts_[predicate]) continue;
      conducts_[caller] = conducts_[predicate];
      changed.push_back(caller);
    }
  }
  for (const Predicate* each : own) worst = std::max(worst, conducts_[each]);
  return worst;
}

bool Modes::is_barrier(TermId goal) {
  return has_cut(forest_, goal) || conduct(goal) == Conduct::effect;
}

std::string modes_text(Database& database) {
  Modes modes(database);
  std::vector<std::pair<std::pair<File, base::Position>, std::string>> lines;
  for (const auto& [indicator, predicate] : database.program) {
    if (predicate.rules.empty()) continue;
    const Place place = database.forest[predicate.rules[0].head].place;
    lines.emplace_back(
        std::pair(place.file, place.position),
        to_string(indicator) + ":" + accepted_text(modes, predicate, indicator.arity) + "\n");
  }
  std::ranges::sort(lines);
  std::string text;
  for (const auto& line : lines) text += line.second;
  return text;
}

}  // namespace tyne::compilers::prolog
