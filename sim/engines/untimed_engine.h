// The functional and ideal engines: the same opcodes and matching rule, with no clock.
#pragma once

#include <memory>

#include "hw/engine.h"

namespace tyne::sim {

/// Takes instructions in the order of the configured policy.
std::unique_ptr<hw::Engine> make_functional_engine(const hw::Job& job);

/// Has unlimited processors: in each step, all that the last step enabled fires.
std::unique_ptr<hw::Engine> make_ideal_engine(const hw::Job& job);

}  // namespace tyne::sim
