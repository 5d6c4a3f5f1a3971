// Work stealing: when an idle tile asks for work, and whose requests stand at each.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "hw/block.h"
#include "hw/scheduler/courier.h"
#include "hw/scheduler/stealing.h"
#include "hw/scheduler/timers.h"

namespace tyne::hw {

/// A tile that has been idle for `backoff` cycles asks the victim that its stealing names, and
/// after each refusal waits twice as long as before. After `attempts` refusals it leaves a standing
/// request with each neighbour and falls silent, so an idle machine sends nothing. These are the
/// lifelines of Saraswat and others (2011). Every tile starts so.
class Thieves {
 public:
  Thieves(Chassis& chassis, Courier& courier);

  /// The tile has so many instructions, waiting or handed out.
  void note_load(std::uint32_t tile, std::uint32_t load, Cycles now);
  /// Takes in any errand of stealing but a `steal`, which is the ready queue's to answer.
  void hear(std::uint32_t tile, std::uint32_t from, Errand::Kind kind, Cycles now);
  /// Strikes off the oldest request that stands at a tile, and gives the thief.
  std::optional<std::uint32_t> take_standing(std::uint32_t tile);

  /// Sends the requests that are due.
  void act(Cycles now);
  [[nodiscard]] Cycles next() const { return timers_.next(); }

 private:
  struct Thief {
    Tile tile;
    std::unique_ptr<Stealing> stealing;
    /// For each neighbour, whether this one's request stands there.
    std::vector<bool> lodged;
    /// The thieves whose requests stand here.
    base::Ring<std::uint32_t> standing{};
    /// When it is to ask; never while it has work, or is silent.
    Cycles due = Cycles::never();
    std::uint32_t refusals = 0;
    bool idle = true;
    bool asking = false;
  };

  void wait(Thief& thief, Cycles now);
  void ask(Thief& thief, Cycles now);

  StealingRule rule_;
  Courier& courier_;
  std::vector<Thief> thieves_;
  Timers timers_;
};

}  // namespace tyne::hw
