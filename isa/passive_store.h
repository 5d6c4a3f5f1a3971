// The state of passive memory and its operations, for both engines.
#pragma once

#include <cstdint>

#include "base/flat_map.h"
#include "isa/packet.h"

namespace tyne::isa {

class Reachability;

/// The words of one bank.
class PassiveStore {
 public:
  Word serve(const Request& request);

  [[nodiscard]] std::uint64_t words() const { return words_.size(); }

  void trace(Reachability& graph) const;
  void sweep(const Reachability& graph);

 private:
  base::FlatMap<CellKey, Word> words_;
};

}  // namespace tyne::isa
