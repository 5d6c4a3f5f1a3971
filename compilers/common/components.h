// The strongly connected groups of a graph of definitions.
#pragma once

#include <cstddef>
#include <set>
#include <vector>

namespace tyne::compilers {

/// `mentions[i]` is what definition i refers to. A group comes after all that it refers to. It
/// recurses as deep as the longest chain.
std::vector<std::vector<std::size_t>> strong_components(
    const std::vector<std::set<std::size_t>>& mentions);

}  // namespace tyne::compilers
