// From rules to cases. Where the first rule that matches applies, rules are tried in order, and a
// run of them that test the same subject shares one case (Wadler 1987). Where all apply, they
// become a definitional tree (Antoy 1992): a subject that every rule tests is narrowed, and
// otherwise the rules are parted by a choice. Either way each right side is translated once.
#include <fmt/format.h>

#include <ranges>

#include "base/text.h"
#include "compilers/curry/lowering.h"

namespace tyne::compilers::curry {
namespace {

constexpr std::size_t most_work = 20'000'000;

}  // namespace

bool Lowering::is_variable(Tree pattern) {
  const auto* name = pattern->as<Name>();
  return name != nullptr && name->qualifier.empty() && !name->is_capital() &&
         constructors_.find(*name, *module_) == nullptr;
}

std::vector<Tree> Lowering::variables_of(Tree pattern) {
  std::vector<Tree> all;
  for (std::vector<Tree> pending{pattern}; !pending.empty();) {
    const Tree part = pending.back();
    pending.pop_back();
    if (const auto* marked = part->as<Marked>()) {
      pending.push_back(marked->pattern);
      if (marked->name != nullptr) pending.push_back(marked->name);
    } else if (is_variable(part)) {
      all.push_back(part);
    } else if (part->as<Wildcard>() == nullptr) {
      const std::vector<Tree> fields = test_of(part).fields;
      pending.insert(pending.end(), fields.rbegin(), fields.rend());
    }
  }
  return all;
}

Lowering::Test Lowering::test_of(Tree pattern) {
  const base::Position at = pattern->position;
  if (const auto* word = pattern->as<isa::Word>())
    return {constructors_.of_literal(literal(*word))};
  if (const auto* refusal = pattern->as<Refusal>()) fail(at, refusal->reason);
  const auto* application = pattern->as<Application>();
  const auto* name = (application != nullptr ? application->function : pattern)->as<Name>();
  if (name == nullptr) fail(at, "this is no pattern");
  Test made{constructors_.find(*name, *module_),
            application != nullptr ? application->arguments : std::vector<Tree>{}};
  const std::string written = base::quoted(name->text);
  if (made.constructor == nullptr && name->is_capital())
    fail(at, fmt::format("the constructor {} is not declared{}", written,
                         base::suggestion(name->text, constructors_.names())));
  if (made.constructor == nullptr)
    fail(at, fmt::format("{} is no constructor, and Tyne has no functional patterns{}", written,
                         logical_ ? "; use '=:=' in a guard" : ""));
  if (const std::size_t fields = made.constructor->fields.size(); fields != made.fields.size())
    fail(at, fmt::format("{} has {}, but this pattern gives it {}", written,
                         base::counted(fields, "field"), made.fields.size()));
  return made;
}

void Lowering::pass_variables(Row& row, const Subjects& subjects) {
  work_ += row.patterns.size() + 1;
  if (work_ > most_work)
    fail(row.rule->left->position,
         "the patterns are too many or too large by the time that these are added");
  for (std::size_t i = 0; i < subjects.size(); ++i) {
    for (Tree& pattern = row.patterns[i]; pattern != nullptr;) {
      const auto* marked = pattern->as<Marked>();
      if (marked != nullptr && marked->name != nullptr) {
        if (!is_variable(marked->name)) fail(pattern->position, "a variable must stand before '@'");
        row.passed.emplace_back(marked->name, subjects[i]);
        pattern = marked->pattern;
        continue;
      }
      if (marked != nullptr || is_variable(pattern)) {
        row.passed.emplace_back(pattern, subjects[i]);
      } else if (pattern->as<Wildcard>() == nullptr) {
        break;
      }
      pattern = nullptr;
    }
  }
}

Lowering::Core Lowering::function_of(std::vector<Row> rows, bool all_apply, const std::string& what,
                                     base::Position at) {
  Subjects subjects;
  ccore::Lambda made;
  while (subjects.size() < rows[0].patterns.size())
    made.parameters.push_back({subjects.emplace_back(fresh("parameter")), at});
  made.body = match(subjects, std::move(rows), all_apply, what, at);
  return subjects.empty() ? made.body : make(std::move(made), at);
}

Lowering::Core Lowering::match(const Subjects& subjects, std::vector<Row> rows, bool all_apply,
                               const std::string& what, base::Position at) {
  if (all_apply) return every_match(subjects, std::move(rows), at);
  const Failure failure = [&] {
    if (logical_) return make(ccore::Operation{isa::Opcode::failed, {nothing(at)}}, at);
    return make(
        ccore::Operation{isa::Opcode::blame,
                         {nothing(at), make(ccore::Literal{"no " + what + " matches"}, at)}},
        at);
  };
  return first_match(subjects, std::move(rows), failure, at);
}

Lowering::Core Lowering::first_match(const Subjects& subjects, std::vector<Row> rows,
                                     const Failure& failure, base::Position at) {
  const Level level(*this, at);
  pass_variables(rows[0], subjects);
  const auto column = static_cast<std::size_t>(
      std::ranges::find_if(rows[0].patterns, std::identity{}) - rows[0].patterns.begin());
  std::size_t run = 1;
  for (; column < subjects.size() && run < rows.size(); ++run) {
    pass_variables(rows[run], subjects);
    if (rows[run].patterns[column] == nullptr) break;
  }
  std::vector<Row> later(std::make_move_iterator(rows.begin() + static_cast<std::ptrdiff_t>(run)),
                         std::make_move_iterator(rows.end()));
  rows.resize(run);

  const std::string next = later.empty() ? "" : fresh("otherwise");
  bool falls_through = false;
  const Failure instead = later.empty() ? failure : Failure([&] {
    falls_through = true;
    return make(ccore::Call{make(ccore::Name{next}, at), {nothing(at)}}, at);
  });
  Core tried = nullptr;
  if (column == subjects.size()) {
    tried = right_side(rows[0], instead);
  } else {
    ccore::Case choice = split(
        subjects, std::move(rows), column,
        [&](const Subjects& inner, std::vector<Row> some) {
          return first_match(inner, std::move(some), instead, at);
        },
        at);
    choice.otherwise = instead();
    tried = make(std::move(choice), at);
  }
  if (later.empty()) return tried;
  const Core rest = first_match(subjects, std::move(later), failure, at);
  if (!falls_through) return tried;
  return make(ccore::Let{{{{next, at}, make(ccore::Lambda{{{"_", at}}, rest}, at)}}, tried}, at);
}

Lowering::Core Lowering::every_match(const Subjects& subjects, std::vector<Row> rows,
                                     base::Position at) {
  const Level level(*this, at);
  for (Row& row : rows) pass_variables(row, subjects);
  // Of the subjects that the first rule tests, the leftmost of those that most rules test.
  std::optional<std::size_t> column;
  std::ptrdiff_t most = 0;
  for (std::size_t i = 0; i < subjects.size(); ++i) {
    const std::ptrdiff_t testing =
        std::ranges::count_if(rows, [&](const Row& row) { return row.patterns[i] != nullptr; });
    if (rows[0].patterns[i] != nullptr && testing > most)
      std::tie(column, most) = std::pair(i, testing);
  }
  std::vector<Row> together;
  std::vector<Row> others;
  for (Row& row : rows)
    (together.empty() || (column && row.patterns[*column] != nullptr) ? together : others)
        .push_back(std::move(row));

  Core first = nullptr;
  if (column) {
    ccore::Case choice = split(
        subjects, std::move(together), *column,
        [&](const Subjects& inner, std::vector<Row> some) {
          return every_match(inner, std::move(some), at);
        },
        at);
    choice.flexible = true;
    first = make(std::move(choice), at);
  } else {
    first = right_side(together[0], {});
  }
  if (others.empty()) return first;
  const Core second = every_match(subjects, std::move(others), at);
  return make(ccore::Case{true,
                          make(ccore::Free{}, at),
                          {{constructors_.truth(true), {}, first, at},
                           {constructors_.truth(false), {}, second, at}}},
              at);
}

ccore::Case Lowering::split(const Subjects& subjects, std::vector<Row> rows, std::size_t column,
                            const std::function<Core(const Subjects&, std::vector<Row>)>& go_on,
                            base::Position at) {
  const auto offset = static_cast<std::ptrdiff_t>(column);
  ccore::Case made{false, make(ccore::Name{subjects[column]}, at)};
  std::map<const ccore::Constructor*, std::vector<Row>> rows_for;
  for (Row& row : rows) {
    const Test test = test_of(row.patterns[column]);
    if (!rows_for.contains(test.constructor))
      made.arms.push_back({test.constructor, {}, nullptr, row.patterns[column]->position});
    row.patterns.insert(row.patterns.erase(row.patterns.begin() + offset), test.fields.begin(),
                        test.fields.end());
    rows_for[test.constructor].push_back(std::move(row));
  }
  for (ccore::Arm& arm : made.arms) {
    Subjects fields;
    while (fields.size() < arm.constructor->fields.size())
      arm.fields.push_back({fields.emplace_back(fresh("field")), at});
    Subjects inner = subjects;
    inner.insert(inner.erase(inner.begin() + offset), fields.begin(), fields.end());
    arm.body = go_on(inner, std::move(rows_for[arm.constructor]));
  }
  return made;
}

Lowering::Core Lowering::right_side(const Row& row, const Failure& failure) {
  const base::Position at = row.rule->left->position;
  ccore::Let lazy;
  std::map<std::string, std::string> names;
  for (const auto& [pattern, subject] : row.passed) {
    const auto* marked = pattern->as<Marked>();
    for (const Tree each :
         marked != nullptr ? variables_of(marked->pattern) : std::vector{pattern}) {
      const std::string& name = each->as<Name>()->text;
      const std::string own = marked != nullptr ? fresh(name) : subject;
      if (!names.emplace(name, own).second) {
        fail(each->position,
             fmt::format("{} stands twice in these patterns; compare the two with '{}' in a guard",
                         base::quoted(name), logical_ ? "=:=" : "=="));
      }
      if (marked != nullptr)
        lazy.definitions.push_back(
            {{own, at}, part_of(marked->pattern, make(ccore::Name{subject}, at), name)});
    }
  }
  for (const auto& [name, own] : names) locals_[name].push_back({.name = own, .defined_at = at});
  lazy.body = with_definitions(row.rule->where, at, [&] { return guarded(*row.rule, failure); });
  for (const auto& entry : names) locals_[entry.first].pop_back();
  return lazy.definitions.empty() ? lazy.body : make(std::move(lazy), at);
}

/// With no `failure`, the branch fails; and a lone guard is then a constraint, which narrows.
Lowering::Core Lowering::guarded(const Rule& rule, const Failure& failure) {
  if (rule.right[0].guard == nullptr) return lower(rule.right[0].body);
  std::vector<std::pair<Core, Core>> parts;
  for (const auto& [guard, body] : rule.right) {
    const Core condition = lower(guard);
    parts.emplace_back(condition, lower(body));
  }
  const base::Position at = rule.right.back().guard->position;
  if (!failure && parts.size() == 1)
    return make(
        ccore::Case{true, parts[0].first, {{constructors_.truth(true), {}, parts[0].second, at}}},
        at);
  const auto* last = std::get_if<ccore::Name>(&parts.back().first->form);
  Core result = nullptr;
  if (last != nullptr && last->text == fmt::format("{}.otherwise", prelude_name)) {
    result = parts.back().second;
    parts.pop_back();
  } else {
    result = failure ? failure() : make(ccore::Operation{isa::Opcode::failed, {nothing(at)}}, at);
  }
  for (const auto& [condition, body] : parts | std::views::reverse)
    result = branch(condition, body, result, condition->position);
  return result;
}

/// The part of `whole` that a pattern calls `name`.
Lowering::Core Lowering::part_of(Tree pattern, Core whole, const std::string& name) {
  const base::Position at = pattern->position;
  const Expression use{Name{name}, at};
  const Rule rule{pattern, {{nullptr, &use}}};
  const ccore::Definition subject{{fresh("subject"), at}, whole};
  return make(ccore::Let{{subject},
                         match({subject.name.text}, {{&rule, {pattern}}}, logical_,
                               "pattern of this definition", at)},
              at);
}

}  // namespace tyne::compilers::curry
