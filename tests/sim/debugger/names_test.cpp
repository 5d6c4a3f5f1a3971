// `print`, `watch` and `backtrace`, in the program's own names.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/debugging.h"

namespace tyne::tests::names_test {
namespace {

using sim::EngineKind;
using testing::HasSubstr;
using testing::MatchesRegex;

constexpr std::array engines{EngineKind::cycle, EngineKind::functional, EngineKind::ideal};

/// The answer, or the refusal.
std::string ask(Debugging& debug, const std::string& command) {
  std::string said;
  const std::string refusal = error_of([&] { said = debug(command); });
  return refusal == "no error" ? said : refusal;
}

std::optional<std::string> value_of(Debugging& debug, const std::string& name) {
  const std::string said = ask(debug, "print " + name);
  if (!said.starts_with(name + " = ")) return std::nullopt;
  return said.substr(name.size() + 3, said.find('\n') - name.size() - 3);
}

/// Each has `K` from 4 down to 1, and beside it `Sq`, its square, in the notation `square`.
struct Squares {
  std::string label;
  Trial trial;
  std::string k = "k";
  std::string sq = "sq";
  std::string square = "{}";
};

std::vector<Squares> squares() {
  const std::string lx = R"(prog P; int k, sq, t, result;
      k = 4 fby k - 1; sq = k * k; t = 0 fby t + sq + sq * k;
      result = asa k eq 0 then t easa eprog)";
  const std::string prolog = R"(
      f(0, 0).
      f(K, R) :- K > 0, S is K * K, Sq = s(S), pick(P), P > 1, J is K - 1, f(J, Q), g(Sq, K, Q, R).
      pick(1). pick(2).
      g(s(A), B, C, D) :- D is A + B + C.
      ?- f(4, X).)";
  const Settings often{"collection.start=4", "collection.growth=110"};
  std::vector<Squares> all{
      {"delta",
       {"t.delta", R"((letrec ((f (lambda (k) (if (= k 0) 0
           (let ((sq (tuple (* k k)))) (+ (select 1 sq) (f (- k 1)))))))) (f 4)))",
        often},
       "k",
       "sq",
       "(tuple {})"},
      {"lx_data", {"t.lx", lx, often + Settings{"compile.lx.scheme=data"}}},
      {"lx_control", {"t.lx", lx, {"compile.lx.scheme=control"}}},
      {"flite",
       {"t.fl", "main = f 4 16\nf k sq = if k == 0 then sq else sq + f (k - 1) ((k - 1) * (k - 1))",
        often}}};
  for (const auto& [label, setting] : {std::pair{"copy_down", "bindings=copy_down"},
                                       {"variant", "bindings=variant"},
                                       {"counted", "release=counted"}})
    all.push_back({label,
                   {"t.pl", prolog, often + Settings{std::string("compile.prolog.") + setting}},
                   "K",
                   "Sq",
                   "s({})"});
  return all;
}

class NamesAtEveryFiring : public testing::TestWithParam<Squares> {
 protected:
  /// Whether the frame shows both.
  static bool check_frame(Debugging& debug) {
    const std::optional<std::string> k = value_of(debug, GetParam().k);
    const std::optional<std::string> sq = value_of(debug, GetParam().sq);
    if (!k || !sq || sq->find('_') != std::string::npos) return false;
    EXPECT_EQ(*sq, fmt::format(fmt::runtime(GetParam().square), std::stoi(*k) * std::stoi(*k)))
        << debug("where");
    return true;
  }
};

TEST_P(NamesAtEveryFiring, AreNeverWrongAndChangeNoFigure) {
  for (const EngineKind engine : engines) {
    Trial trial = GetParam().trial;
    trial.engine = engine;
    Debugging debug(trial);
    std::size_t shown = 0;
    for (debug("step"); !debug.player().ended(); debug("step")) {
      shown += check_frame(debug) ? 1U : 0U;
      if (ask(debug, "frame 1").starts_with('#')) shown += check_frame(debug) ? 1U : 0U;
    }
    EXPECT_GE(shown, 4U);
    Debugging unseen(trial);
    unseen("continue");
    EXPECT_EQ(debug.player().result().statistics, unseen.player().result().statistics);
  }
}

