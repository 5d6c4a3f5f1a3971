// Every kind of file reads the same, however it was saved.
#include <gmock/gmock.h>

#include <algorithm>
#include <cctype>

#include "base/text.h"
#include "tests/support/samples.h"
#include "tests/support/shell.h"

namespace tyne::tests::ordinary_files_test {
namespace {

using testing::HasSubstr;

std::string replaced(std::string text, std::string_view old, std::string_view with) {
  for (std::size_t at = 0; (at = text.find(old, at)) != std::string::npos; at += with.size())
    text.replace(at, old.size(), with);
  return text;
}

/// Its indents, as an editor with these tab stops would save them.
std::string with_tabs(std::string text, std::size_t width) {
  for (std::string indent = "\n"; text.find(indent) != std::string::npos;) {
    const std::string spaces = indent + std::string(width, ' ');
    indent += '\t';
    text = replaced(text, spaces, indent);
  }
  return text;
}

/// `text` is UTF-8, has only characters of Latin-1, and ends with a newline.
std::vector<std::string> as_saved(const std::string& text) {
  std::string latin;
  std::string little = "\xFF\xFE";
  std::string big;
  for (std::string_view rest = text; !rest.empty();) {
    const auto [c, length] = base::first_code_point(rest);
    rest.remove_prefix(length);
    latin += static_cast<char>(c);
    little += {latin.back(), '\0'};
    big += {'\0', latin.back()};
  }
  return {"\xEF\xBB\xBF" + text,
          latin,
          little,
          big,
          replaced(text, "\n", "\r\n"),
          replaced(text, "\n", "\r"),
          with_tabs(text, 8),
          with_tabs(text, 4),
          with_tabs(text, 2),
          text.substr(0, text.size() - 1)};
}

TEST(OrdinaryFiles, AProgramInEachLanguageRunsInTheSameCycles) {
  for (const auto& [file, comment] :
       std::vector<std::pair<std::string, std::string>>{{"squares.lx", "{é}"},
                                                        {"digits.dfg", "{é}"},
                                                        {"hypotenuse.tasm", "{é}"},
                                                        {"inverse.lambda", "; é"},
                                                        {"inverse.delta", "; é"},
                                                        {"merge.eta", "; é"},
                                                        {"flatten.slv", "|| é"},
                                                        {"hamming.sasl", "|| é"},
                                                        {"derivative.pl", "% é"},
                                                        {"change.ccore", "-- é"},
                                                        {"routes.hyb", "% é"}}) {
    Trial trial = example(file, {"limits.firings=2000"});
    trial.standard_input = "12";
    const Outcome plain = run(trial);
    ASSERT_GT(plain.statistics.activity.firings, 0U) << file;
    std::ranges::transform(file, trial.file.begin(), [](char c) { return std::toupper(c); });
    for (const std::string& bytes : as_saved(comment + "\n" + trial.text)) {
      trial.text = bytes;
      const Outcome outcome = run(trial);
      EXPECT_EQ(outcome.output, plain.output) << file;
      EXPECT_EQ(outcome.cycles(), plain.cycles()) << file;
    }
  }
}

TEST(OrdinaryFiles, AnExperimentItsConfigurationAndItsInputGiveTheSameTable) {
  const std::vector<std::string> experiments = as_saved(R"(// é
{  "config": "C.JSON", "plots": [],
  "programs": [{"path": "examples/cube-root.lx", "name": "é", "input": {"x": "@X.CSV"}}]}
)");
  const std::vector<std::string> configs = as_saved("// é\n{\n  \"processors.count\":  3}\n");
  const std::vector<std::string> inputs = as_saved("é;x\n1;8,0\n\n2;27\n");
  std::string first;
  for (std::size_t i = 0; i < experiments.size(); ++i) {
    const Scratch scratch;
    scratch.write("E.JSON", experiments[i]);
    scratch.write("C.JSON", configs[i]);
    scratch.write("X.CSV", inputs[i]);
    const Exit exit = shell(scratch, "tyne sweep E.JSON -o out && cut -d, -f1-12 out/results.csv");
    ASSERT_THAT(exit.out, HasSubstr("é,done,")) << i << exit.err;
    if (i == 0) first = exit.out;
    EXPECT_EQ(exit.out, first) << i;
  }
}

TEST(OrdinaryFiles, TextFromAPdfIsAcceptedOrNamedExactly) {
  for (const auto& [file, text] : std::vector<std::pair<std::string, std::string>>{
           {"t.lx", "prog P; int result; result = asa true then 3\u00A0− 1 easa eprog"},
           {"t.sasl", "3\u00A0− 1"},
           {"t.lambda", "(−\u00A03 1)"},
           {"t.ccore", "main =\u00A0−(3, 1);"},
           {"t.tasm", "/0/add,litv/3,litv/−1,\u00A0am/(/1/1)\n/1/print,unk"}}) {
    EXPECT_EQ(run({.file = file, .text = text}).output, "2\n") << file;
  }
  for (const auto& [file, text, message] : std::vector<std::array<std::string, 3>>{
           {"t.pl", "?- X is 3 − 1.",
            "1:11: error: the character '−' (U+2212) has no meaning here; type a plain -"},
           {"t.pl", "?- ﬁndall(X, true, _).", "(U+FB01) has no meaning here; type a plain fi"},
           {"t.hyb", "p(‘a’).", "(U+2018) has no meaning here; type a plain '"},
           {"t.sasl", "“a”", "(U+201C) has no meaning here; type a plain \""},
           {"t.lx", "prog P; int result; result = ﬁrst 1 eprog", "type a plain fi"},
           {"t.lambda", "(∗ 2 3)", "(U+2217) has no meaning here; type a plain *"}}) {
    EXPECT_THAT(error_of([&] { compile({.file = file, .text = text}); }), HasSubstr(message));
  }
  EXPECT_EQ(config_with({"processors.count=8\u00A0"}).settings.number("processors.count"), 8U);
  const Scratch scratch;
  EXPECT_THAT(shell(scratch, "tyne run examples/squares.lx –c small").err,
              HasSubstr("(U+2013) has no meaning here; type a plain -"));
}

}  // namespace
}  // namespace tyne::tests::ordinary_files_test
