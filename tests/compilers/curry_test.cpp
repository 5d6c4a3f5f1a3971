// Curry and F-lite, from text to answers. What is printed follows Haskell 2010's `show`.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>

#include "base/text.h"
#include "tests/support/samples.h"

namespace tyne::tests::curry_test {
namespace {

using sim::EngineKind;
using testing::HasSubstr;
using traces::Status;
using Cases = std::vector<std::pair<std::string, std::string>>;

std::string sorted_answers(const Outcome& outcome) {
  std::vector<std::string> lines;
  for (const std::string_view line : base::split(outcome.output, '\n')) {
    if (!line.empty()) lines.emplace_back(line);
  }
  std::ranges::sort(lines);
  return base::joined(lines, " | ");
}

/// Each case is a goal, and its answers in the order of their text.
void expect_answers(const std::string& file, const std::string& text, const Cases& cases) {
  for (const auto& [goal, answers] : cases) {
    for (const Settings& how : {Settings{}, Settings{"compile.sasl.combinators=turner"},
                                Settings{"compile.sasl.speculation=9"}}) {
      const Outcome outcome = run({.file = file,
                                   .text = text,
                                   .settings = how + Settings{"limits.firings=1000000"},
                                   .query = goal});
      EXPECT_EQ(sorted_answers(outcome), answers) << goal << "\n" << outcome.message;
      EXPECT_EQ(outcome.status(), Status::done) << goal << "\n" << outcome.message;
    }
  }
}

/// Each case is a program, and what it prints.
void expect_outputs(const std::string& file, const Cases& cases) {
  for (const auto& [text, output] : cases)
    EXPECT_EQ(run({.file = file, .text = text}).output, output + "\n") << text;
}

void expect_refusals(const std::string& file, const Cases& cases) {
  for (const auto& each : cases)
    EXPECT_THAT(error_of([&] { compile({.file = file, .text = each.first}); }),
                HasSubstr(each.second))
        << each.first;
}

TEST(Curry, LayoutAndBracesMeanTheSame) {
  expect_outputs(
      "t.hs",
      {{"f x = case x of\n  0 -> a\n  _ -> b\n where a = 1\n       b = 2\nmain = (f 0, f 1)",
        "(1,2)"},
       {"{ f x = case x of { 0 -> a; _ -> b; } where { a = 1; b = 2 }; main = (f 0, f 1); }",
        "(1,2)"},
       {"main = let a = 1; b = 2 in a + b", "3"},
       {"main = let\n\ta = 1\n        b = 2\n  in a + b", "3"},
       {"main = let a = 1\n           b = 2\n           in a + b", "3"},
       {"main = (case 1 of 1 -> 2, [let x = 3 in x])", "(2,[3])"},
       {"f 0 = 1;\nf n = case n of\n  1 -> 2;\nmain = f 1;", "2"},
       {"{ f x = case x of 1 -> 2;\nmain = f 1 }", "2"},
       {"main = f 1 where\n  f x\n    | x > 1 = 0\n    | otherwise = if x == 1\n  then 5\n  else 6",
        "5"},
       {"  main = x {- a {- nested -} comment -}\n  x = 1 --> 2 -- a comment\n  a --> b = a + b",
        "3"},
       {"module M (main, T(..)) where\nimport Prelude hiding (map)\nmap = 1\nmain = Prelude.map (+ "
        "map) [1]",
        "[2]"},
       {"type N = [Int]\nf, (+++) :: (Eq a, Show b) => a -> (b -> N) -> ()\nf = 1 :: Int\nmain = f "
        "where",
        "1"}});
}

TEST(Curry, OperatorsGroupByTheirFixities) {
  expect_answers(
      "t.curry", "a <+> b = a - b\ninfixr 6 <+>, `less`\nless a b = a - b\n(f <.> g) x = f (g x)",
      {{"10 <+> 4 <+> 1", "7"},
       {"10 `less` 4 `less` 1", "7"},
       {"10 - 4 - 1", "5"},
       {"- 2 ^ 2 + 1", "-3"},
       {"((`div` 2) 7, (7 `div`) 2, (subtract 1) 3, (-) 3 1, (1 + 2 +) 3, (: []) 1)",
        "(3,3,2,2,6,[1])"},
       {"(negate <.> abs) 3", "-3"},
       {"1 + if True then 1 else 2 + 3", "2"},
       {"0x1F + 0o17 + 0b11", "49"},
       {"(div (-7) 2, mod (-7) 2, quot (-7) 2, rem (-7) 2, mod 7 (-2))", "(-4,1,-3,-1,-1)"},
       {"(12 .&. 10, (-4) .&. 7, 1 / 4, -9223372036854775808)",
        "(8,4,0.25,-9223372036854775808)"}});
}

TEST(Curry, AnswersAreWrittenAsHaskellShowsThem) {
  expect_answers(
      "t.curry",
      "infixl 6 :+\ndata T a = L | N (T a) a (T a) | a :+ a | a `Or` a | (:*) a a | W a a a a a a "
      "a a a deriving (Eq, Show)",
      {{"N L (-1) (N L 2 L)", "N L (-1) (N L 2 L)"},
       {"Just (1 :+ (-2))", "Just (1 :+ (-2))"},
       {"[1 `Or` 2, 3 :* 4]", "[1 `Or` 2,(:*) 3 4]"},
       {"W 1 2 3 4 5 6 7 8 (Just 9)", "W 1 2 3 4 5 6 7 8 (Just 9)"},
       {"((), (1, -2, 3, 4, 5), [[], [True]])", "((),(1,-2,3,4,5),[[],[True]])"},
       {R"(('\'', '"', "a\"'\n\200\&1\SO\&H\DEL"))", R"(('\'','"',"a\"'\n\200\&1\SO\&H\DEL"))"},
       {"[1.5, 0.01, 1.0e7, -2.0]", "[1.5,1.0e-2,1.0e7,-2.0]"},
       {"show (Just \"a\")", R"("Just \"a\"")"},
       {"(x, 1 : y, x) where x, y free", "(_1,(1:_),_1)"}});
}

TEST(Curry, PatternsNestAndGuardsFallThrough) {
  const std::string text = R"(
f [] _ = 0
f (x : _) "ab" | x > 5 = 1
f all@[_, y] ('a' : _) | z == 3 = z where z = y + length all
f _ ~(c : _) | False = c
f _ _ = -1
(one, two) = (1, 2)
ones = 1 : twos where twos = 2 : ones)";
  expect_answers(
      "t.fl", text,
      {{R"([f [] undefined, f [6] "ab", f [0, 1] "ab", f [0, 2] "ab", f [1] []])", "[0,1,3,-1,-1]"},
       {"(two, take 3 ones)", "(2,[1,2,1])"},
       {"let (a, b) = (1, a); [c] = undefined in b", "1"},
       {"[(x, y) | x <- [1 .. 3], let z = x * x, Just y <- [Nothing, Just z], odd x]",
        "[(1,1),(3,9)]"},
       {"([5, 3 .. 0], take 2 [7 ..], [3 .. 2], take 3 [1, 1 ..])", "([5,3,1],[7,8],[],[1,1,1])"}});
}

TEST(Curry, EqualityAndOrderAreStructuralAndLazy) {
  expect_answers("t.curry", "data C = Red | Green | Blue",
                 {{"(Red < Blue, [Blue] > [Green, Blue], (1, 'b') <= (1, 'a'), Just [1] == Just "
                   "[1], [] < [0])",
                   "(True,True,False,True,True)"},
                  {"((1, failed) < (2, failed), [1, failed] /= [2], compare Nothing (Just 1), max "
                   "\"ab\" \"b\")",
                   "(True,True,LT,\"b\")"},
                  {"(sort [Blue, Red, Green], ['a' .. 'd'], words \" a  b\", fromEnum Blue)",
                   R"(([Red,Green,Blue],"abcd",["a","b"],2))"}});
}

/// The answers are those of GHC 9.0.
TEST(Curry, ThePreludeAgreesWithHaskells) {
  expect_answers(
      "t.curry", "",
      {{R"-((curry fst 1 2, uncurry (-) (5, 3), on (+) abs (-1) (-2), until (> 9) (* 2) 1, negat)-"
        R"-(e $! 1))-",
        R"-((1,2,3,16,-1))-"},
       {R"-((signum (-3), even 2, odd 2, divMod (-7) 2, quotRem (-7) 2, gcd 12 (-18), lcm 4 6, 3)-"
        R"-( ^ 5, 2 ^ 0, succ 'a', pred 1))-",
        R"-((-1,True,False,(-4,1),(-3,-1),6,12,243,1,'b',0))-"},
       {R"-((take 2 ['x' ..], ['a', 'c' .. 'g'], take 2 ['b', 'a' ..], map toUpper "a1", map toL)-"
        R"-(ower "A", map digitToInt "9fA", map intToDigit [3, 11]))-",
        R"-(("xy","aceg","ba","A1","a",[9,15,10],"3b"))-"},
       {R"-((map isSpace " \tx", map isAlphaNum "a1-", maybe 0 abs (Just (-1)), either id abs (R)-"
        R"-(ight (-2)), fromMaybe 1 Nothing, isNothing (Just 1)))-",
        R"-(([True,True,False],[True,True,False],1,2,1,False))-"},
       {R"-((mapMaybe (`lookup` [(1, 'a')]) [1, 2], find even [1, 2], last "ab", init "abc", "ab)-"
        R"-(c" !! 1, foldl (-) 0 [1, 2], foldr1 (-) [5, 2, 1], foldl1 (-) [5, 2, 1]))-",
        R"-(("a",Just 2,'b',"ab",'b',-3,4,2))-"},
       {R"-((scanl (+) 0 [1, 2], scanr (+) 0 [1, 2], concat ["a", "b"], reverse "abc", and [], o)-"
        R"-(r [True], all odd [1], any even [1], product [2, 3], maximum [1, 3, 2], minimum "ba")-"
        R"-())-",
        R"-(([0,1,3],[3,2,0],"ab","cba",True,True,True,False,6,3,'a'))-"},
       {R"-((take 3 (cycle "ab"), replicate 2 'x', take 1 (repeat 0), splitAt 1 "abc", drop 5 [1)-"
        R"-(], takeWhile odd [1, 2, 3], dropWhile odd [1, 2, 3], break even [1, 2], partition od)-"
        R"-(d [1, 2, 3]))-",
        R"-(("aba","xx",[0],("a","bc"),[],[1],[2,3],([1],[2]),([1,3],[2])))-"},
       {R"-((zip3 [1] "ab" [True], unzip [(1, 'a')], unzip3 [(1, 2, 3)], intersperse 0 [1, 2], i)-"
        R"-(ntercalate ", " ["a", "b"], tails [1, 2], inits [1, 2], transpose [[1, 2], [3], [4, )-"
        R"-(5]]))-",
        R"-(([(1,'a',True)],([1],"a"),([1],[2],[3]),[1,0,2],"a, b",[[1,2],[2],[]],[[],[1],[1,2]])-"
        R"-(,[[1,3,4],[2,5]]))-"},
       {R"-((isPrefixOf "a" "ab", nub [1, 2, 1], delete 1 [2, 1, 1], [1, 2, 1] \\ [1], union [1,)-"
        R"-( 1] [2, 2, 1], intersect [1, 2] [2], group "aab", insert 2 [1, 3], sort [3, 1, 2, 1])-"
        R"-())-",
        R"-((True,[1,2],[2,1],[2,1],[1,1,2],[2],["aa","b"],[1,2,3],[1,1,2,3]))-"},
       {R"-((lines "a\nb\n", lines "a\nb", unlines ["a"], unwords ["a", "b"], compare (1, 2) (1,)-"
        R"-( 1), min [2] [1, 5], notElem 1 [2]))-",
        R"-((["a","b"],["a","b"],"a\n","a b",GT,[1,5],True))-"}});
}