TEST_P(NamesAtEveryFiring, AreWatchedInTheOrderOfTheirValues) {
  for (const EngineKind engine : engines) {
    Trial trial = GetParam().trial;
    trial.engine = engine;
    Debugging debug(trial);
    debug("watch " + GetParam().k);
    std::string seen;
    while (debug("continue").find("Breakpoint 1") != std::string::npos) {
      const std::string value = value_of(debug, GetParam().k).value_or("none");
      if (seen.find(value) == std::string::npos) seen += value;
    }
    EXPECT_THAT(seen, MatchesRegex("43210?"));
  }
}

INSTANTIATE_TEST_SUITE_P(Mechanisms, NamesAtEveryFiring, testing::ValuesIn(squares()),
                         [](const auto& each) { return each.param.label; });

const Trial dividing{"t.delta", R"((letrec ((inner (lambda (d) (/ 12 d)))
         (outer (lambda (k) (+ 1
                               (inner (- k 3))))))
  (let ((base 3)) (* 2 (outer base)))))"};

TEST(Names, AFaultHasItsCallersAndTheirValues) {
  for (const EngineKind engine : engines) {
    Trial trial = dividing;
    trial.engine = engine;
    Debugging debug(trial);
    EXPECT_THAT(debug("continue"), HasSubstr("division by zero"));
    EXPECT_EQ(debug("backtrace"), "#0 inner, line 1\n#1 outer, line 3\n#2 main, line 4\n");
    EXPECT_EQ(debug("print d"), "d = 0\n");
    EXPECT_THAT(ask(debug, "print k"), HasSubstr("'k' is no name of this frame"));
    EXPECT_EQ(debug({"frame 1", "print k"}), "k = 3\n");
    EXPECT_EQ(debug("print base"), "base = 3\n");
  }
}

TEST(Names, AreKnownFromWhereAMeasuredWindowOpens) {
  Trial trial = dividing;
  trial.settings = {"measure.from=outer"};
  Debugging debug(trial);
  EXPECT_THAT(debug({"continue", "backtrace"}), HasSubstr("#0 inner, line 1\n#1 outer, line 3\n"));
  EXPECT_EQ(debug("print d"), "d = 0\n");
}

TEST(Names, WrongCommandsSayWhy) {
  Debugging debug(dividing);
  EXPECT_EQ(debug("backtrace"), "Nothing has fired yet.\n");
  EXPECT_THAT(ask(debug, "print"), HasSubstr("print needs a name"));
  EXPECT_THAT(ask(debug, "print bsae"), HasSubstr("did you mean 'base'?"));
  EXPECT_THAT(ask(debug, "watch base"), HasSubstr("has its value from the start"));
  EXPECT_THAT(ask(debug, "watch 0/x"), HasSubstr("an address is PROCESS/LOCATION"));
  EXPECT_THAT(ask(debug, "frame 0"), HasSubstr("there is no frame 0"));
  Debugging assembly({.text = "/0/print,litv/1"});
  EXPECT_THAT(ask(assembly, "print x"), HasSubstr("no table of names"));
}

TEST(Names, AWatchIsFoundAgainInReverse) {
  Debugging debug(squares()[0].trial);
  EXPECT_THAT(debug({"watch k", "continue", "continue", "continue"}), HasSubstr("k = 2\n"));
  EXPECT_THAT(debug("reverse"), HasSubstr("k = 3\n"));
  EXPECT_EQ(debug("print sq"), "sq has no value yet\n");
}

TEST(Names, AConsumedTupleIsNotReadAfterACollection) {
  Debugging debug({"t.delta",
                   R"((letrec ((spin (lambda (i) (if (= i 0) (/ 1 i) (spin (- i 1))))))
                        (let ((t (tuple 50))) (+ 1 (spin (select 1 t))))))",
                   {"collection.start=4"}});
  EXPECT_THAT(debug({"continue", "print t"}), HasSubstr("t has been consumed"));
  EXPECT_THAT(debug("backtrace"),
              HasSubstr("#0 spin, line 1 (tail calls or iterations: 50)\n#1 main"));
}

