#include "isa/reachability.h"

namespace tyne::isa {

Reachability::Holder Reachability::holder(ProcessId process) {
  Holder& number = numbers_[{process}];
  if (numbers_.size() > nodes_.size()) {
    number = static_cast<Holder>(nodes_.size());
    nodes_.emplace_back();
  }
  return number;
}

void Reachability::add_root(const Firing& firing) {
  add_root(firing.address.process());
  add_references(holder(firing.address.process()), firing.instruction);
}

void Reachability::add_references(Holder holder, const Instruction& instruction) {
  for (unsigned n = 1; n <= slot_count; ++n) add_reference(holder, instruction[slot(n)]);
}

void Reachability::mark() {
  while (!roots_.empty()) {
    const Holder reached = holder(roots_.back());
    Node& node = nodes_[raw(reached)];
    roots_.pop_back();
    if (node.live) continue;
    node.live = true;
    for (std::uint32_t at = node.last_edge; at != none; at = edges_[at].previous)
      roots_.push_back(edges_[at].target);
  }
}

bool Reachability::is_live(ProcessId process) const {
  const Holder* number = numbers_.find({process});
  return number != nullptr && is_live(*number);
}

}  // namespace tyne::isa
