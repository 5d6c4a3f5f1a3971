#include "isa/logic/decode.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <ranges>

#include "base/text.h"
#include "isa/logic/arithmetic.h"
#include "isa/logic/records.h"
#include "isa/logic/variants.h"

namespace tyne::isa::logic {
namespace {

bool opens_structure(Opcode opcode) { return opcode == Opcode::func || opcode == Opcode::gfunc; }
bool is_data(Opcode opcode) { return opens_structure(opcode) || opcode == Opcode::expect; }
bool ends_clause(Opcode opcode) {
  return opcode == Opcode::endc || opcode == Opcode::lgoal || opcode == Opcode::answer;
}

/// How many arguments it takes, after any that names a variant; nothing if that varies.
std::optional<std::size_t> arguments_of(const Step& step) {
  using enum Opcode;
  const Opcode opcode = step.opcode;
  if (opcode == codes && step.variant == raw(Conversion::number_chars)) return 3;
  if (opcode >= relate_add && opcode <= relate_rem) return 3;
  if (opcode >= test_lt && opcode <= test_ne) return 2;
  if (opcode == fail || opcode == stop || opcode == trap || opcode == linger ||
      (opcode >= guard && opcode <= leave))
    return 0;
  static const std::map<Opcode, std::size_t> counts{
      {keep, 1},          {found, 1},       {unify, 2},         {differ, 2},
      {type, 1},          {order, 2},       {compare, 3},       {functor, 3},
      {arg, 3},           {univ, 2},        {copy, 2},          {codes, 2},
      {write, 1},         {error, 2},       {store, 1},         {resume, 2},
      {reply, 3},         {expect, 1},      {Opcode::raise, 1}, {caught, 1},
      {insert_clause, 3}, {open_cursor, 4}, {seek, 5},          {recall, 3},
      {erase_clause, 1},  {gauge, 3},       {offer, 1},         {Opcode::accept, 3}};
  const auto count = counts.find(opcode);
  return count != counts.end() ? std::optional(count->second) : std::nullopt;
}

std::span<const std::string_view> variants_of(Opcode opcode) {
  switch (opcode) {
    case Opcode::type: return type_tests;
    case Opcode::order: return order_tests;
    case Opcode::codes: return conversions;
    case Opcode::write: return styles;
    case Opcode::expect: return type_names;
    default: return {};
  }
}

class Decoder {
 public:
  Decoder(const Program& program, const LogicDirectives& directives)
      : program_(program),
        directives_(directives),
        relations_(program.procedures().data(),
                   program.procedures().size() - (program.is_hybrid() ? 1 : 0)) {
    code_.operators = Operators(directives.operators);
    code_.prolog = directives.prolog;
    code_.variant = directives.variant;
    code_.speculation = directives.speculation;
    code_.counted = directives.counted;
    code_.catches = program.uses(Opcode::trap);
    code_.joins = program.uses(Opcode::spawn);
  }

  Code run() {
    if (code_.counted && (code_.variant || program_.is_hybrid()))
      fail(Location{0}, ".counted is only for copy-down, without a .graph");
    if (code_.joins && program_.is_hybrid())
      fail(Location{0}, "a listing with a .graph cannot spawn");
    for (const Procedure& procedure : relations_) {
      code_.steps.resize(code_.steps.size() + procedure.size);
      const std::vector<Step*> steps = gather(procedure);
      structures_.clear();
      for (std::size_t i = steps.size(); i-- > 0;) translate(*steps[i]);
      add_relation(steps);
      for (const Step* step : steps) {
        if (step->opcode == Opcode::expect) add_expectation(*step, procedure);
      }
    }
    for (const Step& step : code_.steps) {
      if (is_call(step.opcode)) check_call(step);
      code_.writes = code_.writes || step.opcode == Opcode::write || step.opcode == Opcode::stop;
      const bool ranks = step.opcode == Opcode::order && order_tests[step.variant].starts_with('@');
      code_.stamps =
          code_.stamps || ranks || step.opcode == Opcode::compare || step.opcode == Opcode::write;
    }
    return std::move(code_);
  }

