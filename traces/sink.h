// Where an engine reports what happens, event by event.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "base/cycles.h"
#include "base/registry.h"
#include "isa/packet.h"
#include "isa/program.h"

namespace tyne::traces {

struct FireEvent {
  isa::Firing firing;
  /// On the cycle engine, when and where the firing began.
  std::optional<base::Cycles> cycle;
  std::uint32_t processor = 0;
  /// On the ideal engine.
  std::optional<std::uint64_t> step;
};

/// Events come in the order of their cycles, and within a cycle in the order of the processors.
/// A sink throws base::Error if it cannot write.
class Sink {
 public:
  virtual ~Sink() = default;

  virtual void fire(const FireEvent& event) = 0;
  virtual void close() = 0;
};

/// The kinds of `--trace`, each made from a path and the program.
using Sinks = base::Registry<Sink, const std::string&, const isa::Program&>;

}  // namespace tyne::traces
