// Where an engine reports its events.
#pragma once

#include <cstdint>
#include <vector>

#include "traces/events/event_stream.h"

namespace tyne::traces {

/// The traces get the events that the user has selected. The observers get them all, so that what
/// they count does not depend on what is traced.
class Tracer {
 public:
  /// A build without it shows what tracing costs when it is off.
#ifdef TYNE_WITHOUT_TRACING
  static constexpr bool built_in = false;
#else
  static constexpr bool built_in = true;
#endif

  explicit Tracer(const std::vector<Sink*>& traces = {}, const std::vector<Sink*>& observers = {});

  [[nodiscard]] bool on() const { return built_in && wanted_.any(); }
  [[nodiscard]] bool wants(EventKind kind) const { return wanted_.has(kind); }

  /// Opens the sinks.
  void begin(const Scene& whole, const Scene& selected);

  void record(const Event& event);
  /// A firing begins in the current cycle.
  void fire(Cycles now, ComponentId processor, std::uint16_t context, const FiringDetails& details);
  void level(EventKind kind, ComponentId component, Cycles from, std::uint32_t value,
             isa::Location origin = no_origin);

  /// Passes on the events of the cycles before `end`.
  void flush(Cycles end);
  /// The run ended before cycle `end`: what was to come later never happened.
  void cut_off(Cycles end);

 private:
  EventKinds wanted_;
  EventStream traces_;
  EventStream observers_;
};

}  // namespace tyne::traces
