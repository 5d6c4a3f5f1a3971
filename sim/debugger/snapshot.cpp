#include "sim/debugger/snapshot.h"

namespace tyne::sim::debugger {

Snapshot::Snapshot(const isa::Program& its_program, const Player& player, isa::StoreId store)
    : program(its_program), atoms(*player.scene().atoms), stores(player.engine().stores()) {
  if (const isa::StoreTree* tree = stores.tree; tree != nullptr && tree->contains(store)) {
    for (auto at = tree->place(store); at != isa::StoreTree::Place::root; at = tree->parent(at))
      lineage_.push_back(tree->store(at));
    for (const isa::PassiveStore* bank : stores.passive) {
      for (const auto& entry : bank->contents()) words_.insert(entry);
    }
  }
  lineage_.push_back(isa::root_store);
}

const isa::Cell* Snapshot::cell(isa::Address address) const {
  for (const isa::StoreId store : lineage_) {
    if (const isa::Cell* found = stores.find({address, store})) return found;
  }
  return nullptr;
}

isa::Word Snapshot::bound(isa::Address address) const {
  const isa::Cell* found = cell(address);
  return found != nullptr ? found->instruction[isa::Slot{1}] : isa::Word::unk();
}

std::optional<isa::Instruction> Snapshot::node(isa::Address address) const {
  if (const isa::Cell* found = cell(address))
    return found->instruction.relocated(address.process());
  if (is_object(address.process()) || !program.contains(address.location())) return std::nullopt;
  return program.at(address.location()).relocated(address.process());
}

isa::Word Snapshot::word(isa::Address address) const {
  if (lineage_.size() > 1) {
    for (const isa::StoreId store : lineage_) {
      if (const auto found = words_.find({address, store}); found != words_.end())
        return found->second;
    }
    return isa::Word::unk();
  }
  for (isa::PassiveStore* bank : stores.passive) {
    const isa::Word held = bank->serve({isa::Operation::read, {}, address, {}});
    if (!held.is(isa::Kind::unk)) return held;
  }
  return isa::Word::unk();
}

}  // namespace tyne::sim::debugger
