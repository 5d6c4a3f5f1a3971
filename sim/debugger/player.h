// A run that moves forwards by firings or cycles, and backwards by running again.
#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <sstream>

#include "sim/debugger/ledger.h"
#include "sim/engines/simulation.h"

namespace tyne::sim::debugger {

/// A `fire` or a `send`.
struct Happening {
  traces::Event event;
  isa::Firing firing;  ///< of `fire`
  Entry entry{};
};

/// The machine is always seen between two cycles. What happened in the last one is handed out one
/// thing at a time, so a position also says how much of that has been.
struct Position {
  base::Cycles clock;
  std::uint64_t happenings = 0;

  auto operator<=>(const Position&) const = default;
};

class Player final : private traces::Sink {
 public:
  /// Each run reads `input`; `output` gets the program's output once only.
  Player(const isa::Program& program, const base::Settings& settings, RunOptions options,
         std::string input, Output output);

  void restart();
  /// Passes happenings to `stops_at` until it returns true, or all before cycle `until` are passed,
  /// or the run ends or is interrupted. Returns true in the first case.
  bool play(const std::function<bool(const Happening&)>& stops_at, base::Cycles until);
  /// The same with nothing to stop at, which is faster.
  void skip(base::Cycles until);
  /// Goes back if it must.
  void seek(const Position& position);
  /// Calls `look` with the machine as the last firing found it, and comes back here.
  void look_back(const std::function<void()>& look);

  [[nodiscard]] Position position() const { return {engine().clock(), passed_}; }
  [[nodiscard]] std::uint64_t firings() const { return firings_; }
  /// The last firing that was passed.
  [[nodiscard]] const std::optional<Happening>& current() const { return current_; }
  [[nodiscard]] bool ended() const { return simulation_->ended() && pending_.empty(); }
  [[nodiscard]] bool interrupted() const { return interrupted_; }
  [[nodiscard]] const hw::Engine& engine() const { return simulation_->engine(); }
  [[nodiscard]] const traces::Scene& scene() const { return *scene_; }
  [[nodiscard]] const Ledger& ledger() const { return ledger_; }
  [[nodiscard]] RunResult result() const { return simulation_->result(); }

 private:
  [[nodiscard]] traces::EventKinds wants() const override {
    return {traces::EventKind::fire, traces::EventKind::send, traces::EventKind::collect};
  }
  void begin(const traces::Scene& scene) override { scene_ = &scene; }
  void record(const traces::Event& event) override;
  Happening pass();

  const isa::Program& program_;
  const base::Settings& settings_;
  RunOptions options_;
  std::istringstream input_;
  Output output_;
  std::uint64_t written_ = 0;  // by this run, in bytes
  std::uint64_t shown_ = 0;    // by any
  const traces::Scene* scene_ = nullptr;
  Ledger ledger_{program_};
  std::deque<Happening> pending_;
  std::optional<Happening> current_;
  std::uint64_t passed_ = 0;
  std::uint64_t firings_ = 0;
  bool skipping_ = false;
  bool interrupted_ = false;
  std::unique_ptr<Simulation> simulation_;
};

}  // namespace tyne::sim::debugger
