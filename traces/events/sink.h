// Where the events of a run go. Each file in sinks/ is one kind of `--trace`.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "base/registry.h"
#include "isa/memory/collection.h"
#include "isa/program.h"
#include "traces/events/event.h"

namespace tyne::traces {

/// What an engine counts as its time.
enum class Timebase : std::uint8_t { cycle, firing, step };
inline constexpr std::array<std::string_view, 3> timebase_names{"cycle", "firing", "step"};

struct Window {
  Cycles from{};
  /// The first cycle after it.
  Cycles until = Cycles::never();

  [[nodiscard]] bool contains(Cycles cycle) const { return cycle >= from && cycle < until; }
};

/// The machine that is traced, and how much of its run.
struct Scene {
  Timebase timebase = Timebase::cycle;
  Components components{};
  /// The program's, and those that it makes as it runs.
  const isa::Atoms* atoms = nullptr;
  std::uint32_t contexts = 1;
  /// Whether its links carry flits.
  bool flits = false;
  /// Whether its processors send by ports of their own.
  bool pipelined = false;
  Window window{};
  /// For each component, whether its events are passed on.
  std::vector<bool> chosen{};

  [[nodiscard]] const Component& operator[](ComponentId id) const {
    return components[base::raw(id)];
  }
};

/// Events come in the order of their cycles, and within a cycle in that of the components. A sink
/// touches no file before `begin`, and throws base::Error if it cannot write.
class Sink {
 public:
  virtual ~Sink() = default;

  [[nodiscard]] virtual EventKinds wants() const = 0;
  /// Whether it makes sense only on the cycle engine.
  [[nodiscard]] virtual bool needs_cycles() const { return false; }
  /// Whether `memories` is to be called.
  [[nodiscard]] virtual bool wants_memories() const { return false; }

  /// `scene` lasts until `close`.
  virtual void begin(const Scene& /*scene*/) {}
  virtual void record(const Event& event) = 0;
  /// Both memories as they stand before cycle `next`, for each cycle of the window and its end.
  virtual void memories(const isa::Stores& /*stores*/, Cycles /*next*/, bool /*last*/) {}
  /// The run, or the window, ended before cycle `end`.
  virtual void close(Cycles /*end*/) {}

  /// The size of its file so far.
  [[nodiscard]] virtual std::uint64_t bytes_written() const { return 0; }
};

/// The kinds of `--trace`, each made from a path and the program.
using Sinks = base::Registry<Sink, const std::string&, const isa::Program&>;

}  // namespace tyne::traces
