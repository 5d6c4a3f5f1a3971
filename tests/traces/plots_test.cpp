// Figures, through gnuplot itself.
#include <gmock/gmock.h>

#include "tests/support/shell.h"
#include "traces/plots/figure.h"
#include "traces/plots/gnuplot.h"

namespace tyne::tests::plots_test {
namespace {

using testing::HasSubstr;
using traces::plots::Style;

TEST(Plots, AnyTextInAnyLabelStaysText) {
  const std::string nasty =
      "a'b\"`touch owned`<i>&#x3C;%s@x_y\\\nEND\n!touch owned\n';system('touch owned');'\\";
  for (const Style style : {Style::lines, Style::bars, Style::heat}) {
    const traces::plots::Figure figure{.style = style,
                                       .title = nasty,
                                       .x_label = nasty,
                                       .y_label = nasty,
                                       .z_label = nasty,
                                       .categories = {nasty, "b"},
                                       .series = {{nasty, {1, 2}}, {"END", {3, 4}}}};
    const Scratch scratch;
    traces::plots::Gnuplot gnuplot;
    scratch.write("f.dat", data_of(figure));
    const std::string inline_svg =
        gnuplot.run(svg_script(figure, "f"), scratch.path("")).value_or("");
    ASSERT_TRUE(gnuplot.run(file_script(figure, "f"), scratch.path(""))) << gnuplot.trouble();
    for (const std::string& svg : {inline_svg, scratch.read("f.svg")}) {
      EXPECT_THAT(svg, HasSubstr("a'b\"`touch owned`&lt;i>&amp;\u2060#x3C;%s@x_y\\"));
      EXPECT_THAT(svg, testing::Not(HasSubstr("<i>")));
    }
    EXPECT_THAT(scratch.read("f.pdf"), testing::StartsWith("%PDF"));
    EXPECT_NE(shell(scratch, "test -e owned").status, 0);
  }
}

}  // namespace
}  // namespace tyne::tests::plots_test