TEST(Curry, AllRulesApplyAndChoicesAreSharedByName) {
  const std::string text = R"(
data N = o | s N
coin = 0
coin = 1
por True _ = True
por _ True = True
por False False = False
leq o _ = True
leq (s _) o = False
leq (s x) (s y) = leq x y
digit 0 = 'a'
digit 1 = 'b'
twice x = (x, x))";
  expect_answers("t.curry", text,
                 {{"twice coin", "(0,0) | (1,1)"},
                  {"coin + coin", "0 | 1 | 1 | 2"},
                  {"let c = coin; f _ = coin in c * 10 + c + 0 * f 1", "0 | 0 | 11 | 11"},
                  {"por True True", "True | True"},
                  {"por failed True", "True"},
                  {"leq x (s o) &> x where x free", "o | s o"},
                  {"(digit x, x) where x free", "('a',0) | ('b',1)"},
                  {"case coin of { 0 -> 5; _ -> 6 }", "5 | 6"},
                  {"fcase x of { True -> 1; _ -> 2 } where x free", "1 | 2"},
                  {"(case x of True -> 1) where x free", ""},
                  {"head []", ""},
                  {"x ++ y =:= [1] &> (x, y) where x, y free", "([1],[]) | ([],[1])"},
                  {"x =:= s x where x free", ""},
                  {"x =:= [coin] &> length x where x free", "1 | 1"},
                  {"x =:= [failed] &> 1 where x free", ""},
                  {"(x == 1 & x =:= 1) where x free", "True"},
                  {"(1, 2) =:= (1, 3)", ""}});
}

