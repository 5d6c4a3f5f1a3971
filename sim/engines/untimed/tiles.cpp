#include "sim/engines/untimed/tiles.h"

#include <algorithm>

#include "hw/processor/places.h"

namespace tyne::sim {

UntimedTiles::UntimedTiles(const hw::Job& job, hw::TimedEngine& machine)
    : parts_(machine.parts()),
      rule_(job.setup),
      places_(hw::places_of_processor(job.setup)),
      dealing_(hw::make_dealing(job.setup, parts_.plan, parts_.neighbours)) {
  const hw::Setup& setup = job.setup;
  const hw::Floorplan& plan = parts_.plan;
  for (std::uint32_t i = 0; i < plan.processors(); ++i) {
    const hw::Tile tile = parts_.neighbours.tile(i);
    placements_.push_back(hw::make_placement(setup, tile));
    if (i > 0 && !hw::has_queue_each(setup)) continue;
    lanes_.push_back(
        {hw::make_policy(setup, i), rule_.wanted ? hw::make_stealing(setup, tile) : nullptr});
  }
  for (std::uint32_t i = 0; i < plan.active_banks(); ++i)
    banks_.push_back({plan.processor_near(plan.active_bank(i))});
  collected();
}

void UntimedTiles::collected() {
  crowded_ = false;
  usage_ = {.cells = 0, .words = 0, .processes = 1};
  for_each_waiting([&](const isa::Firing& firing) { usage_.cells += firing.holds_cell ? 0U : 1U; });
  for (std::size_t i = 0; i < banks_.size(); ++i) {
    const isa::ActiveStore& store = *stores().active[i];
    banks_[i].trigger = collection().rule().bank_trigger(store.survivors());
    usage_.cells += store.cells();
    usage_.processes += store.processes();
  }
  for (const isa::PassiveStore* store : stores().passive) usage_.words += store->words();
}

void UntimedTiles::start(isa::Location location) {
  const std::uint32_t bank = parts_.plan.bank_of({isa::main_process, location});
  const isa::Firing firing = stores().active[bank]->start(location);
  usage_.cells += firing.holds_cell ? 1U : 0U;
  enqueue(lanes_.size() == 1 ? 0 : dealing_->deal_first({firing, bank, banks_[bank].tile}), firing);
}

template <class Use>
void UntimedTiles::use_bank(std::uint32_t bank, std::uint32_t tile, Use use) {
  isa::ActiveStore& store = *stores().active[bank];
  const std::uint64_t cells = store.cells();
  const bool enables = use(store);
  usage_.cells += store.cells() - cells;
  if (store.cells() > banks_[bank].trigger) crowded_ = true;
  if (enables) enqueue(lanes_.size() == 1 ? 0 : dealing_->deal({enabled_, bank, tile}), enabled_);
}

void UntimedTiles::accept(const isa::Token& token) {
  const std::uint32_t bank = parts_.plan.bank_of(token.destination);
  use_bank(bank, banks_[bank].tile,
           [&](isa::ActiveStore& store) { return store.accept(token, enabled_); });
}

isa::Word UntimedTiles::serve_active(const isa::Request& request) {
  const std::uint32_t bank = bank_for(request);
  isa::Word reply;
  use_bank(bank, request.operation == isa::Operation::rewrite ? processor_ : banks_[bank].tile,
           [&](isa::ActiveStore& store) {
             const std::uint64_t processes = store.processes();
             const bool enables = store.serve(request, reply, enabled_);
             usage_.processes += store.processes() - processes;
             return enables;
           });
  return reply;
}

std::uint32_t UntimedTiles::bank_for(const isa::Request& request) {
  const hw::Floorplan& plan = parts_.plan;
  std::optional<std::uint32_t> tile;
  if (request.operation == isa::Operation::new_process) {
    hw::Placement& placement = *placements_[processor_];
    if (lanes_.size() > 1 && placement.reads_loads()) {
      const std::vector<std::uint32_t>& neighbours = parts_.neighbours.of(processor_);
      gauges_.resize(1 + neighbours.size());
      for (std::size_t i = 0; i < gauges_.size(); ++i)
        gauges_[i].set(backlog(i == 0 ? processor_ : neighbours[i - 1]), readings_);
      readings_ += base::one_cycle;
    }
    tile = placement.place(gauges_, readings_);
  }
  const hw::Endpoint server =
      tile ? plan.active_bank_near(hw::Endpoint{*tile}) : plan.server(request);
  return base::raw(server) - base::raw(plan.active_bank(0));
}

isa::Word UntimedTiles::serve_passive(const isa::Request& request) {
  const hw::Floorplan& plan = parts_.plan;
  isa::PassiveStore& store =
      *stores().passive[base::raw(plan.server(request)) - base::raw(plan.passive_bank(0))];
  const std::uint64_t words = store.words();
  const isa::Word reply = store.serve(request);
  usage_.words += store.words() - words;
  return reply;
}

void UntimedTiles::enqueue(std::uint32_t lane, const isa::Firing& firing) {
  lanes_[lane].queue.draft().firing = firing;
  lanes_[lane].queue.keep_draft();
  ++waiting_;
  if (!firing.holds_cell) ++usage_.cells;
  give_turn(lane);
}

void UntimedTiles::give_turn(std::uint32_t lane) {
  if (!std::exchange(lanes_[lane].has_turn, true)) turns_.push_back(lane);
}

const isa::Firing& UntimedTiles::choose() {
  if (rule_.wanted) share_work(processor_);
  while (lanes_[turns_.front()].queue.empty()) lanes_[turns_.take_front()].has_turn = false;
  Lane& lane = lanes_[turns_.front()];
  return lane.queue[chosen_ = lane.policy->choose(lane.queue)].firing;
}

const isa::Firing& UntimedTiles::take() {
  const std::uint32_t lane = turns_.front();
  if (lanes_.size() > 1) {
    turns_.push_back(turns_.take_front());
    processor_ = lane;
  } else if (++processor_ == placements_.size()) {
    processor_ = 0;
  }
  const isa::Firing& firing = hw::take(lanes_[lane].queue, chosen_).firing;
  --waiting_;
  if (!firing.holds_cell) --usage_.cells;
  return firing;
}

/// After its turn, a tile that has run out asks for work. One with plenty gives to a neighbour that
/// has none, which would have left a standing request.
void UntimedTiles::share_work(std::uint32_t lane) {
  if (lanes_[lane].queue.empty()) {
    for (std::uint32_t i = 0; i < rule_.attempts; ++i) {
      if (give(lanes_[lane].stealing->victim(), lane)) return;
    }
  } else if (backlog(lane) >= rule_.surplus) {
    for (const std::uint32_t neighbour : parts_.neighbours.of(lane)) {
      if (lanes_[neighbour].queue.empty() && give(lane, neighbour)) return;
    }
  }
}

/// A queue here also has what a timed tile would have on its way or in its processor.
std::uint32_t UntimedTiles::backlog(std::uint32_t lane) const {
  return std::max(static_cast<std::uint32_t>(lanes_[lane].queue.size()), places_) - places_;
}

bool UntimedTiles::give(std::uint32_t victim, std::uint32_t thief) {
  base::Ring<hw::Ready>& queue = lanes_[victim].queue;
  if (backlog(victim) < rule_.surplus) return false;
  for (std::size_t count = rule_.share_of(backlog(victim)); count > 0; --count)
    lanes_[thief].queue.push_back(queue.take_front());
  give_turn(thief);
  return true;
}

void UntimedTiles::replace_all(const isa::Firing& firing) {
  for (Lane& lane : lanes_) lane.queue.clear();
  waiting_ = 0;
  enqueue(0, firing);
}

hw::TimedEngine::Queues UntimedTiles::queues() const {
  hw::TimedEngine::Queues all;
  for (const Lane& lane : lanes_) {
    all.emplace_back();
    for (std::size_t i = 0; i < lane.queue.size(); ++i) all.back().push_back(lane.queue[i].firing);
  }
  return all;
}

}  // namespace tyne::sim
