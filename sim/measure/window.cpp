#include "sim/measure/window.h"

#include <fmt/format.h>

#include "base/text.h"
#include "hw/setup.h"

namespace tyne::sim {
namespace measure_keys {

using Firings = base::NumberKey<std::uint64_t>;
using hw::keys::any_count;

const Firings skip{"measure.skip", 0, any_count, "firings",
                   "So many run untimed, before the first cycle."};
const base::TextKey from{"measure.from",
                         "A function's name or a line's number. After `measure.skip`, the run "
                         "stays untimed until an instruction of it is to fire."};
const Firings warm_up{"measure.warm_up", 0, any_count, "firings",
                      "So many more are timed but not counted, to fill the queues and caches."};
const Firings firings{"measure.firings", 0, any_count, "firings",
                      "So many are counted, and then the run ends as `done`; 0 is all."};
const base::TextKey to{"measure.to",
                       "A function's name or a line's number. The timed part ends, as `done`, when "
                       "an instruction of it is to fire."};
const base::NumberKey<base::Cycles> interval{
    "measure.interval", 0, any_count, "cycles",
    "The length of each entry of `intervals` in the statistics; 0 is none. The ideal engine counts "
    "steps."};

}  // namespace measure_keys

namespace {

Sites sites_named(const isa::Program& program, const base::Settings& settings,
                  const base::TextKey& key) try {
  const std::string text = settings[key];
  if (text.empty()) return {};
  constexpr std::string_view word = "line ";
  const auto line =
      base::whole_number(base::trimmed(text.substr(text.starts_with(word) ? word.size() : 0)));
  return line ? sites_of_line(program, *line) : sites_of_function(program, text);
} catch (const base::Error& error) {
  throw base::Error(fmt::format("{}: in {}, {}", key.info().name,
                                base::printable(program.source()->name()),
                                error.diagnostic().error.text));
}

}  // namespace

MeasuredWindow window_of(const isa::Program& program, const base::Settings& settings) {
  namespace key = measure_keys;
  MeasuredWindow window{
      settings[key::skip],    sites_named(program, settings, key::from), settings[key::warm_up],
      settings[key::firings], sites_named(program, settings, key::to),   settings[key::interval]};
  for (std::size_t i = 0; i < window.from.size() && i < window.to.size(); ++i) {
    if (!window.from[i] || !window.to[i]) continue;
    throw base::Error(
        fmt::format("measure.from ({}) and measure.to ({}) share instructions, so the window would "
                    "close as it opens",
                    base::quoted(settings[key::from]), base::quoted(settings[key::to])));
  }
  const std::uint64_t limit = settings[hw::keys::firing_limit];
  if (limit > 0 && window.skip + window.warm_up >= limit) {
    throw base::Error(
        fmt::format("measure.skip ({}) and measure.warm_up ({}) leave nothing to measure within "
                    "limits.firings ({}), which counts them too",
                    window.skip, window.warm_up, limit));
  }
  return window;
}

}  // namespace tyne::sim
