// Tyne's answers beside those of SWI-Prolog, which is run on the same text.
#include <gmock/gmock.h>

#include <algorithm>
#include <regex>

#include "base/escapes.h"
#include "tests/support/shell.h"

namespace tyne::tests::swi_test {
namespace {

/// Prints each answer of a query as Tyne does.
const char* const driver = R"(
:- set_prolog_flag(double_quotes, codes).
shown(Name = _) :- \+ sub_atom(Name, 0, 1, _, '_').
show([]) :- write(true).
show([Name = Value|More]) :- format('~w = ~q', [Name, Value]), ( More == [] -> true ; write(', '), show(More) ).
ask(Text) :-
    term_string(Goal, Text, [variable_names(All), double_quotes(codes)]), include(shown, All, Shown),
    findall(x, ( Goal, format('~N'), show(Shown), nl ), Answers),
    ( Answers == [] -> format('~Nfalse~n') ; true ).
)";

class Swi : public testing::Test {
 protected:
  void SetUp() override {
    if (shell(scratch_, "command -v swipl").status != 0) GTEST_SKIP() << "swipl is not installed";
  }

  void expect_same(const std::string& program, const std::vector<std::string>& queries) const {
    scratch_.write("p.pl", program);
    std::string script = driver + std::regex_replace(program, std::regex("\n\\?- .*"), "");
    for (const std::string& query : queries)
      script += "\n:- ask(" + base::single_quoted(query) + "), write('====\\n').";
    scratch_.write("s.pl", script + "\n");
    std::string expected = shell(scratch_, "LANG=C.UTF-8 timeout 60 swipl -q -g halt s.pl").out;
    for (const std::string& query : queries) {
      const std::size_t end = expected.find("====\n");
      ASSERT_NE(end, std::string::npos) << query;
      const Outcome outcome = run({.file = "p.pl", .text = program, .query = query});
      EXPECT_EQ(sorted(outcome.output + outcome.message), sorted(expected.substr(0, end))) << query;
      expected.erase(0, end + 5);
    }
  }

 private:
  static std::vector<std::string> sorted(const std::string& text) {
    std::vector<std::string> lines;
    std::istringstream stream(std::regex_replace(text, std::regex("\\b_G?[0-9]+"), "_"));
    for (std::string line; std::getline(stream, line);) lines.push_back(line);
    std::ranges::sort(lines);
    return lines;
  }

