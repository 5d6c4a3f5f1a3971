#include "traces/events/event_stream.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

namespace tyne::traces {

using base::raw;

EventStream::EventStream(const std::vector<Sink*>& sinks) {
  for (Sink* sink : sinks) wanted_.add(outlets_.emplace_back(Outlet{sink, sink->wants()}).kinds);
}

void EventStream::begin(Scene scene) {
  scene_ = std::move(scene);
  if (wanted_.has(EventKind::state) || wanted_.has(EventKind::depth))
    levels_.resize(scene_.components.size());
  for (const Outlet& outlet : outlets_) outlet.sink->begin(scene_);
}

void EventStream::record(const Event& event) {
  if (wanted_.has(event.kind) && may_show(event)) held_.push_back(event);
}

void EventStream::fire(Cycles now, ComponentId processor, std::uint16_t context,
                       const FiringDetails& details) {
  const isa::Firing& firing = details.firing;
  Event event{.kind = EventKind::fire,
              .opcode = firing.instruction.opcode,
              .context = context,
              .component = processor,
              .resource = details.enabling.bank,
              .cycle = now,
              .origin = firing.instruction.origin,
              .address = firing.address,
              .name = details.enabling.packet};
  if (!wanted_.has(event.kind) || !may_show(event)) return;
  event.details = &firings_.emplace_back(details);
  held_.push_back(event);
}

/// By cycle and component. A comparison sort would cost more than writing the trace does; and the
/// order of one component's events, which is its module's own, must be kept.
void EventStream::sort_due(Cycles end) {
  constexpr unsigned digit_bits = 8;
  constexpr std::uint64_t digits = 1U << digit_bits;
  Cycles first = end;
  for (const Event& event : held_) first = std::min(first, event.cycle);
  std::uint64_t all_bits = 0;
  keys_.clear();
  for (std::uint32_t i = 0; i < held_.size(); ++i) {
    if (held_[i].cycle >= end) continue;
    const std::uint64_t rank =
        (held_[i].cycle - first).count() * scene_.components.size() + raw(held_[i].component);
    keys_.push_back({rank, i});
    all_bits |= rank;
  }
  spare_keys_.resize(keys_.size());
  for (unsigned shift = 0; all_bits != 0; shift += digit_bits, all_bits >>= digit_bits) {
    std::array<std::uint32_t, digits> place{};
    for (const Key& key : keys_) ++place[(key.rank >> shift) % digits];
    std::exclusive_scan(place.begin(), place.end(), place.begin(), 0U);
    for (const Key& key : keys_) spare_keys_[place[(key.rank >> shift) % digits]++] = key;
    std::swap(keys_, spare_keys_);
  }
}

void EventStream::flush(Cycles end) {
  if (!wanted_.any()) return;
  sort_due(end);
  try {
    for (std::size_t i = 0; i < keys_.size(); ++i) {
      const Event& event = held_[keys_[i].index];
      if (!window_open_ && (event.cycle >= scene_.window.from || !is_level(event.kind))) {
        open_window();
      }
      if (!is_level(event.kind)) {
        deliver(event);
      } else if (!is_overruled(i)) {
        set_level(event);
      }
    }
    if (!window_open_ && end > scene_.window.from && end != Cycles::never()) open_window();
  } catch (...) {
    wanted_ = {};  // the run ends; the other sinks must not see these events twice
    throw;
  }
  std::erase_if(held_, [end](const Event& event) { return event.cycle < end; });
  firings_.clear();
}

/// Whether the same component sets its level again in the same cycle.
bool EventStream::is_overruled(std::size_t key) const {
  for (std::size_t i = key + 1; i < keys_.size() && keys_[i].rank == keys_[key].rank; ++i) {
    if (is_level(held_[keys_[i].index].kind)) return true;
  }
  return false;
}

void EventStream::set_level(const Event& event) {
  Event& last = levels_[raw(event.component)];
  const bool unset = last.component == no_component && event.kind == EventKind::state;
  if (!unset && last.level == event.level && last.origin == event.origin) return;
  last = event;
  if (window_open_) deliver(event);
}

/// The levels that were set before the window hold at its start.
void EventStream::open_window() {
  window_open_ = true;
  for (const Event& level : levels_) {
    if (level.component != no_component) deliver(level);
  }
}

void EventStream::deliver(const Event& event) {
  const Window& window = scene_.window;
  const auto pass_on = [this](const Event& shown) {
    for (const Outlet& outlet : outlets_) {
      if (outlet.kinds.has(shown.kind)) outlet.sink->record(shown);
    }
  };
  if (window.from == Cycles{} && window.until == Cycles::never()) return pass_on(event);
  Event clipped = event;
  clipped.cycle = std::clamp(event.cycle, window.from, window.until);
  if (is_span(event.kind)) {
    clipped.start = std::clamp(event.start, window.from, window.until);
    clipped.duration =
        std::clamp(event.start + event.duration, window.from, window.until) - clipped.start;
  }
  pass_on(clipped);
}

void EventStream::cut_off(Cycles end) {
  std::erase_if(held_, [end](const Event& event) {
    if (event.cycle < end) return false;
    return event.kind != EventKind::collect && (!is_span(event.kind) || event.start >= end);
  });
  for (Event& event : held_) {
    if (event.cycle < end) continue;
    event.cycle = end;
    event.duration = std::min(event.duration, end - event.start);
  }
}

}  // namespace tyne::traces
