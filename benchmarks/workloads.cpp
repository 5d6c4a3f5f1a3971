#include "benchmarks/workloads.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include "base/source.h"

namespace tyne::benchmarks {

namespace {

Workload example(const std::string& name, const std::string& file,
                 const std::optional<std::string>& query = {}) {
  return {name, file, base::read_source(TYNE_ROOT "/examples/" + file)->text(), {}, query};
}

/// An ambiguous grammar with agreement, over a lexicon that brings it to 1,200 lines, and a
/// question that counts the readings of 200 sentences.
std::string parser() {
  constexpr int words = 197;
  std::string text = R"(
sentence(s(Subject, Predicate)) --> noun_phrase(Number, Subject), verb_phrase(Number, Predicate).
noun_phrase(Number, Phrase) --> determiner(Number), adjectives(Noun, Head), noun(Number, Noun), more(Head, Phrase).
verb_phrase(Number, Phrase) --> verb(Number, Verb), noun_phrase(_, Object), more(vp(Verb, Object), Phrase).
adjectives(Noun, Noun) --> [].
adjectives(Noun, is(Adjective, Rest)) --> adjective(Adjective), adjectives(Noun, Rest).
more(Head, Head) --> [].
more(Head, Phrase) --> preposition(P), noun_phrase(_, Object), more(pp(P, Head, Object), Phrase).
more(Head, that(Head, Clause)) --> [that], verb_phrase(_, Clause).
determiner(_) --> [the].
determiner(singular) --> [a].
adjective(A) --> [A], { is_adjective(A) }.
preposition(P) --> [P], { is_preposition(P) }.
noun(Number, N) --> [W], { noun_form(W, Number, N) }.
verb(Number, V) --> [W], { verb_form(W, Number, V) }.
word(Stem, I, Word) :- N is I mod 197, atom_concat(Stem, N, Word).
text(I, [the, A, N, V, a, M, P, the, N, that, V, the, M, P, a, A, N, P, the, M]) :-
    word(a, I, A), word(n, I, N), word(n, 7 * I, M), word(vs, I, V), word(p, I, P).
readings(N) :- findall(x, (between(1, 200, I), text(I, T), phrase(sentence(_), T)), L), length(L, N).
)";
  for (const char* form :
       {"noun_form(n{0}, singular, n{0}).\n", "noun_form(ns{0}, plural, n{0}).\n",
        "verb_form(vs{0}, singular, v{0}).\n", "verb_form(v{0}, plural, v{0}).\n",
        "is_adjective(a{0}).\n", "is_preposition(p{0}).\n"}) {
    for (int i = 0; i < words; ++i) text += fmt::format(fmt::runtime(form), i);
  }
  return text;
}

}  // namespace

std::vector<Workload> standard_workloads() {
  const std::string folder = TYNE_ROOT "/configs/experiments/";
  const nlohmann::json experiment =
      nlohmann::json::parse(base::read_source(folder + "workloads.json")->text(), nullptr, true,
                            /*ignore_comments=*/true);
  std::vector<Workload> all;
  for (const nlohmann::json& entry : experiment.at("programs")) {
    const std::string path = folder + entry.at("path").get<std::string>();
    all.push_back({entry.at("name"),
                   path,
                   base::read_source(path)->text(),
                   {},
                   {},
                   {"n=" + entry.at("input").at("n").dump()}});
  }
  return all;
}

std::vector<Workload> large_prolog_workloads() {
  return {{"a parser of 1,200 lines", "parser.pl", parser(), {}, "readings(N)"},
          example("tautology.pl, 6 propositions", "tautology.pl", "associative(6)"),
          example("queens.pl, all of 9", "queens.pl", "queens(9, Rows)")};
}

Workload fibonacci_by_demand(std::uint64_t n) {
  return {
      "Fibonacci number *n* mod 1,000, by demand",
      "fibonacci.lx",
      fmt::format(
          "prog F; int i, f, g, result; i = 0 fby i + 1; f = 0 fby g; g = 1 fby (f + g) mod 1000;"
          "result = asa i eq {} then f easa eprog",
          n),
      {"compile.lx.scheme=demand"}};
}

Workload running_sum(std::uint64_t n) {
  std::string input = "x=";
  for (std::uint64_t i = 0; i < n; ++i) input += std::to_string(i % 10) + ",";
  return {"running sum of *n* inputs, by demand",
          "sum.lx",
          "prog S global int x; int result; result = x fby result + next x eprog",
          {"compile.lx.scheme=demand"},
          {},
          {input}};
}

Workload inversion(const std::string& file, std::uint64_t n) {
  Workload workload = example(file + " of *n* elements", file);
  std::string reversal = "(tuple";
  for (std::uint64_t i = n; i > 0; --i) reversal += fmt::format(" {}", i);
  const std::size_t from = workload.text.find("(tuple ");
  workload.text.replace(from, workload.text.find(')', from) - from, reversal);
  return workload;
}

Workload nfib(int n) {
  Workload workload = example(fmt::format("SASL, nfib {}", n), "nfib.sasl");
  workload.text.replace(workload.text.rfind("nfib"), std::string::npos, fmt::format("nfib {}", n));
  return workload;
}

Workload queens(int n) {
  return example(fmt::format("Prolog, {} queens", n), "queens.pl",
                 fmt::format("queens({}, Rows)", n));
}

std::vector<Workload> parallel_workloads() {
  Workload loops = speed_workloads().front();
  loops.settings.emplace_back("compile.lx.loop_bound=64");
  return {loops, queens(8), nfib(21)};
}

std::vector<Workload> speed_workloads() {
  const std::string divisors = R"(
    prog Divisors;
      int n, total, count, result;
      define count using n freezing all;
        int d, found, result;
        d = 1 fby d + 1;
        found = 0 fby if n mod d eq 0 then found + 1 else found eif;
        result = asa d > n then found easa
      edefine;
      n = 1 fby n + 1;
      total = 0 fby total + count;
      result = asa n > 300 then total easa
    eprog)";
  return {{"LX3, data", "divisors.lx", divisors, {"compile.lx.scheme=data"}},
          {"LX3, control", "divisors.lx", divisors, {"compile.lx.scheme=control"}},
          queens(7),
          nfib(18)};
}

Workload long_loop(std::uint64_t iterations) {
  return {"loop",
          "loop.lx",
          fmt::format("prog Loop; int i, sum, result; i = 0 fby i + 1; sum = 0 fby sum + i; "
                      "result = asa i eq {} then sum easa eprog",
                      iterations),
          {}};
}

}  // namespace tyne::benchmarks
