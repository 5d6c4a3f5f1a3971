#include "traces/progress.h"

#include <fmt/format.h>

#include "base/text.h"

namespace tyne::traces {
namespace {

void replace_line(std::FILE* terminal, const std::string& text) {
  // A terminal that cannot be written to is no reason to stop a run.
  static_cast<void>(std::fputs(("\r\033[K" + text).c_str(), terminal));
  static_cast<void>(std::fflush(terminal));
}

std::string roughly(double seconds) {
  constexpr double minute = 60;
  if (seconds < 2 * minute) return fmt::format("{:.0f} s", seconds);
  return seconds < 2 * minute * minute ? fmt::format("{:.0f} min", seconds / minute)
                                       : fmt::format("{:.1f} h", seconds / minute / minute);
}

}  // namespace

void ProgressLine::put(const std::string& text, Clock::time_point now) {
  due_ = now + std::chrono::milliseconds(rewrites_ ? 200 : 30'000);
  visible_ = rewrites_;
  if (rewrites_) return replace_line(terminal_, text);
  static_cast<void>(std::fputs((text + "\n").c_str(), terminal_));
}

void ProgressLine::show(const Progress& progress, Clock::time_point now) {
  if (now < due_) return;
  const double seconds = std::chrono::duration<double>(now - start_).count();
  const std::string cycle =
      progress.cycle ? fmt::format("cycle {}, ", base::grouped(progress.cycle->count())) : "";
  put(fmt::format("{}{} firings, {:.0f} s (Ctrl-C stops)", cycle, base::grouped(progress.firings),
                  seconds),
      now);
}

void ProgressLine::show_share(std::uint64_t ended, std::uint64_t total, Clock::time_point now) {
  if (now < due_) return;
  constexpr std::uint64_t width = 24;
  const double seconds = std::chrono::duration<double>(now - start_).count();
  const std::string left =
      ended == 0
          ? ""
          : ", about " +
                roughly(seconds * static_cast<double>(total - ended) / static_cast<double>(ended)) +
                " left";
  put(fmt::format("[{:<{}}] {} of {}, {}{}", std::string(width * ended / total, '#'), width,
                  base::grouped(ended), base::grouped(total), roughly(seconds), left),
      now);
}

void ProgressLine::clear() {
  if (visible_) replace_line(terminal_, "");
  visible_ = false;
}

}  // namespace tyne::traces
