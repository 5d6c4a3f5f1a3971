// What the cycle engine here and the untimed engine in sim/ have in common.
#pragma once

#include <cstdint>
#include <vector>

#include "isa/collection.h"
#include "isa/machine.h"
#include "traces/progress.h"
#include "traces/sink.h"
#include "traces/statistics.h"

namespace tyne::hw {

/// The program to run, and the world that it runs in.
struct Job {
  const isa::Program& program;
  isa::Console& console;
  std::vector<traces::Sink*> sinks;
};

enum class Ending : std::uint8_t {
  not_yet,
  quiet,   ///< all activity has ended
  closed,  ///< the console has all that it wants
  firing_limit,
  cycle_limit,
  memory_full,
};

class Engine {
 public:
  virtual ~Engine() = default;

  /// Runs for a few milliseconds of the host's time. Throws isa::Fault or base::Error, which ends
  /// the run; the other methods still work then.
  virtual Ending advance() = 0;

  [[nodiscard]] virtual traces::Progress progress() const = 0;
  /// All but the status, the engine's name and the number of values.
  [[nodiscard]] virtual traces::Statistics statistics() const = 0;
  [[nodiscard]] virtual const isa::Stores& stores() const = 0;
  [[nodiscard]] virtual const isa::Collection& collection() const = 0;
};

}  // namespace tyne::hw
