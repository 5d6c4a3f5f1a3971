#include "compilers/prolog/body.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <span>

#include "compilers/prolog/builtins.h"
#include "compilers/prolog/control.h"
#include "isa/logic/arithmetic.h"

namespace tyne::compilers::prolog {
namespace {

using isa::Opcode;
using Goals = std::span<const TermId>;

/// Below this, an expression is left as a term for the machine to evaluate.
constexpr int max_expression_depth = 200;

bool runs_function(Opcode opcode) { return opcode >= Opcode::store && opcode <= Opcode::reply; }

class BodyCompiler {
 public:
  BodyCompiler(const BodyContext& context, const Alternative& alternative)
      : context_(context),
        forest_(context.forest),
        relations_(context.relations),
        alternative_(alternative) {}

  std::vector<Line> run() {
    const Terms condition =
        alternative_.condition ? conjuncts(forest_, relations_, *alternative_.condition) : Terms{};
    const Terms body = conjuncts(forest_, relations_, alternative_.body);
    for (const Terms* part : {&alternative_.head, &alternative_.shown, &condition, &body}) {
      for (const TermId variable : forest_.variables(*part)) ++occurrences_[variable];
    }
    if (alternative_.condition) up_to_cut(condition, alternative_.place);
    if (alternative_.cuts == Cuts::own) {
      with_own_cuts(body);
    } else {
      in_open_scope(body, alternative_.cuts == Cuts::continuing);
    }
    return std::move(lines_);
  }

 private:
  [[nodiscard]] bool is_cut(TermId goal) const { return forest_.is(goal, "!", 0); }
  [[nodiscard]] Place place(TermId term) const { return forest_[term].place; }
  void emit(Opcode opcode, Terms arguments, Place place) {
    lines_.push_back({opcode, std::nullopt, std::move(arguments), place});
  }

  /// Tests alone need no scope: if one fails, the later clauses start at once.
  void up_to_cut(Goals goals, Place cut) {
    const auto start = static_cast<std::ptrdiff_t>(lines_.size());
    for (const TermId each : goals) goal(each);
    const auto call = std::find_if(lines_.begin() + start, lines_.end(),
                                   [](const Line& line) { return line.relation.has_value(); });
    if (call != lines_.end()) lines_.insert(call, {Opcode::guard, std::nullopt, {}, cut});
    emit(Opcode::cut, {}, cut);
  }

  void with_own_cuts(Goals goals) {
    while (true) {
      const auto cut =
          std::ranges::find_if(goals, [&](TermId each) { return has_cut(forest_, each); });
      if (cut == goals.end()) break;
      if (!is_cut(*cut)) {
        emit(Opcode::soft, {}, place(*cut));
        in_open_scope(goals, false);
        return;
      }
      up_to_cut({goals.begin(), cut}, place(*cut));
      goals = {cut + 1, goals.end()};
    }
    for (const TermId each : goals) goal(each);
  }

  /// A cut inside a choice is on some paths only. Each path closes the scope with its last cut, or
  /// leaves it as soon as it is sure to meet none.
  void in_open_scope(Goals goals, bool stays_open) {
    auto cuts = std::ranges::count_if(goals, [&](TermId each) { return has_cut(forest_, each); });
    if (cuts == 0 && !stays_open) emit(Opcode::leave, {}, alternative_.place);
    for (const TermId each : goals) {
      if (!has_cut(forest_, each)) {
        goal(each);
        continue;
      }
      const bool more = --cuts > 0 || stays_open;
      if (is_cut(each)) {
        emit(more ? Opcode::recommit : Opcode::commit, {}, place(each));
      } else {
        call_new(Opcode::goal, each,
                 arms_of(forest_, each, more ? Cuts::continuing : Cuts::closing));
      }
    }
  }

  /// Calls a new relation that stands for `construct`, with the variables that it shares.
  void call_new(Opcode opcode, TermId construct, std::vector<Alternative> alternatives) {
    std::map<TermId, std::size_t> inside;
    Terms shared;
    for (const TermId variable : forest_.variables({construct})) {
      if (inside[variable]++ == 0) shared.push_back(variable);
    }
    std::erase_if(shared,
                  [&](TermId variable) { return inside[variable] == occurrences_[variable]; });
    for (Alternative& alternative : alternatives) {
      alternative.head = shared;
      alternative.trapped = alternative.trapped || alternative_.trapped;
    }
    lines_.push_back({opcode, relations_.add({context_.label, std::move(alternatives)}), shared,
                      place(construct)});
  }
  void call_new(Opcode opcode, TermId body) {
    call_new(opcode, body, {{{}, std::nullopt, body, Cuts::own, place(body)}});
  }