 private:
  [[noreturn]] void fail(Location location, std::string text) const {
    throw base::Error({program_.remark(location, std::move(text)), {}});
  }
  void require(bool holds, const Step& step, std::string_view rule) const {
    if (!holds) fail(step.location, fmt::format("{} {}", row(step.opcode).name, rule));
  }

  /// The instructions, each with the arguments of the `more` that follow it.
  std::vector<Step*> gather(const Procedure& procedure) {
    std::vector<Step*> steps;
    for (std::uint32_t i = 0; i < procedure.size; ++i) {
      const Location location = procedure.start + i;
      const Instruction& instruction = program_.at(location);
      if (instruction.retain || instruction.demands ||
          instruction.count != (location == Location{0} ? 0 : 1)) {
        fail(
            location,
            "in a logic listing there are no flags, and each count is 1 but the first, which is 0");
      }
      if (instruction.opcode != Opcode::more) {
        steps.push_back(&code_.steps[program_.index(location)]);
        steps.back()->opcode = instruction.opcode;
        steps.back()->location = location;
      } else if (steps.empty()) {
        fail(location, "more must follow the instruction that it continues");
      }
      steps.back()->next = location + 1;
      for (unsigned n = 1; n <= last_used_slot(instruction); ++n)
        steps.back()->arguments.push_back(instruction[slot(n)]);
    }
    return steps;
  }

  /// Structures further down have been translated.
  [[nodiscard]] Word term(const Step& step, Word word) const {
    if (word.is(Kind::integer) || word.is(Kind::real) || word.is(Kind::atom)) return word;
    const Location location = word.address().location();
    const bool own = word.address().process() == own_process;
    if (word.is(Kind::pm) && own && step.opcode != Opcode::gfunc) {
      require(raw(location) >= first_variable && raw(location) < first_variable + max_variables,
              step,
              "names a location that is no variable: they start at 5, after the record's heading");
      return {Kind::pm, word.address().with(Slot{1})};
    }
    const auto found = word.is(Kind::am) && own ? structures_.find(location) : structures_.end();
    require(found != structures_.end() &&
                (step.opcode != Opcode::gfunc || found->second.is(Kind::ground)),
            step,
            step.opcode == Opcode::gfunc
                ? "takes only numbers, atoms, and the am address of a gfunc further down"
                : "takes only numbers, atoms, variables, and the am address of a func or gfunc "
                  "further down");
    return found->second;
  }

  /// Removes the first argument, which must be of this kind.
  Word shift(Step& step, Kind kind, std::string_view what) const {
    require(!step.arguments.empty() && step.arguments[0].is(kind), step,
            fmt::format("must start with {}", what));
    const Word first = step.arguments[0];
    step.arguments.erase(step.arguments.begin());
    return first;
  }

  void translate(Step& step) {
    for (Word& word : step.arguments) word = term(step, word);
    if (step.opcode == Opcode::endc) step.arguments.clear();
    if (step.opcode == Opcode::claus) shift(step, Kind::integer, "the length of its record");
    if (is_call(step.opcode)) {
      const std::uint64_t relation = shift(step, Kind::integer, "the number of a relation").bits();
      require(relation > 0 && relation < relations_.size(), step,
              "names a relation that does not exist");
      step.variant = static_cast<std::uint32_t>(relation);
    }
    if (step.opcode == Opcode::store) {
      const std::uint64_t node = shift(step, Kind::integer, "the number of a node").bits();
      require(program_.is_hybrid() && node < program_.procedures().back().size, step,
              "names a node that is not in the .graph");
      step.variant = static_cast<std::uint32_t>(node);
    }
    if (opens_structure(step.opcode)) add_structure(step);
    choose_variant(step);
    if (const auto count = arguments_of(step)) {
      require(step.arguments.size() == *count, step,
              fmt::format("takes {}", base::counted(*count, "term")));
    }
    for (std::size_t i = 0; step.opcode == Opcode::answer && i < step.arguments.size(); i += 2) {
      require(step.arguments[i].is(Kind::atom) && i + 1 < step.arguments.size(), step,
              "takes pairs of an atom and a term");
    }
  }

