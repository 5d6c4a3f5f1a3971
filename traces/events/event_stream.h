// Puts events in order for some sinks, and keeps to their selection.
#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "traces/events/sink.h"

namespace tyne::traces {

/// Modules report in whatever order they run, and a processor reports ahead of time. So events are
/// held until the engine says that their cycle is over, which it does every few cycles.
class EventStream {
 public:
  explicit EventStream(const std::vector<Sink*>& sinks);

  [[nodiscard]] EventKinds wanted() const { return wanted_; }

  /// Opens the sinks.
  void begin(Scene scene);

  void record(const Event& event);
  /// A firing begins in the current cycle.
  void fire(Cycles now, ComponentId processor, std::uint16_t context, const FiringDetails& details);

  /// Passes on the events of the cycles before `end`.
  void flush(Cycles end);
  /// The run ended before cycle `end`: what was to come later never happened.
  void cut_off(Cycles end);

 private:
  struct Key {
    std::uint64_t rank;
    std::uint32_t index;
  };
  struct Outlet {
    Sink* sink;
    EventKinds kinds;
  };

  [[nodiscard]] bool may_show(const Event& event) const {
    if (!scene_.chosen[base::raw(event.component)]) return false;
    const Window& window = scene_.window;
    if (is_level(event.kind)) return event.cycle < window.until;
    if (!is_span(event.kind) || event.duration == Cycles{}) return window.contains(event.cycle);
    return event.start < window.until && event.start + event.duration > window.from;
  }
  void sort_due(Cycles end);
  [[nodiscard]] bool is_overruled(std::size_t key) const;
  void set_level(const Event& event);
  void open_window();
  void deliver(const Event& event);

  std::vector<Outlet> outlets_;
  EventKinds wanted_;
  Scene scene_;
  std::vector<Event> held_;
  std::deque<FiringDetails> firings_;
  std::vector<Key> keys_;
  std::vector<Key> spare_keys_;
  std::vector<Event> levels_;  // the last of each component
  bool window_open_ = false;
};

}  // namespace tyne::traces
