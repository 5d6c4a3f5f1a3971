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
  for (const Style style :
       {Style::lines, Style::bars, Style::groups, Style::heat, Style::scatter}) {
    traces::plots::Figure figure{.style = style,
                                 .title = nasty,
                                 .x_label = nasty,
                                 .y_label = nasty,
                                 .z_label = nasty,
                                 .categories = {nasty, "b"},
                                 .series = {{nasty, {1, 2}}, {"END", {3, 4}}}};
    figure.grows = style == Style::scatter;
    figure.notes = {nasty};
    for (traces::plots::Series& series : figure.series) series.spots = {{1, 2, 1, 1, nasty}};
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

TEST(Plots, TheScaleReachesTheTopOfEveryErrorBar) {
  traces::plots::Figure figure{
      .style = Style::groups, .categories = {"a", "b"}, .series = {{"s", {40, 45}}}};
  figure.series[0].spread = {60, 1};
  EXPECT_THAT(file_script(figure, "f"), HasSubstr("set yrange [0:108]"));
  figure.style = Style::lines;
  figure.log_y = true;
  figure.series[0] = {"s", {2000, 9000}};
  figure.series[0].spread = {1, 3000};
  EXPECT_THAT(file_script(figure, "f"), HasSubstr("set yrange [2000:20000]"));
}

TEST(Plots, QuotationMarksAnywhereInALabelAreDrawnAsTheyAre) {
  for (const std::string text :
       {"'a", "'", "''", "a''b", "a'", "\"a", "a\\", "a\\n\\101", "\"@a`1 #"}) {
    for (const bool grows : {false, true}) {
      const traces::plots::Figure figure{.style = Style::groups,
                                         .title = text,
                                         .x_label = text,
                                         .y_label = text,
                                         .categories = {text},
                                         .series = {{text, {1}}},
                                         .grows = grows};
      traces::plots::Gnuplot gnuplot;
      const std::string svg = gnuplot.run(svg_script(figure, "f")).value_or("");
      int drawn = 0;
      for (std::size_t at = 0; (at = svg.find(">" + text + "</text>", at)) != std::string::npos;
           ++at)
        ++drawn;
      EXPECT_EQ(drawn, 5) << text << gnuplot.trouble();
    }
  }
}

/// Counts the texts of the page's figure, and then those that a browser draws beyond its edges.
constexpr const char* measure_texts = R"(<script>
  const frame = document.querySelector('svg').getBoundingClientRect();
  const boxes = [...document.querySelectorAll('text')].filter(text => text.textContent.endsWith('!'))
      .map(text => text.getBoundingClientRect());
  const beyond = box => box.left < frame.left || box.right > frame.right || box.top < frame.top ||
      box.bottom > frame.bottom;
  document.body.textContent = `${boxes.length} labels, ${boxes.filter(beyond).length} cut off`;
</script>)";

TEST(Plots, AFigureThatGrowsShowsEveryLabelWhole) {
  const Scratch scratch;
  if (shell(scratch, "command -v chromium").status != 0)
    GTEST_SKIP() << ".ci/run installs Chromium";
  const std::string label =
      "network.topology=crossbar, 100% WIDE and Mixed words, " + std::string(40, 'm') + "!";
  const std::string title = label + label + label;
  for (const Style style : {Style::groups, Style::heat}) {
    const traces::plots::Figure figure{
        .style = style,
        .title = title,
        .x_label = label,
        .y_label = label,
        .categories = std::vector(40, label),
        .series = std::vector<traces::plots::Series>(30, {label, std::vector(40, 1e9)}),
        .grows = true};
    traces::plots::Gnuplot gnuplot;
    const std::string svg = gnuplot.run(svg_script(figure, "f")).value_or("<svg>");
    scratch.write("f.html",
                  "<meta charset=utf-8><body>" + svg.substr(svg.find("<svg")) + measure_texts);
    EXPECT_THAT(shell(scratch,
                      "HOME=$PWD timeout 50 chromium --headless --no-sandbox --disable-gpu "
                      "--disable-background-networking "
                      "--host-resolver-rules='MAP * ~NOTFOUND' --dump-dom \"file://$PWD/f.html\"")
                    .out,
                HasSubstr("73 labels, 0 cut off"));
  }
}

}  // namespace
}  // namespace tyne::tests::plots_test
