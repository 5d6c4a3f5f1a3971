// Tells of a trace that grows very large, while there is still time to stop the run.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "base/diagnostic.h"
#include "traces/events/sink.h"

namespace tyne::traces {

class SizeWatch {
 public:
  explicit SizeWatch(std::uint64_t large_bytes = 1'000'000'000) : large_bytes_(large_bytes) {}

  void add(std::string path, const Sink& sink) { small_.push_back({std::move(path), &sink}); }
  /// One for each trace that has become large since the last call.
  std::vector<base::Remark> warnings();

 private:
  struct Trace {
    std::string path;
    const Sink* sink;
  };

  std::uint64_t large_bytes_;
  std::vector<Trace> small_;
};

}  // namespace tyne::traces
