// What the banks and the console have in common: they serve requests at a bounded rate.
#pragma once

#include <exception>
#include <optional>
#include <systemc>

#include "hw/backplane.h"
#include "hw/channel.h"
#include "isa/packet.h"

namespace tyne::hw {

/// Serves up to `ports` packets every `interval` cycles, oldest first, and replies `latency`
/// cycles later. A request waits while there is no room for its reply.
class Server : public Module {
 public:
  Receiver<isa::Request> requests{"requests"};
  Sender<isa::Word> replies{"replies"};

  /// Enrols the server and its queues, which a link of this latency feeds.
  virtual void enrol(const traces::Component& self, Cycles link_latency);
  virtual void list(Occupants& occupants) const;
  [[nodiscard]] const traces::HotAddresses& hot_addresses() const { return hot_; }

  /// Tells the backplane how much storage is in use.
  void report_usage(Cycles now);

 protected:
  Server(const sc_core::sc_module_name& name, Endpoint self, const BankTiming& timing,
         Backplane& backplane);

  void end_of_elaboration() override;

  /// Changes the state and gives the reply. May throw isa::Fault or base::Error.
  virtual isa::Word answer(const Packet<isa::Request>& request, Cycles now) = 0;
  [[nodiscard]] virtual isa::Usage usage() const { return {}; }

  // An active bank has a second queue, of tokens, which shares the ports.
  [[nodiscard]] virtual AnyBuffer* second_queue() { return nullptr; }
  virtual void serve_second_queue(Cycles /*now*/) {}
  /// Work that needs no port.
  virtual void tend(Cycles /*now*/) {}

  /// Measures the service of a packet from `queue`, which is about to begin.
  void admit(const Envelope& envelope, Cycles arrival, Cycles now, QueueMeter& queue,
             isa::CellKey cell, isa::Location origin);
  /// The packet that is being served has been looked up in `versions`.
  void pay_for_search(const isa::Versions& versions) {
    search_ = timing_.search * (versions.steps() - steps_paid_);
    steps_paid_ = versions.steps();
  }
  /// Of that packet.
  [[nodiscard]] Cycles latency() const { return timing_.latency + search_; }
  /// Where that packet is served.
  [[nodiscard]] traces::Port port() const { return port_; }
  void list_queue(const AnyBuffer& queue, Occupants& occupants) const;

  [[gnu::noinline]] void stop_run(std::exception_ptr failure);
  [[nodiscard]] Endpoint self() const { return self_; }
  [[nodiscard]] Instruments& instruments() const { return backplane_.instruments; }
  [[nodiscard]] Backplane& backplane() const { return backplane_; }
  [[nodiscard]] const BankTiming& timing() const { return timing_; }

 private:
  [[gnu::flatten]] void step(Cycles now) final;
  void serve(Cycles now);
  bool serve_one(Cycles now);
  [[gnu::noinline]] void trace_service(const Envelope& envelope, Cycles arrival,
                                       const QueueMeter& queue, isa::CellKey cell,
                                       isa::Location origin, bool pushed_back);
  [[gnu::noinline]] void end_traced_service();

  Endpoint self_;
  BankTiming timing_;
  Backplane& backplane_;
  AnyBuffer* second_ = nullptr;
  Cycles rests_until_;
  Cycles search_;
  std::uint64_t steps_paid_ = 0;
  isa::Usage reported_;
  /// Whether the oldest request has been held up for want of room for its reply.
  bool pushed_back_ = false;
  traces::Port port_{};
  traces::Trail serving_{};
  traces::Leg leg_ = traces::Leg::memory;  // what serving a request counts as
  Meter meter_;
  QueueMeter request_meter_;
  traces::HotAddresses hot_;
  /// It is traced once the length of its search is known.
  std::optional<traces::Event> service_;
};

}  // namespace tyne::hw
