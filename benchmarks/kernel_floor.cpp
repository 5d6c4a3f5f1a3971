#include "benchmarks/kernel_floor.h"

#include <chrono>
#include <systemc>

#include "hw/kernel/kernel.h"

namespace tyne::benchmarks {
namespace {

class Ticker : public sc_core::sc_module {
 public:
  explicit Ticker(const sc_core::sc_module_name& name) : sc_module(name) {
    SC_HAS_PROCESS(Ticker);
    SC_METHOD(tick);
    sensitive << event_;
  }

 private:
  void tick() { event_.notify(period_); }

  sc_core::sc_event event_;
  sc_core::sc_time period_ = hw::to_time(base::Cycles{1});
};

}  // namespace

double measure_kernel_floor() {
  constexpr base::Cycles activations{4'000'000};
  hw::Kernel kernel;
  const Ticker ticker("ticker");
  const auto start = std::chrono::steady_clock::now();
  kernel.run_until(activations);
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  return taken.count() / static_cast<double>(activations.count());
}

}  // namespace tyne::benchmarks
