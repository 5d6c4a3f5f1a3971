#include "compilers/combinators/terms.h"

#include <set>

#include <fmt/format.h>

#include <algorithm>

namespace tyne::compilers::combinators {
namespace {

using isa::Opcode;

const base::ChoiceKey combinators_key{
    "compile.sasl.combinators",
    {"auto", "turner", "bc", "ski", "super"},
    "`ski` is S, K and I; `bc` adds B and C; `turner` adds S', B' and C'; `super` is "
    "supercombinators. `auto` is `super` for Curry and F-lite, and otherwise `turner`."};
const base::NumberKey<> speculation_key{
    "compile.sasl.speculation",
    0,
    {0, isa::most_budget},
    "firings",
    "What a demand for a lazy argument or field may spend before it is needed; 0 is none."};

constexpr std::uint32_t max_height = 12'000;
constexpr std::size_t max_terms = 8'000'000;

}  // namespace

Strength strength_of(const base::Settings& settings) {
  const std::string name = settings[combinators_key];
  if (name == "ski") return Strength::ski;
  if (name == "super") return Strength::super;
  return name == "bc" ? Strength::bc : Strength::turner;
}

base::Settings with_usual_strength(base::Settings settings, bool super) {
  if (settings[combinators_key] == "auto")
    settings.set(combinators_key.info(), std::string(super ? "super" : "turner"));
  return settings;
}

void set_budget(isa::Listing& listing, const base::Settings& settings, std::string_view obstacle) {
  if (obstacle.empty()) {
    listing.directives.budget = settings[speculation_key];
  } else if (settings[speculation_key] > 0) {
    listing.warnings.push_back(
        {nullptr, {}, fmt::format("compile.sasl.speculation has no effect on {}", obstacle)});
  }
}

TermId Terms::add(Term term) {
  if (term.height > max_height || terms_.size() == max_terms) {
    throw base::Error(
        source_, term.position,
        fmt::format(
            "the combinator graph {}; split it up{}",
            term.height > max_height ? "of this definition is too deep"
                                     : "is too large by the time that this definition is added",
            strength_ >= Strength::turner ? "" : ", or use compile.sasl.combinators=turner"));
  }
  terms_.push_back(term);
  return static_cast<TermId>(terms_.size() - 1);
}

TermId Terms::call(Opcode opcode, std::initializer_list<TermId> arguments,
                   base::Position position) {
  const std::uint32_t inputs = row(opcode).input_count();
  TermId term = add({opcode, position, Level{}, 1, inputs, inputs == 0});
  for (const TermId argument : arguments) term = apply(term, argument, position);
  return term;
}

TermId Terms::apply(TermId function, TermId argument, base::Position position) {
  const Term& f = (*this)[function];
  const Term& a = (*this)[argument];
  return add({Application{function, argument}, position, std::max(f.level, a.level),
              1 + std::max(f.height, a.height), f.lacks > 0 ? f.lacks - 1 : 0,
              f.lacks <= 1 || f.reducible || a.reducible});
}

bool Terms::is_constant(Level variable, TermId term) const {
  return (*this)[term].level != variable && (shares_ || !(*this)[term].reducible);
}

std::vector<isa::Symbol> Terms::lost_locals(const std::string& reason) const {
  std::set<std::string_view> seen;
  std::vector<isa::Symbol> all;
  for (const auto& [use, local] : locals) {
    if (seen.insert(local.name).second)
      all.push_back({.name = local.name, .position = local.position, .reason = reason});
  }
  return all;
}

TermId Terms::abstract(Level variable, TermId term) {
  const Term& whole = (*this)[term];
  if (keeps_variables())
    return add({Abstraction{variable, term}, whole.position, Level{}, whole.height + 1});
  const auto* application = std::get_if<Application>(&whole.form);
  if (is_constant(variable, term)) return call(Opcode::k, {term}, whole.position);
  if (application == nullptr) return call(Opcode::i, {}, whole.position);
  const Term& argument = (*this)[application->argument];
  if (is_constant(variable, application->function) && argument.level == variable &&
      std::holds_alternative<Level>(argument.form) &&
      (eta_ == Eta::always || (*this)[application->function].lacks > 0)) {
    return application->function;
  }
  return combine(variable, *application, whole.position);
}

TermId Terms::recursion(Recursion recursion, base::Position position) {
  std::uint32_t height = (*this)[recursion.body].height;
  for (const TermId value : recursion.values) height = std::max(height, (*this)[value].height);
  return add({&recursions_.emplace_back(std::move(recursion)), position, Level{}, height + 1});
}

TermId Terms::selection(Selection selection, base::Position position) {
  std::uint32_t height =
      std::max((*this)[selection.subject].height, (*this)[selection.otherwise].height);
  for (const Selection::Arm& arm : selection.arms)
    height = std::max(height, (*this)[arm.body].height);
  return add({&selections_.emplace_back(std::move(selection)), position, Level{}, height + 1});
}

// What is built afresh at each call waits, until it is needed, as a function applied to the
// variable. Were that the variable's value, it would stay alive for as long.
unsigned Terms::blind_if_unused(Level variable, TermId term, unsigned number) const {
  return !shares_ && (*this)[term].level != variable ? 1U << number : 0;
}

TermId Terms::combinator(Opcode opcode, unsigned blind, std::initializer_list<TermId> arguments,
                         base::Position position) {
  TermId term = call(opcode, {}, position);
  terms_.back().blind = static_cast<std::uint8_t>(blind & applied_slots(opcode));
  for (const TermId argument : arguments) term = apply(term, argument, position);
  return term;
}

TermId Terms::combine(Level variable, const Application& application, base::Position position) {
  const auto [function, argument] = application;
  const bool fixed_function = strength_ != Strength::ski && is_constant(variable, function);
  const bool fixed_argument =
      strength_ != Strength::ski && !fixed_function && is_constant(variable, argument);
  const TermId right = fixed_argument ? argument : abstract(variable, argument);

  // The primed combinators step over a constant `k` in `k f g`.
  const auto* inner = std::get_if<Application>(&(*this)[function].form);
  if (strength_ == Strength::turner && inner != nullptr && is_constant(variable, inner->function)) {
    // With `f` constant too, B' only saves the cell of `k f`, and loses its sharing; so it is kept
    // for an operator that has no work to share.
    if (fixed_function && !(*this)[function].reducible && (*this)[function].level != Level{}) {
      return combinator(Opcode::b1, blind_if_unused(variable, argument, 3),
                        {inner->function, inner->argument, right}, position);
    }
    if (!fixed_function && std::holds_alternative<Application>((*this)[inner->argument].form)) {
      const TermId left = abstract(variable, inner->argument);
      return combinator(
          fixed_argument ? Opcode::c1 : Opcode::s1,
          blind_if_unused(variable, inner->argument, 2) | blind_if_unused(variable, argument, 3),
          {inner->function, left, right}, position);
    }
  }
  // The function's side is evaluated at once, and so holds nothing for long.
  const unsigned blind = blind_if_unused(variable, argument, 2);
  if (fixed_function) return combinator(Opcode::b, blind, {function, right}, position);
  return combinator(fixed_argument ? Opcode::c : Opcode::s, blind,
                    {abstract(variable, function), right}, position);
}

}  // namespace tyne::compilers::combinators
