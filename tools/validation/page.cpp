#include "tools/validation/page.h"

#include <fmt/format.h>

#include <utility>

#include "base/host/output_file.h"
#include "base/text.h"
#include "traces/plots/gnuplot.h"

namespace tyne::tools {

void Page::draw(const std::string& name, const traces::plots::Figure& figure) const {
  base::make_folders(folder_ + "/figures");
  if (const auto svg = traces::plots::Gnuplot().run(svg_script(figure, name)))
    base::replace_file(fmt::format("{}/figures/{}.svg", folder_, name), *svg);
}

std::string Page::error(double measured, double expected, double least, double most) {
  const double percent = 100 * (measured / expected - 1);
  const bool within = percent >= least && percent <= most;
  require(within);
  return fmt::format("{:+.1f}%{}", percent, within ? "" : " DISAGREES");
}

std::string Page::rewritten(const std::string& old) const {
  std::string text;
  const std::string* rows = nullptr;
  bool skipping = false;
  for (const std::string_view line : base::split(base::trimmed(old), '\n')) {
    skipping = skipping && line.starts_with('|');
    if (!skipping) text.append(line).append("\n");
    for (const auto& [name, table] : tables_)
      rows = line == "<!-- " + name + " -->" ? &table : rows;
    if (rows == nullptr || !line.starts_with("| --")) continue;
    text += *std::exchange(rows, nullptr);
    skipping = true;
  }
  return text;
}

}  // namespace tyne::tools