  void call(Opcode opcode, TermId goal) {
    const Indicator indicator = indicator_of(forest_, goal);
    const File file = place(goal).file;
    const bool keeps_caller =
        file != File::library && !relations_.is_users(indicator, file) && indicator.name != "$call";
    lines_.push_back({opcode, relations_.number_of(indicator, file), forest_[goal].arguments,
                      place(goal), !keeps_caller});
  }

  void refuse(TermId goal, const std::string& message) {
    if (!context_.doubtful && !alternative_.trapped) forest_.fail(goal, message);
    emit(Opcode::error, {forest_.make(message + "; the goal is ", {}, place(goal)), goal},
         place(goal));
  }

  void goal(TermId goal) {
    const Indicator indicator = indicator_of(forest_, goal);
    const File file = place(goal).file;
    if (!forest_[goal].is_callable()) {
      refuse(goal, "a number is not a goal");
    } else if (is_choice(forest_, goal)) {
      call_new(Opcode::goal, goal, arms_of(forest_, goal, Cuts::own));
    } else if (const Predicate* predicate = relations_.find(indicator, file);
               predicate != nullptr && predicate->tabled) {
      refuse(goal, fmt::format("{} is tabled, and tabling is not supported", to_string(indicator)));
    } else if (predicate != nullptr) {
      if (!relations_.is_users(indicator, file)) check_meta_argument(indicator, goal);
      call(Opcode::goal, goal);
    } else if (rewritten().contains(indicator)) {
      special(goal);
    } else if (primitives().contains(indicator) &&
               (file == File::library || !indicator.name.starts_with('$') ||
                runs_function(primitives().at(indicator).opcode))) {
      primitive(primitives().at(indicator), goal);
    } else if (forest_.is(goal, "$dispatch", 1)) {
      lines_.push_back({Opcode::goal, relations_.dispatch(), forest_[goal].arguments, place(goal)});
    } else if (file == File::library && forest_.is(goal, "$spawn", 4)) {
      spawn(goal);
    } else if (const std::string_view why = why_unsupported(indicator); !why.empty()) {
      refuse(goal, fmt::format("{} is not supported: {}", to_string(indicator), why));
    } else if (relations_.database().asserts_anything) {
      call(Opcode::goal, forest_.make("$asserted", {goal}, place(goal)));
    } else {
      refuse(goal, fmt::format("unknown predicate {}{}", to_string(indicator),
                               relations_.advice(indicator)));
    }
  }

  /// The library calls such an argument at run time. Compiling it here too finds what it lacks.
  void check_meta_argument(const Indicator& indicator, TermId goal) {
    const auto meta = meta_predicates().find(indicator);
    if (meta == meta_predicates().end() || context_.doubtful || alternative_.trapped) return;
    const TermId called = forest_.argument(goal, meta->second.argument);
    if (!forest_[called].is_callable()) return;
    Terms arguments(meta->second.added + 1, forest_.variable(place(goal)));
    arguments[0] = called;
    relations_.add({context_.label,
                    {{{},
                      std::nullopt,
                      forest_.make("call", arguments, place(goal)),
                      Cuts::own,
                      place(goal)}}});
  }

  /// What `conjuncts` has left of the rewritten predicates.
  void special(TermId goal) {
    const Terms& arguments = forest_[goal].arguments;
    const std::string_view name = forest_.name(goal);
    const Place at = place(goal);
    if (name == "nl") {
      emit(Opcode::write, {forest_.make("write", {}, at), forest_.make("\n", {}, at)}, at);
    } else if (name == "is") {
      const TermId value = arguments[1];
      calculate(arguments[0], is_function(value) ? value : forest_.make("+", {value}, at), 0);
    } else if (name == "\\+") {
      call(Opcode::ngoal, arguments[0]);
      emit(Opcode::fail, {}, at);
    } else if (name == "catch") {
      trap(goal);
    } else if (name == "findall") {
      call_new(Opcode::all, arguments[1]);
      emit(Opcode::keep, {arguments[0]}, at);
      emit(Opcode::found, {arguments[2]}, at);
    } else {
      call_new(Opcode::goal, arguments[0]);
    }
  }

  /// A goal of the library's, at no line of the user's.
  TermId supplied(std::string_view name, Terms arguments = {}) {
    return forest_.make(name, std::move(arguments), {File::library, {}});
  }
  TermId both(TermId first, TermId second) { return supplied(",", {first, second}); }

