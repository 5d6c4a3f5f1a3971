// What the end of a run means: success, or which failure, in the user's terms.
#pragma once

#include <optional>
#include <vector>

#include "base/diagnostic.h"
#include "base/keys.h"
#include "hw/engine.h"
#include "sim/io/host_console.h"

namespace tyne::sim {

struct Conclusion {
  traces::Status status = traces::Status::done;
  /// Why the run failed, unless it is done or was interrupted.
  std::optional<base::Diagnostic> failure{};
  /// The input that ran out, if that is what ended a successful run.
  std::optional<base::Remark> end_of_input{};

  /// The first failure stands; a later one becomes a note.
  void fail(traces::Status how, const base::Diagnostic& why);
};

struct EndedRun {
  const isa::Program& program;
  const base::Settings& settings;
  bool ideal;
  const std::vector<History>& histories;
  /// It may get a last line.
  HostConsole& console;
  const hw::Engine& engine;
};

Conclusion conclude(hw::Ending ending, const EndedRun& run);

}  // namespace tyne::sim
