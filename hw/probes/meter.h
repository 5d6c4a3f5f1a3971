// The statistics that every bank, queue and link keeps.
#pragma once

#include <algorithm>
#include <cstdint>

#include "hw/setup.h"
#include "traces/events/tracer.h"
#include "traces/statistics.h"

namespace tyne::hw {

/// A resource serves `ports` requests in every `interval`, each in `latency`.
struct Rate {
  Cycles latency;
  Cycles interval;
  /// None for one that only holds packets.
  std::uint32_t ports = 0;
};

class Meter {
 public:
  /// A request is served, which has been waiting since `since`.
  void served(Cycles since, Cycles now) {
    ++requests_;
    wait_ += now - since;
    queued_ += now > since ? 1U : 0U;
  }
  /// So much of a wait was for want of room further on.
  void pushed_back(Cycles span) { backpressure_ += span; }
  /// The cycles from `from` up to `until` were busy. Spans come in order, and may overlap.
  void busy(Cycles from, Cycles until) {
    busy_ += until - std::max(from, busy_until_);
    busy_until_ = until;
  }
  /// A link carries a flit, or a whole packet.
  void carried(Cycles now) {
    ++flits_;
    busy(now, now + one_cycle);
  }
  /// `alone` if that was all of the packet's wait.
  void waited_for_channel(Cycles span, bool alone) {
    wait_ += span;
    for_channel_ += span;
    queued_ += alone && span > Cycles{} ? 1U : 0U;
  }
  /// The part was held up by a search.
  void searched(Cycles span) { searching_ += span; }
  void jittered(Cycles span) { jitter_ += span; }
  /// A request has taken this long, in the place of the interval.
  void bypassed(Cycles interval) {
    ++bypasses_;
    bypassing_ += interval;
  }
  void depth(std::uint64_t depth) { max_depth_ = std::max(max_depth_, depth); }
  void spilled() { ++spills_; }
  void delayed(Cycles span) { wait_ += span; }

  [[nodiscard]] std::uint64_t requests() const { return requests_; }
  [[nodiscard]] std::uint64_t bypasses() const { return bypasses_; }
  /// What counts against its rate.
  [[nodiscard]] std::uint64_t load() const { return std::max(requests_, flits_); }

  /// Forgets the cycles before `from`.
  void restart(Cycles from) {
    Meter fresh;
    fresh.id = id;
    fresh.busy_ = std::max(busy_until_, from) - from;
    fresh.busy_until_ = busy_until_;
    *this = fresh;
  }

  /// Of the `cycles` before `end`.
  [[nodiscard]] traces::Resource read(const traces::Component& component, const Rate& rate,
                                      Cycles cycles, Cycles end) const {
    const Cycles overhang = std::max(busy_until_, end) - end;
    traces::Resource resource{
        component.name, requests_,      busy_ - overhang,
        wait_,          max_depth_,     spills_,
        std::nullopt,   component.part, rate.latency * requests_ + searching_ + jitter_,
        backpressure_,  queued_};
    resource.flits = flits_;
    resource.for_channel = for_channel_;
    resource.ends = component.ends;
    if (rate.ports > 0) {
      const std::uint64_t turns =
          (cycles + rate.interval - one_cycle).count() / rate.interval.count();
      resource.utilisation =
          std::min(1.0, traces::ratio(load() - bypasses_, turns * rate.ports) +
                            traces::ratio(bypassing_.count(), cycles.count() * rate.ports) +
                            traces::ratio(searching_.count(), cycles.count()));
    }
    return resource;
  }

  traces::ComponentId id = traces::no_component;

 private:
  std::uint64_t spills_ = 0;
  Cycles backpressure_;
  Cycles jitter_;
  Cycles for_channel_;
  std::uint64_t bypasses_ = 0;
  Cycles bypassing_;
  Cycles searching_;
  // Every request touches these, so they lie together, and next to those of a QueueMeter.
  std::uint64_t flits_ = 0;
  std::uint64_t requests_ = 0;
  std::uint64_t queued_ = 0;
  Cycles wait_;
  Cycles busy_;
  Cycles busy_until_;
  std::uint64_t max_depth_ = 0;
};

/// Also follows how many items a queue holds at the end of each cycle.
class QueueMeter : public Meter {
 public:
  void rise(Cycles now) { set(now, level_ + 1); }
  void fall(Cycles now) { set(now, level_ - 1); }

  // The events of a buffer.
  void added(Cycles now, std::uint32_t occupied) {
    depth(occupied);
    rise(now);
  }
  void removed(Cycles arrival, Cycles now) {
    served(arrival, now);
    busy(arrival, now + one_cycle);
    fall(now);
  }

  void restart_depths(Cycles from) {
    depths_ = {};
    since_ = from;
    depth(level_);
  }
  /// How many of the cycles before `end` it spent at each depth.
  [[nodiscard]] traces::Histogram depths(Cycles end) const {
    traces::Histogram all = depths_;
    all.add(level_, (end - since_).count());
    return all;
  }

  /// Null unless depths are traced.
  traces::Tracer* tracer = nullptr;

 private:
  void set(Cycles now, std::uint32_t level) {
    depths_.add(level_, (now - since_).count());
    since_ = now;
    level_ = level;
    if (traces::Tracer::built_in && tracer != nullptr) [[unlikely]]
      tracer->level(traces::EventKind::depth, id, now, level);
  }

  std::uint32_t level_ = 0;
  Cycles since_;
  traces::Histogram depths_;
};

}  // namespace tyne::hw