  Scratch scratch_;
};

TEST_F(Swi, TheExamplesAgree) {
  for (const char* name :
       {"queens", "zebra", "colouring", "reverse", "grammar", "derivative", "tautology"}) {
    const std::string text =
        base::read_source(std::string(TYNE_ROOT "/examples/") + name + ".pl")->text();
    const std::size_t question = text.rfind("?- ") + 3;
    expect_same(text, {text.substr(question, text.rfind('.') - question)});
  }
}

TEST_F(Swi, ReadingAndWritingAgree) {
  expect_same(
      ":- op(200, yf, ++).\n:- op(700, xfx, likes), op(100, fy, the).\n",
      {R"(X = [0'a, 0''', 0' , 0'\n, 0x1F, 0o17, 0b101, 36'z, "a\x41\\n", 1.5e3, -9223372036854775808])",
       R"(X = [1e15, 1.25e15, 1e14, 1e22, 1e-5, 0.0001, -0.0, 'a b', 'A', '', [], '[]', {}, 'it''s', 'a\nb', é, '.', '/*', //])",
       R"(X = [- 1, -(1), -(-(1)), 1 - -1, -a, - -a, -(-), \+a, \+ (a,b), -(a+b), -[1], - (1)^2, -(2)^2, (-2)^2, -(a)*2])",
       R"(X = [1-2-3, 1-(2-3), 2**3, a:b:c, 1*(2+3), a is b, a mod b, (a,b) mod c, 1 mod (2+3), a=(\+b), (+)+(+), f(+), [+], [a= \, b]])",
       R"(X = (a:-b,c;d->e), Y = f(:-, (a,b), (a:-b), ;, '|', ',', !), Z = [{a,b}, '{}'(x,y), [a|b], (a|b), '$VAR'(1), '$VAR'(27)])",
       (R"(X = (the ann likes the the tea), X =.. L, Y = f(a:-b), /* c */ Z = (dynamic a) % d)"
        "\n"),
       R"(write('a b'-"c"), print('A'), write_canonical([1+'B']), tab(2), put_char(x), nl, writeln(end))",
       R"(format("~w ~a ~d ~q ~s ~c~~ ~2f~n", [f(x), b, 3, 'C', "de", 0'f, 3.14159]))"});
}

TEST_F(Swi, ArithmeticAgrees) {
  expect_same(
      "",
      {("findall(_V, (member(_E, [7/2, 8/2, -7//2, -7 mod 2, 7 mod -2, -7 rem 2, -7 div 2, 2** -1, "
        "2**3, 2^62, 2.0**3, 0^0, (-1)^ -3]), _V is _E), L)"),
       ("findall(_V, (member(_E, [max(1,2.0), min(1,1.0), sign(-2.0), abs(-3), round(2.5), "
        "integer(-2.5), truncate(-1.9), floor(-1.1), ceiling(1.1)]), _V is _E), L)"),
       R"(findall(_V, (member(_E, [1<<62, -1>>70, 5/\3, 5\/3, 5 xor 3, \5, msb(1000), gcd(-4,6), "a", float(3), sqrt(2), pi, exp(1), log(2), atan(1,2), float_integer_part(-2.5)]), _V is _E), L))",
       ("1 =:= 1.0, 1 < 1.5, \\+ 2 =\\= 2, 3 >= 3, \\+ 1 is 1.0, plus(1, X, 3), plus(Y, 2, 3), "
        "succ(Z, 4)")});
}

TEST_F(Swi, TermsAgree) {
  expect_same(
      "",
      {("member(X, [_, a, [], 1, 1.5, f(x), [a]]), member(T, [var, nonvar, atom, number, integer, "
        "float, atomic, compound, callable, is_list, ground]), call(T, X)"),
       ("functor(f(a,b), N, A), functor(T, g, 2), functor(U, 7, 0), functor([a], M, B), \\+ arg(3, "
        "f(a,b), _), V =.. [h, 1], 5 =.. W"),
       "arg(N, f(a,b), X)",
       ("copy_term(f(_X, _Y, _X), f(1, 2, Z)), var(_X), \\+ f(_X, _X) \\= f(1, _), f(_X, _X) \\= "
        "f(1, 2)"),
       ("msort([b, 2, f(x), 1.0, a, 1, [], 'Z', g(a,b), [a], _, 0.5, f(a), b], L), compare(O, 1, "
        "1.0)"),
       ("sort([c, a, b, a], A), keysort([b-1, a-2, b-0, a-1], B), sort(0, @>=, [1, 3, 2, 3], C), "
        "predsort(compare, [2, 1, 2], D)"),
       R"(atom_codes(A, "12"), name(B, "12"), name(C, "1a"), number_codes(D, " -1.5"), atom_codes(2.0, E), atom_chars(ab, F), char_code(G, 0'x), atom_length(héllo, H))",
       "atom_concat(A, B, ab)", "sub_atom(abca, B, _, _, a)",
       ("atomic_list_concat([a, 1, b], A), atomic_list_concat(P, '-', 'x-y'), atom_number('3', N), "
        "\\+ atom_number(x, _)"),
       ("T = f(_A, g(_B, _A)), term_variables(T, V), numbervars(T, 0, N), f(_, _) =@= f(_, _), "
        "f(_X, _X) \\=@= f(_, _)")});
}

TEST_F(Swi, ListsAgree) {
  expect_same("", {"append(A, B, [1, 2])", "select(X, [1, 2, 3], R)", "permutation([1, 2, 3], P)",
                   "nth1(I, [a, b], X)", "between(1, 3, X)", "length(L, N), N >= 2, !",
                   ("length(L, 2), reverse([1, 2], R), numlist(2, 4, M), \\+ numlist(2, 0, _), "
                    "nth0(1, M, X), last(M, Y)"),
                   ("sum_list([1, 2.5], S), max_list([1, 3], A), min_list([2, 1], B), flatten([a, "
                    "[b, [_]], []], F), list_to_set([b, a, b], T)"),
                   ("delete([a, b, a], a, D), subtract([1, 2], [2], S), intersection([1, 2], [2], "
                    "I), union([1, 2], [2, 3], U), memberchk(f(X), [g(0), f(1), f(2)])")});
}

TEST_F(Swi, ControlAgrees) {
  expect_same(
      R"(
      age(ann, 7). age(bob, 8). age(cat, 7).
      double(X, Y) :- Y is 2 * X.
      add(X, A, B) :- B is A + X.
      digits([D|T]) --> [D], { D >= 0'0, D =< 0'9 }, !, digits(T).
      digits([]) --> [].
      peek(X), [X] --> [X].
      other --> \+ "a", ( "b" | "c" -> [] ; call(peek, _) ).)",
      {"bagof(_N, age(_N, A), L)",
       "setof(_A-_N, age(_N, _A), L), setof(_B, _M^age(_M, _B), K), \\+ bagof(_, fail, _)",
       ("forall(age(_, _A), _A > 6), aggregate_all(count, age(_, _), N), aggregate_all(max(_B), "
        "age(_, _B), M), ignore(fail)"),
       ("maplist(double, [1, 2], L), foldl(add, L, 0, S), include(integer, [a, 1], I), "
        "exclude(integer, [a, 1], E)"),
       "_G = (age(X, _), X \\== ann, !), (call(_G) ; X = more)",
       "_C = !, member(X, [1, 2]), call((true, _C))",
       "atom_codes(_P, \"age\"), _G =.. [_P, X, 8], _G", "once((repeat, X = 1))",
       R"(phrase(digits(D), "12a", R), phrase(peek(P), [x], S), _B = (digits(_), "z"), phrase(_B, "1z"))",
       R"(member(_T, ["a", "b", "c", "d"]), phrase(other, _T, R))"});
}

}  // namespace
}  // namespace tyne::tests::swi_test
