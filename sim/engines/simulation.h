// A run that can be taken a few cycles at a time, and looked into.
#pragma once

#include <memory>

#include "hw/engine.h"
#include "sim/engines/growth.h"
#include "sim/engines/run.h"

namespace tyne::sim {

/// Only one with the cycle engine can exist at a time. It refers to all that it is made from.
class Simulation {
 public:
  /// Throws base::Error if the traces cannot be had as asked, or a part refuses the configuration;
  /// nothing has run then.
  Simulation(const isa::Program& program, const base::Settings& settings, const RunOptions& options,
             std::istream& input, const Output& output);

  /// Runs until the clock reaches `until`, the run ends, or `proceed` says to stop. Returns false
  /// in the last case.
  bool advance(base::Cycles until = base::Cycles::never());
  [[nodiscard]] bool ended() const { return ended_; }
  [[nodiscard]] const hw::Engine& engine() const { return *engine_; }

  /// As it stands; a run that has not ended counts as interrupted.
  [[nodiscard]] RunResult result() const;
  /// Closes the traces, and gives the result. The run cannot go on.
  RunResult finish();

 private:
  void advance_slice(base::Cycles until);
  void observe();
  void end_output();
  [[nodiscard]] bool proceed() const;
  template <class Action>
  void attempt(Action action);

  const isa::Program& program_;
  const base::Settings& settings_;
  const RunOptions& options_;
  HostConsole console_;
  isa::Counts counts_;
  std::vector<std::unique_ptr<traces::Sink>> observers_;
  traces::Tracer tracer_;
  std::unique_ptr<hw::Engine> engine_;
  std::vector<traces::Sink*> dumps_;
  traces::Timeline timeline_;
  GrowthWatch growth_{program_, isa::collection_rule(settings_)};
  bool ended_ = false;
  Conclusion conclusion_{traces::Status::interrupted};
};

}  // namespace tyne::sim
