// Programs of any length, in which each definition uses the one before and all are needed.
#include <fmt/format.h>

#include "benchmarks/workloads.h"

namespace tyne::benchmarks {
namespace {

/// In `pattern`, {0} is the number of the line, {1} that of the one before and {2} of the next.
std::string lines_of(int count, std::string_view pattern) {
  std::string text;
  for (int i = 1; i <= count; ++i)
    text += fmt::format(fmt::runtime(pattern), i, i - 1, i + 1) + "\n";
  return text;
}

}  // namespace

std::vector<Workload> long_programs(int lines) {
  const std::string last = std::to_string(lines);
  const std::string half = std::to_string(lines / 2);
  const std::string lucid = "prog P; int x0, result; x0 = 0 fby x0 + 1;\n" +
                            lines_of(lines, "int x{0}; x{0} = x{1} + {0};") +
                            "result = asa x0 > 3 then x" + last + " easa eprog";
  const std::string clauses =
      "p0(X, X).\n" +
      lines_of(lines / 2, "p{0}([], {0}).\np{0}([_|T], N) :- p{1}(T, M), N is M + 1.");
  const std::string_view function = "def f{0} x = if x < {0} then f{1} (x + 1) else x";
  const std::string functions = "def f0 x = x\n" + lines_of(lines, function) + ". f" + last + " 0";
  return {
      {"LX, data", "t.lx", lucid, {"compile.lx.scheme=data"}},
      {"LX, control", "t.lx", lucid, {"compile.lx.scheme=control"}},
      {"LX, demand", "t.lx", lucid, {"compile.lx.scheme=demand"}},
      {"Graphs",
       "t.dfg",
       "*0\n0 Ident 0.0 : 1.1\n" + lines_of(lines, "{0} Add {1}.1 =1 : {2}.1") +
           fmt::format("{} Fin {}.1 :", lines + 1, lines),
       {}},
      {"Lambda",
       "t.lambda",
       "(letrec ((f0 (lambda (x) x))\n" +
           lines_of(lines, "(f{0} (lambda (x) (if (< x {0}) (f{1} (+ x 1)) x)))") + ") (f" + last +
           " 0))",
       {}},
      {"Prolog", "t.pl", clauses + "?- p" + half + "([a], N).", {}},
      {"SASL", "t.sasl", functions, {}},
      {"SASL+LV", "t.slv", functions, {}},
      {"CCore",
       "t.ccore",
       "f0 x = x;\n" + lines_of(lines, "f{0} x = if <(x, {0}) (f{1} +(x, 1)) x;") + "main = f" +
           last + " 0;",
       {}},
      {"Hybrid",
       "t.hyb",
       "def f0 x = x.\n" +
           lines_of(lines / 2, "p{0}(X, Y) :- Y = $(f{1} X).\ndef f{0} x = {{Y | p{0}($x, Y)}}.") +
           "def main = f" + half + " 0.",
       {}},
      {"Assembly",
       "t.tasm",
       "/0/dist,litv/0,am/(/1/1)\n" + lines_of(lines, "at{0}: /1/add,unk,litv/{0},am/(/at{2}/1)") +
           fmt::format("at{}: /1/print,unk", lines + 1),
       {}}};
}

}  // namespace tyne::benchmarks