TEST(Flite, InfersConstructorsAndPrintsInOrder) {
  expect_outputs(
      "t.hs",
      {{"f (Tree l r) = l; main = f (foldr Tree Tip [1])", "1"},
       {"main = map (Pair 'a') (Cons 1 Nil)", "[Pair 97 1]"},
       {"f (a, b) = b; main = (f (Pair 1 2), \"a\")", "(2,[97])"},
       {"f Left = Right 1 2; f (Right a b) = Left; main = f Left", "Right 1 2"},
       {"data L = Nil | Cons Int L\nmain = (Cons 1 Nil, [1])", "(Cons 1 Nil,[1])"},
       {"f x y = case x of 0 -> y\nmain = f (emit 'a' 0) (emit 'b' 1) + emitInt (-2) 3", "ab-2\n4"},
       {"x = emit 'x' 1\nmain = [x, emit 955 2, x]", "xλ\n[1,2,1]"},
       {"free = 1; main = free", "1"}});
}

TEST(Curry, MistakesNameTheirCauseAndPlace) {
  expect_refusals(
      "t.curry",
      {{"main = lenght []", "t.curry:1:8: error: 'lenght' is not defined; did you mean 'length'?"},
       {"class C a where\n  f :: a", "1:1: error: Tyne has no type classes"},
       {"main = print 1", "'print' is for IO"},
       {"main = do x <- f\n          g x", "'do' is for IO"},
       {"data P = P { x :: Int }", "no records"},
       {"f (_ ++ [x]) = x\nmain = 1", "no functional patterns"},
       {"f x x = 1\nmain = 1", "'x' stands twice"},
       {"f 1 = 1\nf 1 2 = 2",
        "2:1: error: this equation of 'f' has 2 parameters, but the first has 1"},
       {"main = Just 1 2", "'Just' has 1 field, but is given 2"},
       {"f (Jst x) = x\nmain = 1", "did you mean 'Just'?"},
       {"main = 1 == 2 == 3", "without parentheses"},
       {"main = (1 +\nx = 2", "to close this '('"},
       {"main =\n1", "whose indentation ends what came before"},
       {"main = \"a", "not closed"},
       {"main = '\\q'", "no character"},
       {"{- main", "never closed"},
       {"goal = 1", "give the goal with --query"},
       {"import Tk\nmain = 1", "cannot import 'Tk'"},
       {"main = 9223372036854775808", "does not fit"},
       {"main = emit 1 2", "only for F-lite"},
       {"data A = B | B", "declared twice"}});
  expect_refusals("t.hs", {{"main = 1 ? 2", "only for search"},
                           {"x = 1\nx = 2", "'x' is defined twice"},
                           {"main = _", "only in a pattern"}});
  EXPECT_THAT(error_of([] { compile({.file = "t.fl", .text = "x = 1", .query = "x + y"}); }),
              HasSubstr("--query:1:5: error: 'y'"));
  const isa::Program unused =
      compile({.file = "t.curry", .text = "gui = putStrLn missing\nmain = 1"});
  EXPECT_EQ(unused.warnings().size(), 2U);
}

