// What the cycle engine here and the untimed engine in sim/ have in common.
#pragma once

#include <cstdint>

#include "hw/mark.h"
#include "hw/occupant.h"
#include "hw/setup.h"
#include "isa/firing/machine.h"
#include "isa/memory/collection.h"
#include "traces/events/tracer.h"
#include "traces/progress.h"
#include "traces/timeline.h"

namespace tyne::hw {

/// The program to run, the machine to run it on, and the world that it runs in.
struct Job {
  const isa::Program& program;
  Setup setup;
  isa::Console& console;
  traces::Tracer& tracer;
};

enum class Ending : std::uint8_t {
  not_yet,
  quiet,   ///< all activity has ended
  closed,  ///< the console has all that it wants
  firing_limit,
  cycle_limit,
  memory_full,
  // It has come to its mark, and can go on once it has another.
  at_count,
  at_site,
};

class Engine {
 public:
  virtual ~Engine() = default;

  /// The machine, with all of it chosen. The tracer must have begun before `start`.
  [[nodiscard]] virtual traces::Scene scene() const = 0;
  /// Loads the program.
  virtual void start() = 0;
  /// Runs for a few milliseconds of the host's time, or less if its clock reaches `until`. Throws
  /// isa::Fault or base::Error, which ends the run; the other methods still work then.
  virtual Ending advance(base::Cycles until) = 0;
  /// Pausing changes no cycle count. The statistics leave out the firings beyond the mark, which
  /// may begin in the same cycle as those before it.
  virtual void pause_at(const Mark& /*mark*/) {}
  /// The statistics and samples start afresh, with those firings; all but the declared counts that
  /// no probe keeps. Returns the time on its clock from which they count.
  virtual base::Cycles start_measuring() { return {}; }
  /// Traces what the end of the run cut short.
  virtual void end_trace() {}

  /// How many cycles, steps or firings have begun.
  [[nodiscard]] virtual base::Cycles clock() const = 0;
  /// Whether they are all over too; a step of the ideal machine may be long.
  [[nodiscard]] virtual bool between_cycles() const { return true; }
  [[nodiscard]] virtual traces::Sample sample() const = 0;
  [[nodiscard]] virtual Occupants occupants() const = 0;
  /// Of all that it has run, measured or not.
  [[nodiscard]] virtual traces::Progress progress() const = 0;
  /// All but the status, the engine's name and the number of values.
  [[nodiscard]] virtual traces::Statistics statistics() const = 0;
  [[nodiscard]] virtual const isa::Stores& stores() const = 0;
  [[nodiscard]] virtual const isa::Collection& collection() const = 0;
};

}  // namespace tyne::hw