TEST(Names, ADeepChainOfCallersIsLetGo) {
  Debugging debug({"t.delta",
                   "(letrec ((f (lambda (k) (if (= k 0) (/ 1 k) (+ 1 (f (- k 1))))))) (f 40000))",
                   {},
                   EngineKind::functional});
  EXPECT_THAT(debug({"continue", "frame 40000"}), HasSubstr("#40000 f"));
  EXPECT_EQ(debug("print k"), "k = 40000\n");
  debug("restart");
}

TEST(Names, OfAGraphShowWhatIsEvaluatedAndWhatIsRemoved) {
  Debugging debug(
      {"t.sasl", "def xs = 1 : f 2 : f 3 : nil\ndef f k = k * k\ndef t = hd (tl xs) .\nt + 1"});
  EXPECT_EQ(debug("print t"), "t has not been evaluated yet\n");
  EXPECT_THAT(debug("print k"), HasSubstr("bracket abstraction has removed it"));
  EXPECT_THAT(ask(debug, "watch k"), HasSubstr("cannot be watched"));
  EXPECT_THAT(debug({"watch t", "continue"}), HasSubstr("t = 4\n"));
  EXPECT_EQ(debug("print xs"), "xs = [1,4,?]\n");
}

TEST(Names, AreShownInTheNotationOfTheirLanguage) {
  Debugging flite(
      {"t.fl", "main = f (Node Leaf (-2) (1, True)) [3, 4]\nf t xs = case t of Node a b c -> xs"});
  flite({"break function f", "continue"});
  EXPECT_THAT(flite("print t"), MatchesRegex("t = Node Leaf (\\(-2\\)|\\?) \\(1,True\\)\n"));
  EXPECT_EQ(flite("print xs"), "xs = [3,4]\n");
  Debugging ccore({"t.ccore",
                   "f xs = casef xs of { Cons(y, ys) => y };\nmain = f Cons(1, Nil);",
                   {"compile.sasl.combinators=super"}});
  EXPECT_EQ(ccore({"break function f", "continue", "print xs"}), "xs = Cons(1,Nil)\n");
  Debugging lx(
      {"t.lx",
       "prog P; int i; bool big, result; i = 5 fby i + 1; big = i > 3; result = not big eprog"});
  EXPECT_THAT(lx({"watch big", "continue"}), HasSubstr("big = true\n"));
}

TEST(Names, OfAHistoryHaveTheirTimes) {
  Debugging debug({"t.lx",
                   "prog P; int i, result;\ni = 7 fby i + 1;\nresult = next i eprog",
                   {"compile.lx.scheme=demand"}});
  EXPECT_THAT(debug({"watch i", "continue", "continue"}),
              HasSubstr("i at time 1 = 8\ni at time 0 = 7\n"));
  EXPECT_THAT(debug("backtrace"), HasSubstr("#0 P, line 2: i\n#1 P, line 3: result\n"));
}

TEST(Names, OfAClauseAreThoseOfItsCallAndItsCallers) {
  for (const EngineKind engine : engines) {
    Debugging debug(
        {"t.pl",
         "p(A, B) :-\n q([A|T], C),\n B = C - T.\nq(L, N) :- N = L.\n?- p('a b', X), X = _.",
         {},
         engine});
    debug({"break function q/2", "continue"});
    EXPECT_EQ(debug("backtrace"), "#0 q/2, line 4\n#1 p/2, line 2\n#2 the question, line 5\n");
    EXPECT_THAT(debug("print L"), MatchesRegex("L = \\['a b'\\|_[A-Z0-9]*\\]\n"));
    EXPECT_EQ(debug({"frame 1", "print A"}), "A = 'a b'\n");
    EXPECT_EQ(debug("print C"), "C has no value yet\n");
    EXPECT_THAT(debug({"delete", "break line 3", "continue", "print A"}),
                HasSubstr("no longer needed"));
  }
}

}  // namespace
}  // namespace tyne::tests::names_test
