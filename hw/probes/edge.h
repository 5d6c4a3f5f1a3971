// Which firings lie beyond an edge of the measured window.
//
// The machine can pause only between cycles, and several firings may begin in the cycle of the
// edge. They are put in the order of their processors, so that a window has an exact count.
#pragma once

#include <cstdint>
#include <vector>

#include "hw/mark.h"
#include "traces/statistics.h"

namespace tyne::hw {

class Edge {
 public:
  struct Begun {
    std::uint32_t processor = 0;
    traces::Site site{};
    isa::Opcode opcode{};
    bool waited = false;
  };

  void set(const Mark& mark);
  [[nodiscard]] bool watched() const { return watched_; }
  /// `firings` have begun in all, with this one. Returns whether the mark has been reached.
  [[gnu::noinline]] bool began(const Begun& firing, base::Cycles now, std::uint64_t firings);

  [[nodiscard]] bool at_count(std::uint64_t firings) const { return firings >= mark_.firings; }
  [[nodiscard]] bool at_site() const;

  /// The window opens here: those beyond the mark belong to it.
  void open(std::uint64_t firings);
  /// Adds those to what has been counted since, and takes away those beyond the present mark.
  void correct(std::uint64_t firings, traces::Statistics& statistics, traces::Timing& timing) const;
  /// The same for their number alone.
  [[nodiscard]] std::uint64_t corrected(std::uint64_t counted, std::uint64_t firings) const {
    return counted + carried_.size() - beyond(firings).size();
  }

 private:
  [[nodiscard]] std::vector<Begun> beyond(std::uint64_t firings) const;

  Mark mark_;
  bool watched_ = false;
  base::Cycles cycle_;
  std::vector<Begun> latest_;  // in that cycle
  std::vector<Begun> carried_;
};

}  // namespace tyne::hw
