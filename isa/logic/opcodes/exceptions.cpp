// `catch` and `throw`. A throw waits, as a fault does, until its branch is the leftmost of all. It
// then prunes each scope around it as far as one that traps, whose later clause is the handler.
#include <algorithm>

#include "base/text.h"
#include "isa/logic/errors.h"
#include "isa/logic/opcodes/opcodes.h"
#include "isa/logic/writer.h"

namespace tyne::isa::logic {
namespace {

/// The standard's term for the errors whose messages start so. In its arguments, `?` is the
/// culprit.
struct Formal {
  std::string_view message;
  std::string_view name;
  std::array<std::string_view, 3> arguments{};
};

// clang-format off
constexpr auto formals = std::to_array<Formal>({
    {"arguments are not sufficiently", "instantiation_error"},
    {"type error: a list is an operand", "type_error", {"evaluable", "?"}},
    {"type error: a list", "type_error", {"list", "?"}},
    {"type error: an atom or", "type_error", {"atomic", "?"}},
    {"type error: an atom", "type_error", {"atom", "?"}},
    {"type error: a number", "type_error", {"number", "?"}},
    {"type error: an integer has no", "type_error", {"float", "?"}},
    {"type error: an integer", "type_error", {"integer", "?"}},
    {"type error: a natural", "type_error", {"integer", "?"}},
    {"type error: a character code", "type_error", {"character_code", "?"}},
    {"type error: a character", "type_error", {"character", "?"}},
    {"type error: a compound", "type_error", {"compound", "?"}},
    {"type error: a goal", "type_error", {"callable", "?"}},
    {"type error: a grammar", "type_error", {"callable", "?"}},
    {"type error: a pair", "type_error", {"pair", "?"}},
    {"type error: a predicate", "type_error", {"predicate_indicator", "?"}},
    {"type error: ", "type_error", {"evaluable", "?"}},
    {"a number is not a goal", "type_error", {"callable", "?"}},
    {"domain error: an order", "domain_error", {"order", "?"}},
    {"domain error: a list that", "domain_error", {"non_empty_list", "?"}},
    {"domain error: one of", "domain_error", {"option", "?"}},
    {"domain error: a key", "domain_error", {"key", "?"}},
    {"domain error: ", "domain_error", {"not_less_than_zero", "?"}},
    {"representation error: a character", "representation_error", {"character_code"}},
    {"representation error: an arity", "representation_error", {"max_arity"}},
    {"representation error: ", "representation_error", {"max_integer"}},
    {"syntax error: ", "syntax_error", {"illegal_number"}},
    {"permission error: ", "permission_error", {"modify", "static_procedure", "?"}},
    {"existence error: ", "existence_error", {"variable", "?"}},
    {"unknown ", "existence_error", {"procedure", "?"}},
    {"the result is undefined", "evaluation_error", {"undefined"}},
    {"a term contains itself", "representation_error", {"acyclic_term"}},
    {"there can be at most", "resource_error", {"atoms"}},
});
// clang-format on

Formal formal_of(std::string_view message) {
  const std::array<std::pair<Failure, std::string_view>, 3> failures{
      {{Failure::division_by_zero, "zero_divisor"},
       {Failure::overflow, "int_overflow"},
       {Failure::real_overflow, "float_overflow"}}};
  for (const auto& [failure, name] : failures) {
    if (message == describe(failure)) return {"", "evaluation_error", {name}};
  }
  if (message.find(" is not supported") != std::string_view::npos) return formal_of("unknown ");
  const auto* found = std::ranges::find_if(
      formals, [&](const Formal& each) { return message.starts_with(each.message); });
  return found != formals.end() ? *found : Formal{"", "system_error"};
}

class Ball {
 public:
  explicit Ball(Proof& proof) : p_(proof) {}

  /// `error(Formal, context(_, Message))`, unless the program has thrown a term of its own.
  Word of(const Trouble& trouble) {
    if (!trouble.ball.is(Kind::spare)) return copy(trouble.ball);
    const Formal formal = formal_of(trouble.what());
    std::vector<Word> arguments;
    for (const std::string_view each : formal.arguments) {
      if (!each.empty()) arguments.push_back(each == "?" ? culprit(trouble, formal) : atom(each));
    }
    const Word first = arguments.empty() ? atom(formal.name) : structure(formal.name, arguments);
    const bool room = !p_.memory.execution().atoms().crowded();
    return structure(
        "error",
        {first, structure("context", {p_.terms.new_variable(), atom(room ? trouble.what() : "")})});
  }

