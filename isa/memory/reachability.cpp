#include "isa/memory/reachability.h"

namespace tyne::isa {

Reachability::Holder Reachability::holder(ProcessId process) {
  const std::size_t at = place_of(process);
  const std::size_t hashed = numbers_.size();
  Holder& number = at < dense_.size() ? dense_[at] : numbers_[{process}];
  if (number == absent || numbers_.size() > hashed) {
    number = static_cast<Holder>(nodes_.size());
    nodes_.emplace_back();
  }
  return number;
}

void Reachability::add_root(const Firing& firing) {
  add_root(firing.address);
  if (firing.store != root_store) add_root(record_of(firing.store));
  if (firing.budget != Budget::needed) add_root(address_of(firing.budget).process());
  add_references(holder(firing.address), firing.instruction, firing.address.process());
}

void Reachability::add_references(Holder holder, const Instruction& instruction,
                                  ProcessId process) {
  for (unsigned n = 1; !instruction.ends_before(n); ++n)
    add_reference(holder, instruction[slot(n)].relocated(process));
}

void Reachability::add_prototypes() {
  for (const Procedure& procedure : program_.procedures()) {
    Address address;
    for (std::uint32_t i = 0; i < procedure.size; ++i) {
      const Instruction& prototype = program_.at(procedure.start + i);
      const bool in_body = program_.has_bodies() && procedure.start != Location{0};
      if (!in_body || prototype.opcode == Opcode::body)
        address = {main_process, procedure.start + i};
      // What starts the program has fired, and nothing can start it again.
      const bool main_body = procedure.start == Location{0};
      if (main_body && (loaded_[i] || (prototype.count == 0 && !prototype.demands))) continue;
      add_references(holder(address), prototype, main_process);
    }
  }
}

void Reachability::reach(Holder holder) {
  Node& node = nodes_[raw(holder)];
  if (node.needs == 0) return;
  if (--node.needs > 0) return;
  for (std::uint32_t at = node.last_edge; at != none; at = edges_[at].previous)
    roots_.push_back(edges_[at].target);
  for (std::uint32_t at = node.last_link; at != none; at = links_[at].previous)
    gates_.push_back(links_[at].target);
}

void Reachability::mark() {
  if (program_.is_graph()) add_prototypes();
  // Breadth first, so that the host can fetch many holders at a time.
  for (std::vector<Holder> level; !roots_.empty() || !gates_.empty(); level.clear()) {
    level.swap(gates_);
    for (const ProcessId process : roots_) level.push_back(holder(process));
    roots_.clear();
    for (const Holder each : level) reach(each);
  }
}

bool Reachability::is_live(ProcessId process) const {
  const std::size_t at = place_of(process);
  if (at < dense_.size()) return dense_[at] != absent && is_live(dense_[at]);
  const Holder* number = numbers_.find({process});
  return number != nullptr && is_live(*number);
}

}  // namespace tyne::isa