  /// The handler is a later clause, which a throw starts.
  void trap(TermId goal) {
    const Place at = place(goal);
    const auto called = [&](std::size_t n) {
      return forest_.make("call", {forest_.argument(goal, n)}, at);
    };
    const TermId ball = forest_.variable(at);
    const TermId attempt =
        both(supplied("$soft"), both(supplied("$trap"), both(called(0), supplied("$leave"))));
    const TermId fits = forest_.make(
        "->", {forest_.make("=", {ball, forest_.argument(goal, 1)}, at), called(2)}, at);
    const TermId handler =
        both(supplied("$caught", {ball}), forest_.make(";", {fits, supplied("throw", {ball})}, at));
    call_new(Opcode::goal, goal,
             {{{}, std::nullopt, attempt, Cuts::own, at, {}, {}, true},
              {{}, std::nullopt, handler, Cuts::own, at}});
  }

  /// `'$spawn'(Before, Stream, in(Inputs...), Goal)`, from ordering.h.
  void spawn(TermId goal) {
    const Terms& parts = forest_[goal].arguments;
    const Place at = place(parts[2]);
    const Terms& inputs = forest_[parts[2]].arguments;
    Terms head{forest_.variable(at), forest_.variable(at)};
    Terms actuals{parts[0], parts[1]};
    head.insert(head.end(), inputs.begin(), inputs.end());
    actuals.insert(actuals.end(), inputs.begin(), inputs.end());
    const std::uint32_t relation =
        relations_.add({context_.label, {{head, std::nullopt, parts[3], Cuts::own, at}}});
    lines_.push_back({Opcode::spawn, relation, actuals, at});
  }

  void primitive(const Primitive& primitive, TermId goal) {
    Terms arguments = forest_[goal].arguments;
    // With an index that is sure to be unbound, the library tries the places one call at a time.
    if (primitive.opcode == Opcode::arg && is_new(arguments[0])) {
      call(Opcode::goal, forest_.make("$arg", arguments, place(goal)));
      return;
    }
    if (primitive.opcode >= Opcode::test_lt && primitive.opcode <= Opcode::test_ne) {
      for (TermId& argument : arguments) argument = operand(argument, 0);
    }
    if (!primitive.variant.empty())
      arguments.insert(arguments.begin(), forest_.make(primitive.variant, {}, place(goal)));
    emit(primitive.opcode, std::move(arguments), place(goal));
  }

  [[nodiscard]] bool is_new(TermId variable) const {
    const auto mentions = [&](const Terms& terms) {
      return std::ranges::count(forest_.variables(terms), variable) > 0;
    };
    return forest_[variable].is_variable() && !mentions(alternative_.head) &&
           std::ranges::none_of(lines_, mentions, &Line::arguments);
  }

  [[nodiscard]] bool is_function(TermId term) const {
    return isa::logic::find_function(forest_.name(term), forest_[term].arguments.size())
        .has_value();
  }

  TermId operand(TermId expression, int depth) {
    if (!is_function(expression) || depth == max_expression_depth) return expression;
    const TermId temporary = forest_.variable(place(expression));
    calculate(temporary, expression, depth);
    return temporary;
  }

  void calculate(TermId result, TermId expression, int depth) {
    Terms arguments{forest_.make(forest_[expression].word, {}, place(expression)), result};
    for (const TermId part : forest_[expression].arguments)
      arguments.push_back(operand(part, depth + 1));
    emit(Opcode::calc, std::move(arguments), place(expression));
  }

  const BodyContext& context_;
  Forest& forest_;
  Relations& relations_;
  const Alternative& alternative_;
  std::map<TermId, std::size_t> occurrences_;
  std::vector<Line> lines_;
};

}  // namespace

std::vector<Line> lower_body(const BodyContext& context, const Alternative& alternative) {
  try {
    if (alternative.flaw) throw base::Error(base::Diagnostic{*alternative.flaw, {}});
    return BodyCompiler(context, alternative).run();
  } catch (const base::Error& error) {
    if (!context.doubtful) throw;
    const Place place = alternative.place;
    Forest& forest = context.forest;
    const TermId message = forest.make(error.diagnostic().error.text + "; it is in ", {}, place);
    return {{Opcode::error, std::nullopt, {message, forest.make(context.label, {}, place)}, place}};
  }
}

}  // namespace tyne::compilers::prolog
