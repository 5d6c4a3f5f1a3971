// For a module with thousands of ports: which of them need attention, without looking at all.
#pragma once

#include <cstdint>

#include "hw/kernel/module.h"

namespace tyne::hw {

class Agenda {
 public:
  Agenda(Module& owner, std::size_t ports) : owner_(owner) { wheel_.reserve(ports); }

  void notice(Cycles at, std::uint32_t port, Cycles now) {
    wheel_.add(at, port, now);
    owner_.wake_at(at);
  }

  /// Calls `visit` with the ports that are due, lowest first whatever order they were noticed in.
  /// The module must call it in every cycle that has any.
  template <class Visit>
  void take_due(Cycles now, Visit visit) {
    wheel_.take(now, visit);
  }

  /// The cycle of the next entry, or never.
  [[nodiscard]] Cycles next(Cycles now) const { return wheel_.next(now); }

 private:
  Module& owner_;
  Wheel wheel_;
};

}  // namespace tyne::hw
