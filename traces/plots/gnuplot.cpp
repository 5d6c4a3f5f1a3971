#include "traces/plots/gnuplot.h"

#include <fmt/format.h>

#include "base/host/subprocess.h"
#include "base/text.h"

namespace tyne::traces::plots {

std::optional<std::string> Gnuplot::run(const std::string& script, const std::string& folder) {
  // The user's own ~/.gnuplot must not change the figures.
  const std::optional<base::Finished> run =
      base::run_command({"gnuplot", "--default-settings"}, script, folder);
  if (run && run->status == 0) return run->output;
  if (!trouble_.empty()) return std::nullopt;
  if (!run) {
    trouble_ = "gnuplot was not found, so there are no figures; install it (gnuplot-nox on Debian)";
  } else {
    const std::string_view last_line = base::split(base::trimmed(run->errors), '\n').back();
    trouble_ = fmt::format("gnuplot ended with status {}, so figures are missing: {}", run->status,
                           base::printable(base::trimmed(last_line)));
  }
  return std::nullopt;
}

}  // namespace tyne::traces::plots