TEST(Curry, FaultsAndProfilesSpeakOfTheUsersLines) {
  for (const auto& [text, message] : Cases{
           {"f 1 = 1\n\nmain = f 2", "t.hs:1:1: error: no equation of 'f' matches"},
           {"main = 1 + g\ng = foldr1 (+) []", "t.hs:2:5: error: no equation of 'foldr1' matches"},
           {"\nmain = error (\"at \" ++ show 3)", "t.hs:2:8: error: the program calls error: at 3"},
           {"main = Red + 1", "the constructor 'Red'"},
           {"main = if 3 then 1 else 2", "true or false is needed, but this is 3"},
           {"main = map", "a function cannot be printed"},
           {"main = [1] < [Red]", "cannot be compared"},
           {"main = x where x = x + 1", "deadlock"}}) {
    EXPECT_THAT(run({.file = "t.hs", .text = text}).message, HasSubstr(message));
  }
  const Trial trial{.file = "t.hs", .text = "main = total\ntotal = sum (map abs [1 .. 50])"};
  const isa::Program program = compile(trial);
  const Outcome outcome = run(trial);
  std::uint64_t in_total = 0;
  for (std::uint32_t i = 0; i < program.size(); ++i)
    in_total += program.function_of(program.location(i)) == "total"
                    ? outcome.statistics.profile[i].firings
                    : 0;
  EXPECT_GT(in_total * 100, outcome.statistics.activity.firings * 95);
}

