#include "traces/progress.h"

#include <fmt/core.h>

#include "base/text.h"

namespace tyne::traces {
namespace {

void replace_line(std::FILE* terminal, const std::string& text) {
  // A terminal that cannot be written to is no reason to stop a run.
  static_cast<void>(std::fputs(("\r\033[K" + text).c_str(), terminal));
  static_cast<void>(std::fflush(terminal));
}

}  // namespace

void ProgressLine::show(const Progress& progress, Clock::time_point now) {
  if (now < due_) return;
  due_ = now + std::chrono::milliseconds(200);
  const double seconds = std::chrono::duration<double>(now - start_).count();
  const std::string cycle =
      progress.cycle ? fmt::format("cycle {}, ", base::grouped(progress.cycle->count())) : "";
  replace_line(terminal_, fmt::format("{}{} firings, {:.0f} s (Ctrl-C stops)", cycle,
                                      base::grouped(progress.firings), seconds));
  visible_ = true;
}

void ProgressLine::clear() {
  if (visible_) replace_line(terminal_, "");
  visible_ = false;
}

}  // namespace tyne::traces
