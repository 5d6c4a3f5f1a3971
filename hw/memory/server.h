// What the banks and the console have in common: they serve requests at a bounded rate.
#pragma once

#include <exception>
#include <string>

#include "hw/block.h"
#include "hw/probes/server_probe.h"
#include "isa/packet.h"

namespace tyne::hw {

/// A bank serves up to `ports` packets, then rests until `interval` cycles have passed. Each result
/// appears `latency` cycles after its packet was served.
struct BankTiming {
  Cycles latency;
  Cycles interval;
  std::uint32_t ports = 0;
  std::uint32_t request_depth = 0;
  /// Each step of a search for a version holds up the whole bank for so long.
  Cycles search{};
  /// The most that chance adds to the latency of one packet.
  Cycles noise{};
};

/// The keys that either memory has for its banks.
class BankKeys {
 public:
  explicit BankKeys(const std::string& memory);

  [[nodiscard]] BankTiming timing(const Setup& setup) const;

 private:
  base::LatencyKey latency_;
  base::LatencyKey interval_;
  base::NumberKey<> ports_;
  base::DepthKey request_depth_;
  base::LatencyKey search_;
};

/// Serves its packets oldest first. A request waits while there is no room for its reply.
class Server : public Block {
 public:
  Receiver<isa::Request> requests{"requests"};
  Sender<isa::Word> replies{"replies"};

  [[nodiscard]] std::uint32_t request_depth() const { return timing_.request_depth; }
  /// The results that it can have under way, which do not count against the buffer behind it.
  [[nodiscard]] std::uint32_t pipeline() const {
    return timing_.ports * static_cast<std::uint32_t>((timing_.latency + timing_.noise).count());
  }

  void enrol(Chassis& chassis) override;
  void report_usage(Cycles now) final;
  void list(Occupants& occupants) const override;

 protected:
  Server(const sc_core::sc_module_name& name, Chassis& chassis, Endpoint self,
         const BankTiming& timing);

  void end_of_elaboration() override;

  /// Changes the state and gives the reply. May throw isa::Fault or base::Error.
  virtual isa::Word answer(const Packet<isa::Request>& request, Cycles now) = 0;
  [[nodiscard]] virtual isa::Usage usage() const { return {}; }

  // An active bank has a second queue, of tokens, which shares the ports.
  [[nodiscard]] virtual AnyBuffer* second_queue() { return nullptr; }
  virtual void serve_second_queue(Cycles /*now*/) {}
  /// Work that needs no port.
  virtual void tend(Cycles /*now*/) {}

  /// The packet that is being served has been looked up in `versions`.
  void pay_for_search(const isa::Versions& versions) {
    hold_up(timing_.search * (versions.steps() - steps_paid_));
    steps_paid_ = versions.steps();
  }
  /// The searches so far were made while the run was untimed.
  void waive_searches(const isa::Versions& versions) { steps_paid_ = versions.steps(); }
  /// The bank serves nothing else for so long, and that packet's result is as much later.
  void hold_up(Cycles span) { search_ += span; }
  /// After that packet it rests for this long, in the place of its interval.
  void rest_for(Cycles span) { interval_ = span; }
  /// Of that packet.
  [[nodiscard]] Cycles latency() const { return timing_.latency + search_ + jitter_; }
  [[nodiscard]] Cycles jitter() const { return jitter_; }
  void list_queue(const AnyBuffer& queue, Occupants& occupants) const;

  [[gnu::noinline]] void stop_run(std::exception_ptr failure);
  [[nodiscard]] Backplane& backplane() const { return backplane_; }
  [[nodiscard]] const BankTiming& timing() const { return timing_; }
  ServerProbe& probe() { return probe_; }
  [[nodiscard]] const ServerProbe& probe() const { return probe_; }

 private:
  void step(Cycles now) final;
  void serve(Cycles now);
  bool serve_one(Cycles now);
  void draw_jitter();

  Endpoint self_;
  BankTiming timing_;
  Backplane& backplane_;
  // The channels of the ports, side by side for the host's cache.
  Channel<isa::Request>* requests_ = nullptr;
  Channel<isa::Word>* replies_ = nullptr;
  AnyBuffer* second_ = nullptr;
  Cycles rests_until_;
  Cycles interval_ = timing_.interval;
  Cycles search_;
  Cycles jitter_;
  base::Random random_;
  std::uint64_t steps_paid_ = 0;
  isa::Usage reported_;
  ServerProbe probe_;
};

}  // namespace tyne::hw
