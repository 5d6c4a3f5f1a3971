// The functional and ideal engines: the same opcodes and matching rule, with no clock.
#pragma once

#include <memory>

#include "hw/multiprocessor.h"

namespace tyne::sim {

/// Takes instructions in the order of the configured policy.
std::unique_ptr<hw::Engine> make_functional_engine(const hw::Job& job);

/// Has unlimited processors: in each step, all that the last step enabled fires.
std::unique_ptr<hw::Engine> make_ideal_engine(const hw::Job& job);

/// The functional engine, at work in the banks of a machine that is yet to start. It is not traced.
class Skipper : public hw::Engine {
 public:
  /// The machine goes on from here, and this cannot.
  virtual void hand_over() = 0;
};
std::unique_ptr<Skipper> make_skipper(const hw::Job& job, hw::TimedEngine& machine);

}  // namespace tyne::sim
