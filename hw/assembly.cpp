#include "hw/assembly.h"

#include <algorithm>

#include "base/random.h"

namespace tyne::hw {

Assembly::~Assembly() {
  chassis_.kernel.fibers().clear();
  // SystemC looks for a port from the end of its list.
  while (!built_.empty()) built_.pop_back();
}

void Assembly::add(const std::string& name, Stage stage, Maker make,
                   std::function<void(Block&)> wire) {
  single_.push_back(entries_.size());
  entries_.push_back({name, stage, std::move(make), std::move(wire)});
}

void Assembly::build(std::optional<std::uint64_t> shuffle) {
  std::vector<Entry*> order;
  order.reserve(entries_.size());
  for (Entry& entry : entries_) order.push_back(&entry);
  base::Random random(shuffle.value_or(0));
  for (std::size_t i = 0; i < order.size(); ++i) {
    if (shuffle) std::swap(order[i], order[i + random.below(order.size() - i)]);
    order[i]->block = built_.emplace_back(order[i]->make(order[i]->name.c_str(), chassis_)).get();
  }
  for (const Entry& entry : entries_) {
    if (entry.wire) entry.wire(*entry.block);
  }
  for (const Entry& entry : entries_) entry.block->enrol(chassis_);
  std::ranges::sort(order, {}, [](const Entry* entry) { return std::pair(entry->stage, entry); });
  for (const Entry* entry : order) by_stage_.push_back(entry->block);
}

}  // namespace tyne::hw
