#include "compilers/common/components.h"

#include <algorithm>
#include <limits>

namespace tyne::compilers {
namespace {

/// Tarjan's algorithm.
struct Search {
  static constexpr std::size_t placed = std::numeric_limits<std::size_t>::max();

  /// Returns the lowest place on the stack, from 1, that the definition can reach.
  std::size_t visit(std::size_t definition) {
    if (places[definition] != 0) return places[definition];
    stack.push_back(definition);
    const std::size_t own = places[definition] = stack.size();
    std::size_t lowest = own;
    for (const std::size_t other : mentions[definition]) lowest = std::min(lowest, visit(other));
    if (lowest < own) return lowest;
    for (const std::size_t member :
         groups.emplace_back(stack.begin() + static_cast<std::ptrdiff_t>(own - 1), stack.end())) {
      places[member] = placed;
    }
    stack.resize(own - 1);
    return placed;
  }

  const std::vector<std::set<std::size_t>>& mentions;
  std::vector<std::size_t> places = std::vector<std::size_t>(mentions.size());
  std::vector<std::size_t> stack{};
  std::vector<std::vector<std::size_t>> groups{};
};

}  // namespace

std::vector<std::vector<std::size_t>> strong_components(
    const std::vector<std::set<std::size_t>>& mentions) {
  Search search{mentions};
  for (std::size_t definition = 0; definition < mentions.size(); ++definition)
    search.visit(definition);
  return search.groups;
}

}  // namespace tyne::compilers