  void choose_variant(Step& step) const {
    const std::span<const std::string_view> variants = variants_of(step.opcode);
    if (!has_variant(step.opcode)) return;
    const std::string& name = program_.atoms().text(shift(step, Kind::atom, "an atom").name());
    std::optional<std::uint32_t> variant;
    if (step.opcode == Opcode::calc && !step.arguments.empty()) {
      variant = find_function(name, step.arguments.size() - 1);
    } else if (const auto found = std::ranges::find(variants, name); found != variants.end()) {
      variant = static_cast<std::uint32_t>(found - variants.begin());
    }
    require(variant.has_value(), step,
            fmt::format("cannot do {} with these arguments", base::quoted(name)));
    step.variant = variant.value_or(0);
  }

  void add_structure(Step& step) {
    const AtomId name = shift(step, Kind::atom, "an atom").name();
    const std::uint64_t arity = shift(step, Kind::integer, "an atom and an arity").bits();
    require(arity == step.arguments.size() && arity > 0 && arity <= max_arity, step,
            "must have as many arguments as its arity, from 1 to a million");
    require(code_.words.size() + arity < max_location, step, "does not fit in definition memory");
    const auto at = static_cast<Location>(code_.words.size());
    code_.words.push_back(Word::functor(name, static_cast<std::uint32_t>(arity)));
    code_.words.insert(code_.words.end(), step.arguments.begin(), step.arguments.end());
    step.arguments = {};
    structures_[step.location] = step.opcode == Opcode::gfunc
                                     ? Word{Kind::ground, Address{definition_memory, at}}
                                     : Word{Kind::am, Address{own_process, at}};
  }

  void add_relation(const std::vector<Step*>& steps) {
    const bool question = code_.relations.empty();
    code_.relations.emplace_back();
    auto start = steps.begin();
    while (start != steps.end() && (!is_data((*start)->opcode) || start == steps.begin())) {
      const auto end = std::find_if(start, steps.end(), [](const Step* step) {
        return ends_clause(step->opcode) || is_data(step->opcode);
      });
      require(end != steps.end() && ends_clause((*end)->opcode), **start,
              "starts a clause that no endc ends");
      require(
          ((*start)->opcode == Opcode::claus) != question && (!question || start == steps.begin()),
          **start,
          question ? "cannot stand here: the question is one clause body"
                   : "must come after a claus");
      require(!question || (*end)->opcode != Opcode::lgoal, **end, "cannot end the question");
      add_clause({start, end + 1}, question);
      start = end + 1;
    }
    for (; start != steps.end(); ++start)
      require(is_data((*start)->opcode), **start, "cannot follow a func");
  }

  void add_expectation(const Step& expect, const Procedure& procedure) {
    const Word offset = expect.arguments[0];
    require(offset.is(Kind::integer) && offset.bits() < procedure.size, expect,
            "names a location that is not in its relation");
    Step& step = code_.steps[program_.index(procedure.start) + offset.bits()];
    step.expects = static_cast<Type>(expect.variant);
    const bool head = step.opcode == Opcode::claus;
    require(head || step.expects != Type::option, expect, "can have 'option' only for a claus");
    if (head && !step.arguments.empty() && !step.arguments[0].is(Kind::pm))
      code_.relations.back().expects = step.expects;
  }

  void add_clause(std::span<Step* const> steps, bool question) {
    Relation& relation = code_.relations.back();
    Clause& clause = code_.clauses.emplace_back();
    clause.start = steps[0]->location;
    clause.number = static_cast<std::uint32_t>(relation.clauses.size());
    relation.clauses.push_back(static_cast<std::uint32_t>(code_.clauses.size() - 1));
    for (Step* step : steps) step->clause = relation.clauses.back();
    check_sequences(steps);
    find_cuts(clause, steps);
    find_unguarded_choices(steps);
    map_record(code_, clause, steps, question ? directives_.record : 0);
    if (question) return;

    const std::vector<Word>& head = steps[0]->arguments;
    require(head.size() == head_of(relation).arguments.size(), *steps[0],
            "must have as many parameters as the first clause of its relation");
    if (!directives_.indexing || head.empty() || head[0].is(Kind::pm)) {
      relation.unkeyed.push_back(clause.number);
    } else {
      const Word key =
          head[0].is_address() ? code_.words[raw(head[0].address().location())] : head[0];
      relation.keyed[{key.kind(), key.bits()}].push_back(clause.number);
    }
  }

