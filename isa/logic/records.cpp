#include "isa/logic/records.h"

#include <algorithm>
#include <set>
#include <unordered_set>

#include "isa/logic/decode.h"

namespace tyne::isa::logic {
namespace {

constexpr Location never{max_location};

using Variables = std::set<std::uint32_t>;

Variables variables_of(const Code& code, std::vector<Word> pending) {
  Variables variables;
  std::unordered_set<std::uint32_t> seen;
  while (!pending.empty()) {
    const Word word = pending.back();
    pending.pop_back();
    const std::uint32_t at = raw(word.address().location());
    if (word.is(Kind::pm)) variables.insert(at);
    if (!word.is(Kind::am) || !seen.insert(at).second) continue;
    const auto structure = code.words.begin() + at;
    pending.insert(pending.end(), structure + 1, structure + 1 + structure->arity());
  }
  return variables;
}

bool is_test(const Clause& clause, const Step& step) {
  if (step.opcode == Opcode::calc) {
    const Word result = step.arguments[0];
    return result.is(Kind::pm) && clause.set_at[raw(result.address().location())] == step.location;
  }
  return (step.opcode >= Opcode::test_lt && step.opcode <= Opcode::test_ne) ||
         step.opcode == Opcode::type || step.opcode == Opcode::order ||
         step.opcode == Opcode::differ;
}

}  // namespace

void map_record(const Code& code, Clause& clause, std::span<Step* const> steps,
                std::uint32_t shown) {
  std::vector<Variables> uses;
  for (const Step* step : steps) {
    Variables& used = uses.emplace_back(variables_of(code, step->arguments));
    for (std::uint32_t i = 0; step->opcode == Opcode::endc && i < shown; ++i)
      used.insert(first_variable + i);
    if (!used.empty() && *used.rbegin() >= clause.set_at.size())
      clause.set_at.resize(*used.rbegin() + 1, never);
    if (is_aside(step->opcode)) continue;
    for (const std::uint32_t v : used)
      clause.set_at[v] = std::min(clause.set_at[v], step->location);
  }

  Variables needed;  // by the instructions after this one, and set before them
  for (std::size_t i = steps.size(); i-- > 0;) {
    Step& step = *steps[i];
    if (step.opcode == Opcode::all) {
      step.results.assign(uses[i + 1].begin(), uses[i + 1].end());
    } else if (step.opcode == Opcode::goal) {
      step.results.assign(needed.begin(), needed.end());
    } else if (step.opcode == Opcode::arg) {
      step.live.assign(needed.begin(), needed.end());
    }
    for (const std::uint32_t v : uses[i]) {
      if (clause.set_at[v] < step.location) {
        needed.insert(v);
      } else if (needed.erase(v) > 0 && step.opcode != Opcode::goal) {
        step.results.push_back(v);
      }
    }
  }

  const auto guard_end = std::find_if(steps.begin() + 1, steps.end(),
                                      [&](const Step* step) { return !is_test(clause, *step); });
  clause.pure_guard = guard_end != steps.end() && (*guard_end)->opcode == Opcode::cut;
}

}  // namespace tyne::isa::logic
