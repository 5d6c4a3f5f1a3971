#include "hw/scheduler/stealing.h"

#include "hw/scheduler/dealing.h"

namespace tyne::hw {
namespace keys {

const base::ChoiceKey stealing{"ready_queue.stealing", "none",
                               [] {
                                 std::vector<std::string> names = Stealings::names();
                                 names.insert(names.begin(), "none");
                                 return names;
                               },
                               "Whom an idle tile asks for work, if the queues are distributed."};
const base::LatencyKey steal_backoff{
    "ready_queue.steal_backoff", 16,
    "How long a tile is idle before it asks for work. It doubles with each refusal."};
const base::NumberKey<> steal_attempts{"ready_queue.steal_attempts",
                                       4,
                                       {0, 16},
                                       "requests",
                                       "After so many refusals a tile leaves a standing request "
                                       "with each neighbour, and asks no more."};
const base::NumberKey<> steal_hunger{
    "ready_queue.steal_hunger",
    0,
    {0, base::most_depth},
    "instructions",
    "A tile counts as idle while it has no more than this, waiting or in progress."};
const base::DepthKey steal_surplus{
    "ready_queue.steal_surplus", 1, "instructions",
    "A tile gives work away only while at least so many wait for its processor."};
const base::NumberKey<> steal_batch{"ready_queue.steal_batch",
                                    1,
                                    {1, 256},
                                    "instructions",
                                    "The most that a tile gives for one request. It never gives "
                                    "more than the older half of what waits."};

}  // namespace keys

StealingRule::StealingRule(const Setup& setup)
    : wanted(has_queue_each(setup) && setup[keys::stealing] != "none"),
      backoff(setup[keys::steal_backoff]),
      attempts(setup[keys::steal_attempts]),
      hunger(setup[keys::steal_hunger]),
      surplus(setup[keys::steal_surplus]),
      batch(setup[keys::steal_batch]) {}

std::unique_ptr<Stealing> make_stealing(const Setup& setup, const Tile& tile) {
  return Stealings::make(setup[keys::stealing], setup, tile,
                         random_of(setup, Dice::stealing, tile.number));
}

}  // namespace tyne::hw
