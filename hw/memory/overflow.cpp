#include "hw/memory/overflow.h"

#include <algorithm>
#include <utility>
#include <vector>

namespace tyne::hw {

bool Overflow::reached(isa::Address address, std::uint64_t cells) {
  const isa::CellKey key{address, isa::root_store};
  const std::uint64_t before = std::exchange(cells_, cells);
  if (cells > before && cells - outside_ > room_) {
    ++at_[key];
    ++outside_;
    return true;
  }
  std::uint64_t* versions = at_.find(key);
  if (versions != nullptr && cells < before) {
    --outside_;
    if (--*versions == 0) at_.erase(key);
  }
  return versions != nullptr;
}

void Overflow::repack(const isa::ActiveStore& store) {
  at_.clear();
  cells_ = store.cells();
  outside_ = cells_ - std::min(cells_, room_);
  if (outside_ == 0) return;
  std::vector<isa::CellKey> keys = store.keys();
  std::ranges::sort(keys);
  for (std::size_t i = room_; i < keys.size(); ++i) ++at_[{keys[i].address(), isa::root_store}];
}

}  // namespace tyne::hw