 private:
  [[nodiscard]] Word atom(std::string_view text) const {
    return Word::atom(p_.memory.execution().atoms().intern(text));
  }
  [[nodiscard]] Word structure(std::string_view name, const std::vector<Word>& arguments) const {
    return p_.terms.new_structure(
        Word::functor(atom(name).name(), static_cast<std::uint32_t>(arguments.size())), arguments);
  }

  Word copy(Word term) {
    try {
      return p_.terms.store(term, Terms::Mode::fresh);
    } catch (const Trouble&) {
      return atom("cyclic_term");
    }
  }

  Word culprit(const Trouble& trouble, const Formal& formal) {
    Word term = trouble.culprit;
    if (term.is(Kind::spare)) return p_.terms.new_variable();
    // The compiler's own message for a missing predicate has the whole goal.
    if (formal.arguments[0] == "procedure" &&
        !std::string_view(trouble.what()).starts_with("unknown or")) {
      term = p_.terms.resolve(term);
      if (is_structure(term) || term.is(Kind::atom))
        term = is_structure(term) ? p_.terms.functor(term) : Word::functor(term.name(), 0);
    }
    return term.is(Kind::functor)
               ? structure("/", {Word::atom(term.name()), Word::integer(term.arity())})
               : copy(term);
  }

  Proof& p_;
};

}  // namespace

void trap(Proof& p) {
  const Word scope = p.search.scope();
  if (!scope.is(Kind::pm) || kind_of(scope) != ScopeKind::guard)
    throw Trouble("no scope is open that could trap");
  p.memory.write(at(scope, ScopeWord::trap), Word::boolean(true));
  p.proceed();
}

void raise(Proof& p) {
  const Word ball = p.terms.resolve(p.argument(0));
  if (is_variable(ball)) refuse(p.terms, "type", "a term to throw", ball);
  Trouble trouble("nothing catches the exception " + brief(p.terms, ball));
  // An error of Tyne's own that a catcher has passed over keeps its message.
  const Atoms& atoms = p.memory.execution().atoms();
  const auto second_of = [&](Word term, std::string_view name) {
    const bool fits = is_structure(term) && p.terms.functor(term).arity() == 2 &&
                      atoms.text(p.terms.functor(term).name()) == name;
    return fits ? p.terms.resolve(p.terms.argument(term, 2)) : Word::spare();
  };
  const Word message = second_of(second_of(ball, "error"), "context");
  if (message.is(Kind::atom) && formal_of(atoms.text(message.name())).name != "system_error")
    trouble = Trouble(base::printable(atoms.text(message.name())));
  trouble.ball = ball;
  throw Trouble(trouble);
}

void caught(Proof& p) {
  const Word ball = p.search.exchange_ball(Word::spare());
  p.conclude(!ball.is(Kind::spare) && p.terms.unify(p.argument(0), ball));
}

bool pass_on(Proof& p, const Trouble& trouble) {
  const Memory& memory = p.memory;
  if (!memory.code().catches && !memory.code().joins) return false;
  std::vector<Word> scopes{p.search.scope()};
  while (scopes.back().is(Kind::pm) && !is_stream(scopes.back()) &&
         memory.read(at(scopes.back(), ScopeWord::trap)).is(Kind::unk))
    scopes.push_back(p.search.scope_around(scopes.back()));
  const Word taker = scopes.back();
  if (!taker.is(Kind::pm)) return false;

  Trouble stored = trouble;
  stored.ball = Ball(p).of(trouble);
  if (is_stream(taker)) {
    if (!stored.origin) stored.origin = p.place_to_blame();
    close_stream(p, taker, &stored);
    return true;
  }
  p.search.save_stamps();
  for (const Word scope : scopes) scope == taker ? p.search.commit(scope) : p.commit(scope);
  std::optional<Retry> handler =
      p.later_clauses(taker, Link(memory.read(at(taker, ScopeWord::retry))));
  if (!handler || handler->from == Retry::none) return false;
  p.search.exchange_ball(stored.ball);
  p.search_on(handler);
  return true;
}

}  // namespace tyne::isa::logic
