// Dealings, stealings and placements of the installed interface, as the simulator's own.
#include <fmt/format.h>

#include "api/parts/guard.h"
#include "hw/scheduler/dealing.h"
#include "hw/scheduler/placement.h"
#include "hw/scheduler/stealing.h"
#include "sim/own_parts.h"

namespace tyne {
namespace {

/// A user's function that stands on one tile, and chooses one.
template <class Function>
class Chooser {
 public:
  template <class Maker>
  Chooser(const parts::Guard& guard, const Maker& make, const hw::Setup& setup,
          const hw::Tile& tile, base::Random random)
      : guard_(guard), tile_(tile), function_(guard.made(setup, [&](const Setup& shown) {
          return make(Tile{tile.number, tile.count, tile.neighbours(), random.next()}, shown);
        })) {}

  template <class... Arguments>
  [[nodiscard]] std::uint32_t any(const Arguments&... arguments) const {
    const std::uint32_t chosen = guard_([&] { return function_(arguments...); });
    if (chosen >= tile_.count)
      guard_.fail(fmt::format("it chose tile {}, but the last is {}", chosen, tile_.count - 1));
    return chosen;
  }
  [[nodiscard]] std::uint32_t another() const {
    const std::uint32_t chosen = any();
    if (chosen == tile_.number) guard_.fail(fmt::format("tile {} chose itself", chosen));
    return chosen;
  }

 private:
  parts::Guard guard_;
  hw::Tile tile_;
  Function function_;
};

class AddedDealing final : public hw::Dealing {
 public:
  AddedDealing(const std::string& name, const DealingMaker& make, const hw::Setup& setup,
               const hw::Floorplan& plan, hw::Neighbours& neighbours) {
    for (std::uint32_t bank = 0; bank < plan.active_banks(); ++bank) {
      banks_.emplace_back(parts::Guard("dealing", name), make, setup,
                          neighbours.tile(plan.processor_near(plan.active_bank(bank))),
                          random_of(setup, hw::Dice::dealing, bank));
    }
  }

  std::uint32_t deal(const hw::Enabled& enabled) override {
    return banks_[enabled.bank].any(parts::waiting(enabled.firing, enabled.now), enabled.tile);
  }

 private:
  std::vector<Chooser<tyne::Dealing>> banks_;
};

class AddedStealing final : public hw::Stealing {
 public:
  explicit AddedStealing(Chooser<tyne::Stealing> chooser) : chooser_(std::move(chooser)) {}

  std::uint32_t victim() override { return chooser_.another(); }

 private:
  Chooser<tyne::Stealing> chooser_;
};

class AddedPlacement final : public hw::Placement {
 public:
  AddedPlacement(Chooser<tyne::Placement> chooser, News news)
      : chooser_(std::move(chooser)), news_(news) {}

  std::optional<std::uint32_t> place(const hw::Gauges& gauges, base::Cycles now) override {
    loads_.clear();
    for (const hw::Gauge& gauge : gauges) loads_.push_back(gauge.read(now).load);
    return chooser_.any(loads_);
  }
  [[nodiscard]] bool reads_loads() const override { return news_ == News::of_loads; }

 private:
  Chooser<tyne::Placement> chooser_;
  News news_;
  std::vector<std::uint32_t> loads_;
};

}  // namespace

void add_dealing(const std::string& name, DealingMaker make) {
  parts::check_part("dealing", name, make != nullptr);
  sim::note_own_choice("ready_queue.dealing", name, &make.target_type());
  hw::Dealings::add(
      name, [name, make = std::move(make)](const hw::Setup& setup, const hw::Floorplan& plan,
                                           hw::Neighbours& neighbours) {
        return std::make_unique<AddedDealing>(name, make, setup, plan, neighbours);
      });
}

void add_stealing(const std::string& name, StealingMaker make) {
  parts::check_part("stealing", name, make != nullptr);
  if (name == "none") throw Error("a stealing cannot be named 'none', which turns stealing off");
  sim::note_own_choice("ready_queue.stealing", name, &make.target_type());
  hw::Stealings::add(name, [name, make = std::move(make)](
                               const hw::Setup& setup, const hw::Tile& tile, base::Random random) {
    return std::make_unique<AddedStealing>(
        Chooser<Stealing>({"stealing", name}, make, setup, tile, random));
  });
}

void add_placement(const std::string& name, PlacementMaker make, News news) {
  parts::check_part("placement", name, make != nullptr);
  sim::note_own_choice("processes.placement", name, &make.target_type());
  hw::Placements::add(name, [name, news, make = std::move(make)](
                                const hw::Setup& setup, const hw::Tile& tile, base::Random random) {
    return std::make_unique<AddedPlacement>(
        Chooser<Placement>({"placement", name}, make, setup, tile, random), news);
  });
}

}  // namespace tyne
