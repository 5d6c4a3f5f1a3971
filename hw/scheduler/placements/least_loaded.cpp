// This tile or a neighbour, whichever has least to do as far as this one has been told. A process
// that was sent to a neighbour counts towards its load until it next tells.
#include "hw/scheduler/placement.h"

namespace tyne::hw {
namespace {

const base::NumberKey<> margin_key{
    "processes.margin",
    2,
    {0, base::most_depth},
    "instructions",
    "`least_loaded` keeps a process unless a neighbour's load is lower by more than this."};

class LeastLoaded : public Placement {
 public:
  LeastLoaded(const Setup& setup, const Tile& tile, base::Random /*random*/)
      : tile_(tile), margin_(setup[margin_key]), sent_(tile.neighbours().size() + 1) {}

  std::optional<std::uint32_t> place(const Gauges& gauges, Cycles now) override {
    if (gauges.size() < 2) return tile_.number;
    const auto estimate = [&](std::size_t i) {
      const Gauge::Reading& reading = gauges[i].read(now);
      if (std::exchange(sent_[i].told, reading.since) != reading.since) sent_[i].processes = 0;
      return std::uint64_t{reading.load} + sent_[i].processes + (i == 0 ? 0 : margin_);
    };
    std::size_t best = 0;
    // Among equals, the neighbours take turns.
    for (std::size_t n = 0; n + 1 < gauges.size(); ++n) {
      const std::size_t i = 1 + (last_ + n) % (gauges.size() - 1);
      if (estimate(i) < estimate(best)) best = i;
    }
    ++sent_[best].processes;
    if (best == 0) return tile_.number;
    last_ = best;
    return tile_.neighbours()[best - 1];
  }
  [[nodiscard]] bool reads_loads() const override { return true; }

 private:
  struct Sent {
    Cycles told;
    std::uint64_t processes = 0;
  };

  Tile tile_;
  std::uint32_t margin_;
  std::vector<Sent> sent_;  // as the gauges
  std::size_t last_ = 0;
};

const bool registered = Placements::add<LeastLoaded>("least_loaded");

}  // namespace
}  // namespace tyne::hw
