// Prolog's built-in predicates: the modes that enumerate, the syntax of numbers, and the errors.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <ctime>

#include "isa/assembly/disassembler.h"
#include "tests/support/laws.h"
#include "tests/support/printed.h"

namespace tyne::tests::prolog_builtins_test {
namespace {

using testing::HasSubstr;
using Cases = std::vector<std::pair<std::string, std::string>>;

/// The output and any message, without the last line end.
std::string answer(const std::string& query, const Settings& settings = {}) {
  const Outcome outcome = run({.file = "t.pl",
                               .text = "p.",
                               .settings = settings,
                               .engine = sim::EngineKind::functional,
                               .query = query});
  const std::string all = outcome.output + outcome.message;
  return all.substr(0, all.find('\n'));
}

TEST(PrologArg, AnIndexThatProvesUnboundTriesEachPlaceUnderEveryControlConstruct) {
  const std::string text = R"(
      at(N, T, X) :- arg(N, T, X).
      big(X) :- X > 1. big(9).
      tested(N, T, X) :- arg(N, T, X), X > 1, !. tested(none, _, _).
      called(N, T, X) :- arg(N, T, X), big(X), !. called(none, _, _).
      later(N, T, X) :- T \== [], !, arg(N, T, X), X > 1, !.
      twice(I, J, T) :- arg(I, T, R), arg(J, R, X), X > 2, !.
      some(N, T) :- arg(N, T, X), ( X > 1, ! ; true ).
      grown(N, T, [a, b, c, d, e, X|_]) :- arg(N, T, X).)";
  for (const auto& [goal, all] :
       Cases{{"at(_A, f(a, b, a), _B)", "1-a,2-b,3-a"},
             {"at(_A, f(a, b, a), b), _B = x", "2-x"},
             {"at(_A, f(a, b), c)", ""},
             {"at(_A, f(1, 3, 3), _A), _B = x", "1-x,3-x"},
             {"_T = f(_X, _Y), at(_A, _T, z), ( var(_X) -> _B = free ; _B = _X )", "1-z,2-free"},
             {"tested(_A, f(1, 2, 3), _B)", "2-2"},
             {"tested(_A, f(1, 0), _), _B = x", "none-x"},
             {"called(_A, f(1, 2, 3), _B)", "2-2"},
             {"called(_A, f(1, 0), _), _B = x", "none-x"},
             {"member(_T, [f(1, 5, 6), f(7, 8)]), later(_A, _T, _B)", "2-5,1-7"},
             {"twice(_A, _B, f(g(1, 2), g(0, 3, 4), g(5, 6)))", "2-2"},
             {"some(_A, f(0, 1, 2, 3)), _B = x", "1-x,2-x,3-x"},
             {"grown(_A, f(p, q), _L), nth1(6, _L, _B)", "1-p,2-q"},
             {"_G = arg(_A, f(p, q)), call(_G, _B)", "1-p,2-q"}}) {
    for (const char* bindings : {"copy_down", "variant"}) {
      EXPECT_EQ(
          printed_everywhere({.file = "t.pl",
                              .text = text,
                              .settings = {std::string("compile.prolog.bindings=") + bindings},
                              .query = fmt::format("findall(_A-_B, ({}), L)", goal)}),
          fmt::format("L = [{}] ", all))
          << goal;
    }
  }
}

TEST(PrologNumbers, TheScannerAndEveryConversionReadTheSameNumerals) {
  for (const auto& [numeral, value] : Cases{{"0xfF", "255"},
                                            {"-0o17", "-15"},
                                            {"0b110", "6"},
                                            {"36'z", "35"},
                                            {"007", "7"},
                                            {"0'b", "98"},
                                            {"0'''", "39"},
                                            {"0'\\t", "9"},
                                            {"0'\\x41\\", "65"},
                                            {"0'é", "233"},
                                            {"1_000_000", "1000000"},
                                            {"12 345", "12345"},
                                            {"0xf_f", "255"},
                                            {"25e-1", "2.5"},
                                            {"1.50E+2", "150.0"},
                                            {"1e-400", "0.0"},
                                            {"-1.0Inf", "-1.0Inf"},
                                            {"1.5NaN", "1.5NaN"},
                                            {"-9223372036854775808", "-9223372036854775808"}}) {
    std::string codes;
    for (const char c : numeral) codes += c == '\\' ? std::string("\\\\") : std::string(1, c);
    EXPECT_EQ(
        answer(fmt::format(
            "X = {}, _S = \"{}\", number_codes(_A, [10, 32|_S]), name(_B, _S), "
            "atom_codes(_T, _S), atom_number(_T, _C), atom_chars(_T, _L), number_chars(_D, _L), "
            "[_A, _B, _C, _D] == [X, X, X, X], number_codes(X, _S), number_chars(X, _L), name(X, "
            "_S)",
            numeral, codes)),
        "X = " + value);
  }
}

TEST(PrologNumbers, ValuesAreComparedWithTheirTypes) {
  for (const char* query :
       {"number_codes(3, \"3.0\")", "number_chars(3, ['0', '4'])", "atom_codes(3, \"03\")",
        "atom_number('0x', _)", "number_codes(3, [0'0, _])", "1.5NaN =:= 1.5NaN", "1.5NaN > 0",
        "1.0Inf < 1.0e308"}) {
    EXPECT_EQ(answer(query), "false") << query;
  }
  EXPECT_EQ(answer("number_chars(12, ['1'|T]), name(N, \"1 \")"), "T = ['2'], N = '1 '");
}

TEST(PrologErrors, ABadCallIsAFaultThatNamesTheStandardsError) {
  for (const auto& [query, error] :
       Cases{{"compare(less, a, b)", "domain error: an order"},
             {"compare(0, a, b)", "type error: an atom"},
             {"arg(-2, f(a), _)", "domain error"},
             {"arg(_, atom, _)", "type error: a compound term"},
             {"functor(_, f, -1)", "domain error"},
             {"g(a) =.. [g|a]", "type error: a list"},
             {"_ =.. []", "domain error"},
             {"atom_codes(ab, ab)", "type error: a list"},
             {"atom_codes(ab, [-5])", "representation error"},
             {"atom_chars(ab, [a|b])", "type error: a list"},
             {"atom_chars(ab, [ab])", "type error: a character"},
             {"char_code(xy, _)", "type error: a character"},
             {"char_code(x, y)", "type error: a character code"},
             {"number_codes(1, \"one\")", "syntax error"},
             {"number_codes(_, \"1 \")", "syntax error"},
             {"number_chars(1, ['0', x])", "syntax error"},
             {"atom_number('9223372036854775808', _)", "representation error"},
             {"atom_concat(a, b, [a])", "type error"},
             {"atomic_list_concat([a|b], _)", "type error: a list"},
             {"length([x|y], _)", "type error: a list"},
             {"length(x, 2)", "type error: a list"},
             {"length([x|y], 1)", "type error: a list"},
             {"length(_, -1)", "domain error"},
             {"succ(3, four)", "type error: an integer"},
             {"succ(3, -4)", "domain error"},
             {"msort([b|_], _)", "not sufficiently instantiated"},
             {"sort([b, a], [a|b])", "type error: a list"},
             {"sort(0, up, [b, a], _)", "domain error"},
             {"findall(x, p, x)", "type error: a list"},
             {"bagof(x, p, x)", "type error: a list"},
             {"aggregate_all(mean, p, _)", "domain error"},
             {"memberchk(a, [b|c])", "type error: a list"},
             {"sum_list([1|2], _)", "type error: a list"},
             {"_G = (fail, 3), call(_G)", "type error: a goal"},
             {"put_char(xy)", "type error: a character"}}) {
    for (const char* indexing : {"true", "false"}) {
      EXPECT_THAT(answer(query, {std::string("compile.prolog.indexing=") + indexing}),
                  testing::AllOf(testing::StartsWith("--query:1:"), HasSubstr(error)))
          << query << " with indexing " << indexing;
    }
  }
}

TEST(PrologErrors, AGoodCallThatDoesNotHoldStillFails) {
  for (const char* query :
       {"compare(>, a, b)", "arg(0, f(a), _)", "g(a) =.. [g]", "g([a]) =.. [g, a]",
        "atom_codes(ab, \"a\")", "atom_chars(ab, [a, c])", "char_code(x, 0)", "length([x], 0)",
        "length([], 1)", "succ(3, 3)", "sort([[a]], [a])", "findall([x], p, [x])",
        "findall(x, p, [X|X])", "aggregate_all(count, p, f(x))", "memberchk([a], [a])",
        "atom_concat(a, b, ba)"}) {
    for (const char* indexing : {"true", "false"})
      EXPECT_EQ(answer(query, {std::string("compile.prolog.indexing=") + indexing}), "false")
          << query;
  }
}

TEST(PrologErrors, TheAssemblyKeepsThemAndEveryNumber) {
  expect_assembly_runs_as_source(
      {.file = "t.pl", .text = "?- member(X, [-1.0Inf, 1.5NaN]), length([], 0)."});
  const isa::Program program = compile({.file = "t.pl", .text = "?- length(a, _)."});
  EXPECT_THAT(run({.text = isa::disassemble(program)}).message, HasSubstr("type error: a list"));
  EXPECT_THAT(error_of([] { compile({.text = "0\n/0/endc\n/1/expect,litv/'list',litv/2"}); }),
              HasSubstr("names a location that is not in its relation"));
}

TEST(PrologScratch, AChainOfBindingsIsWalkedInLinearHostTime) {
  // Each variable is bound to the next in one firing, and then each is stored from its own start.
  const auto seconds = [](int n) {
    const std::clock_t start = std::clock();
    EXPECT_EQ(answer(fmt::format("length(_L, {}), _L = [_|_T], append(_T, [_], _M), _L = _M", n)),
              "true");
    return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  };
  // Sixteen times the length would take 256 times as long.
  EXPECT_LT(seconds(64'000), 80 * seconds(4'000));
}

}  // namespace
}  // namespace tyne::tests::prolog_builtins_test
