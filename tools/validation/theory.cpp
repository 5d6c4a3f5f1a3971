#include "tools/validation/theory.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <vector>

namespace tyne::theory {
namespace {

/// The lengths of the banks' queues, in rising order, since the banks are alike.
using State = std::vector<unsigned>;
using Distribution = std::map<State, double>;

Distribution after_one_request(const Distribution& before) {
  Distribution after;
  for (const auto& [state, chance] : before) {
    for (std::size_t bank = 0; bank < state.size(); ++bank) {
      State next = state;
      ++*(std::ranges::upper_bound(next, state[bank]) - 1);
      after[next] += chance / static_cast<double>(state.size());
    }
  }
  return after;
}

/// Each busy bank serves one, and those processors ask again.
Distribution after_one_cycle(const Distribution& before, unsigned processors) {
  std::vector<Distribution> asking(processors + 1);  // by how many have yet to ask
  for (const auto& [state, chance] : before) {
    State served = state;
    unsigned count = 0;
    for (unsigned& length : served) {
      count += std::min(length, 1U);
      length -= std::min(length, 1U);
    }
    asking[count][served] += chance;
  }
  for (unsigned count = processors; count > 0; --count) {
    for (const auto& [state, chance] : after_one_request(asking[count]))
      asking[count - 1][state] += chance;
  }
  return asking[0];
}

}  // namespace

double busy_banks(unsigned processors, unsigned banks) {
  Distribution now{{State(banks), 1.0}};
  for (unsigned i = 0; i < processors; ++i) now = after_one_request(now);
  constexpr double settled = 1e-9;
  for (double change = 1; change > settled;) {
    const Distribution next = after_one_cycle(now, processors);
    change = 0;
    for (const auto& [state, chance] : next) change += std::abs(chance - now[state]);
    now = next;
  }
  double mean = 0;
  for (const auto& [state, chance] : now)
    mean += chance * static_cast<double>(banks - std::ranges::count(state, 0U));
  return mean;
}

double busy_banks_without_queues(unsigned processors, unsigned banks) {
  return banks * (1 - std::pow(1 - 1.0 / banks, processors));
}

double ring_hops(unsigned nodes) { return nodes / 4.0 - (nodes % 2 == 0 ? 0 : 1 / (4.0 * nodes)); }
double mesh_hops(unsigned side) { return 2 * (side * side - 1.0) / (3.0 * side); }

// Half of all packets cross the middle: on two links each way in a ring, on `side` in a mesh.
double ring_limit() { return 2 * 2 * 2; }
double mesh_limit(unsigned side) { return 2.0 * 2 * side; }

}  // namespace tyne::theory