  [[nodiscard]] const Step& head_of(const Relation& relation) const {
    return code_.steps[program_.index(code_.clauses[relation.clauses[0]].start)];
  }

  void check_sequences(std::span<Step* const> steps) const {
    using enum Opcode;
    for (std::size_t i = 0; i < steps.size(); ++i) {
      Step& step = *steps[i];
      const Opcode before = i > 0 ? steps[i - 1]->opcode : more;
      require(step.opcode != claus || i == 0, step, "must come after an endc");
      require(before != ngoal || step.opcode == fail, step, "stands where ngoal needs a fail");
      require(
          (before == all) == (step.opcode == keep) && (before == keep) == (step.opcode == found),
          step, "breaks the sequence all, keep, found");
      require((before == store || before == resume) == (step.opcode == reply), step,
              "breaks the rule that reply follows each store and resume, and nothing else");
      step.closes_scope = before == ngoal;
    }
  }

  void find_cuts(Clause& clause, std::span<Step* const> steps) const {
    using enum Opcode;
    const auto first = std::ranges::find_if(
        steps, [](const Step* step) { return step->opcode >= guard && step->opcode <= cut; });
    clause.cuts = first != steps.end();
    for (auto at = steps.begin(); clause.cuts && at <= first; ++at) (*at)->retries = true;
    bool open = false;
    bool called = false;  // since the last cut, outside any scope
    for (Step* step : steps) {
      const Opcode opcode = step->opcode;
      if (opcode >= guard && opcode <= cut) {
        require(!called && (opcode == cut || !open), *step,
                "needs one guard before all the calls that it governs");
        step->closes_scope = open;
        open = opcode == guard;
      }
      require(!open || (!ends_clause(opcode) && (opcode < commit || opcode > leave)), *step,
              "cannot stand between a guard and its cut");
      called = !open && (called || is_call(opcode) || opcode == reply || opcode == soft ||
                         (opcode >= commit && opcode <= leave));
    }
  }

  /// The cuts have been found.
  static void find_unguarded_choices(std::span<Step* const> steps) {
    bool ahead = false;
    for (Step* step : steps | std::views::reverse) {
      if (step->opcode >= Opcode::guard && step->opcode <= Opcode::cut) {
        ahead =
            step->opcode == Opcode::guard || (step->opcode == Opcode::cut && !step->closes_scope);
      }
      step->before_scope = ahead && step->opcode == Opcode::arg;
    }
  }

  /// What it starts must never return.
  void check_spawn(const Step& step, const Relation& relation) const {
    require(step.arguments.size() >= 2 && relation.clauses.size() == 1, step,
            "needs a relation of one clause, the stream before, and its own");
    const Step* at = &head_of(relation);
    while (!ends_clause(at->opcode) && at->opcode != Opcode::linger)
      at = &code_.steps[program_.index(at->next)];
    require(at->opcode == Opcode::linger, step, "needs a clause that goes through linger");
  }

  void check_call(const Step& step) const {
    const Relation& relation = code_.relations[step.variant];
    if (step.opcode == Opcode::spawn) check_spawn(step, relation);
    if (relation.clauses.empty()) return;
    const std::size_t parameters = head_of(relation).arguments.size();
    require(step.arguments.size() == parameters, step,
            fmt::format("must pass the {} of relation {}", base::counted(parameters, "parameter"),
                        step.variant));
  }

  const Program& program_;
  const LogicDirectives& directives_;
  std::span<const Procedure> relations_;
  Code code_;
  std::map<Location, Word> structures_;  // of the current procedure
};

}  // namespace

std::shared_ptr<const Code> decode(const Program& program) {
  const std::optional<LogicDirectives>& directives = program.directives().logic;
  if (!directives) base::broken_invariant();
  return std::make_shared<const Code>(Decoder(program, *directives).run());
}

}  // namespace tyne::isa::logic
