// What the banks and the console have in common: they serve requests at a bounded rate.
#pragma once

#include <string>
#include <systemc>
#include <vector>

#include "hw/backplane.h"
#include "hw/channel.h"
#include "isa/packet.h"

namespace tyne::hw {

/// Serves up to `ports` packets every `interval` cycles, oldest first, and replies `latency`
/// cycles later. A request waits while there is no room for its reply.
class Server : public sc_core::sc_module {
 public:
  Receiver<isa::Request> requests{"requests"};
  Sender<isa::Word> replies{"replies"};

  /// Appends the server, called `name`, and its queues.
  virtual void report(const std::string& name, Cycles cycles,
                      std::vector<traces::Resource>& resources) const;

  /// Tells the backplane how much storage is in use.
  void report_usage(Cycles now);

 protected:
  Server(const sc_core::sc_module_name& name, Endpoint self, const BankTiming& timing,
         Backplane& backplane);

  void end_of_elaboration() override;

  /// Changes the state and gives the reply. May throw isa::Fault or base::Error.
  virtual isa::Word answer(const isa::Request& request, Cycles now) = 0;
  [[nodiscard]] virtual isa::Usage usage() const { return {}; }

  // An active bank has a second queue, of tokens, which shares the ports.
  [[nodiscard]] virtual AnyBuffer* second_queue() { return nullptr; }
  virtual void serve_second_queue(Cycles /*now*/) {}
  /// Work that needs no port.
  virtual void tend(Cycles /*now*/) {}

  void stop_run() { backplane_.stop(self_, nullptr); }
  [[nodiscard]] Backplane& backplane() const { return backplane_; }
  [[nodiscard]] const BankTiming& timing() const { return timing_; }
  Alarm& alarm() { return alarm_; }

 private:
  void step();
  void serve(Cycles now);
  bool serve_one(Cycles now);

  Endpoint self_;
  BankTiming timing_;
  Backplane& backplane_;
  Alarm alarm_;
  AnyBuffer* second_ = nullptr;
  Cycles rests_until_;
  isa::Usage reported_;
  Meter meter_;
};

}  // namespace tyne::hw