TEST(Curry, ImportsModulesFromBesideTheProgram) {
  const Scratch scratch;
  scratch.write("Shapes.curry",
                "module Shapes where\ninfixr 5 +++\ndata S = Box Int\na +++ b = a - b\nsize (Box "
                "n) = n\nlength = 0");
  scratch.write("Odd.curry", "module Odd ((+)) where\ninfixr 9 +\na + b = a - b\nid = 0");
  scratch.write("Loop.curry", "import Loop");
  const std::string file = scratch.path("t.curry");
  expect_outputs(
      file, {{"import Shapes hiding (length)\nimport Data.List\nmain = (size (Box 9) +++ 3 +++ 1, "
              "length [1])",
              "(7,1)"},
             {"import Odd hiding ((+))\nmain = id (2 * 3 + 1)", "7"},
             {"import qualified Odd\nmain = (2 * 3 + 1, 2 * 3 Odd.+ 1)", "(7,4)"},
             {"import qualified Shapes as S\nsize = 1\nmain = S.size (S.Box 2) S.+++ size", "1"}});
  expect_refusals(file, {{"import Loop", "Loop.curry:1:8: error: the module 'Loop' imports itself"},
                         {"import Shapes (size)\nmain = 1 +++ 2", "'+++' is not defined"}});
}

TEST(Curry, LargeProgramsRunOrAreRefusedWithTheLimit) {
  const auto repeated = [](const std::string& piece, int times) {
    std::string text;
    for (int i = 0; i < times; ++i) text += fmt::format(fmt::runtime(piece), i);
    return text;
  };
  const auto answer = [](const std::string& text) {
    return run({.file = "t.fl", .text = text, .engine = EngineKind::functional}).output;
  };
  EXPECT_EQ(answer("main = length \"" + std::string(9000, 'a') + "\""), "9000\n");
  EXPECT_EQ(answer(repeated("f {0} = {0}\n", 3000) + "main = f 2999"), "2999\n");
  EXPECT_EQ(answer("f" + repeated(" x{}", 100) + " = 0" + repeated(" + x{}", 100) +
                   "\nmain = head [f 0]" + repeated(" {}", 99)),
            "4851\n");
  expect_refusals(
      "t.fl", {{"main = " + std::string(3000, '(') + "1", "nested more than 2,000"},
               {"main = \"" + std::string(200'000, 'a') + "\"", "more than 10,000 deep"},
               {"main = 0" + repeated("+{}", 50'000), "more than 10,000 deep"},
               {"f \"" + std::string(50'000, 'a') + "\" = 1\nmain = 1", "more than 10,000 deep"},
               {"main = 1 where\n" + repeated("  x{} = 1\n", 2001), "at most 2,000 names"}});
}

}  // namespace
}  // namespace tyne::tests::curry_test
