#include "traces/events/size_watch.h"

#include <fmt/format.h>

#include "base/text.h"

namespace tyne::traces {

std::vector<base::Remark> SizeWatch::warnings() {
  constexpr double gigabyte = 1e9;
  std::vector<base::Remark> remarks;
  for (auto trace = small_.begin(); trace != small_.end();) {
    if (trace->sink->bytes_written() <= large_bytes_) {
      ++trace;
      continue;
    }
    remarks.push_back(
        {nullptr,
         {},
         fmt::format("the trace {} has passed {:g} GB; --trace-window FROM:UNTIL keeps to some "
                     "cycles, and --trace-only NAME,... to some components",
                     base::printable(trace->path), static_cast<double>(large_bytes_) / gigabyte)});
    trace = small_.erase(trace);
  }
  return remarks;
}

}  // namespace tyne::traces
