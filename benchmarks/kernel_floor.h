// The unit of Tyne's speed figures, which makes them comparable between hosts.
#pragma once

namespace tyne::benchmarks {

/// The host's seconds for one activation of an SC_METHOD that a timed event wakes.
double measure_kernel_floor();

}  // namespace tyne::benchmarks
