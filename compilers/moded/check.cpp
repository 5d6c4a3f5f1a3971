#include "compilers/moded/check.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "compilers/prolog/control.h"

namespace tyne::compilers::moded {
namespace {

using prolog::Bound;
using prolog::TermId;

/// Follows the goals that cannot run, from the question down to the cause.
class Inquest {
 public:
  explicit Inquest(prolog::Modes& modes) : modes_(modes), forest_(modes.forest()) {}

  /// Returns if there is no fault to find.
  void examine(TermId body, Bound& bound) {
    const prolog::Modes::Order order = modes_.order(body, bound);
    if (order.complete) return;
    const TermId goal = order.goals.back();
    const prolog::Callee callee = modes_.callee(goal);
    if (prolog::is_choice(forest_, goal)) {
      for (const prolog::Alternative& arm : arms_of(forest_, goal, prolog::Cuts::own)) {
        Bound inside = bound;
        if (arm.condition) examine(*arm.condition, inside);
        examine(arm.body, inside);
      }
    } else if (callee.predicate == nullptr &&
               (forest_.is(goal, "\\+", 1) || forest_.is(goal, "call", 1))) {
      Bound inside = bound;
      examine(forest_.argument(goal, 0), inside);
    }
    const prolog::Mode mode = modes_.mode_of(goal, bound);
    const TermId lacking = forest_.is(goal, "is", 2) ? forest_.argument(goal, 1) : goal;
    const std::string call = fmt::format("{} in the mode {}", to_string(callee.indicator), mode);
    const bool own = modes_.relations().is_users(callee.indicator, forest_[goal].place.file);
    if (own && seen_.emplace(callee.predicate, mode).second) {
      calls_.push_back(forest_.remark(forest_[goal].place, "this calls " + call));
      for (const prolog::Rule* rule : modes_.rules_for(*callee.predicate, mode)) {
        Bound inside = modes_.on_entry(*rule, mode);
        examine(rule->body, inside);
        require_value(rule->head, inside, "this clause of " + call);
      }
      calls_.pop_back();
    }
    if (own && !calls_.empty()) return;  // the cause is in a clause that is still to be examined
    refuse(goal, fmt::format("{} cannot run: no goal that may come before it gives {} a value",
                             call, unbound_in(lacking, bound)));
  }

  void require_value(TermId term, const Bound& bound, const std::string& what) {
    if (!bound.has(forest_, term))
      refuse(term, fmt::format("{} gives {} no value", what, unbound_in(term, bound)));
  }

 private:
  /// The name of its first variable that is not ground.
  [[nodiscard]] std::string unbound_in(TermId term, const Bound& bound) const {
    for (const TermId each : forest_.variables({term})) {
      if (bound.ground.contains(each)) continue;
      const base::Remark place = forest_.remark(forest_[each].place, "");
      const std::string_view text =
          std::string_view(place.source->text()).substr(base::raw(place.position));
      const auto in_name = [](unsigned char c) {
        return c >= 0x80 || c == '_' || std::isalnum(c) != 0;
      };
      const std::string name(text.begin(), std::ranges::find_if_not(text, in_name));
      if (!name.empty() && std::islower(static_cast<unsigned char>(name[0])) == 0)
        return base::quoted(name);
    }
    return "one of its variables";
  }

  [[noreturn]] void refuse(TermId term, const std::string& why) const {
    constexpr std::size_t most_notes = 5;
    std::vector<base::Remark> notes(calls_.rbegin(), calls_.rend());
    notes.resize(std::min(notes.size(), most_notes));
    throw base::Error(base::Diagnostic{
        forest_.remark(forest_[term].place,
                       "combinators need a program that is well moded, but " + why),
        notes});
  }

  prolog::Modes& modes_;
  prolog::Forest& forest_;
  std::set<std::pair<const prolog::Predicate*, prolog::Mode>> seen_;
  std::vector<base::Remark> calls_;
};

}  // namespace

void require_well_moded(prolog::Modes& modes, TermId question, const prolog::Terms& shown) {
  Inquest inquest(modes);
  Bound bound;
  inquest.examine(question, bound);
  for (const TermId each : shown) inquest.require_value(each, bound, "the question");
}

}  // namespace tyne::compilers::moded
