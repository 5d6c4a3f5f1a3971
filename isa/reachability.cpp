#include "isa/reachability.h"

namespace tyne::isa {

void Reachability::add_root(const Firing& firing) {
  add_root(firing.address.process());
  add_references(firing.address.process(), firing.instruction);
}

void Reachability::add_reference(ProcessId holder, Word word) {
  if (!word.is_address() && !word.is_awaiting()) return;
  const ProcessId target = word.address().relocated(holder).process();
  if (target == holder) return;
  Node& node = nodes_[key(holder)];
  edges_.push_back({target, node.last_edge});
  node.last_edge = edges_.size() - 1;
}

void Reachability::add_references(ProcessId holder, const Instruction& instruction) {
  for (unsigned n = 1; n <= slot_count; ++n) add_reference(holder, instruction[slot(n)]);
}

void Reachability::mark() {
  while (!roots_.empty()) {
    Node& node = nodes_[key(roots_.back())];
    roots_.pop_back();
    if (node.live) continue;
    node.live = true;
    for (std::size_t at = node.last_edge; at != none; at = edges_[at].previous) {
      roots_.push_back(edges_[at].target);
    }
  }
}

bool Reachability::is_live(ProcessId process) const {
  const Node* node = nodes_.find(key(process));
  return node != nullptr && node->live;
}

}  // namespace tyne::isa
