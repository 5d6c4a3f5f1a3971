// A run that can be taken a few cycles at a time, and looked into.
#pragma once

#include <memory>

#include "hw/multiprocessor.h"
#include "sim/engines/growth.h"
#include "sim/engines/run.h"
#include "sim/engines/untimed/engine.h"
#include "sim/measure/measurement.h"

namespace tyne::sim {

/// Only one with the cycle engine can exist at a time. It refers to all that it is made from.
class Simulation {
 public:
  /// Throws base::Error if the traces cannot be had as asked, the window is bad, or a part refuses
  /// the configuration; nothing has run then.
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
  /// The one that has the run.
  [[nodiscard]] hw::Engine& running() const { return skipper_ ? *skipper_ : *engine_; }
  void make_engines(const hw::Job& job);
  void advance_slice(base::Cycles until);
  /// Returns whether the run goes on.
  bool pass(hw::Ending mark);
  void warn_of_window() const;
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
  Measurement measurement_;
  std::unique_ptr<hw::Engine> engine_;
  /// Until it hands the run to the cycle engine.
  std::unique_ptr<Skipper> skipper_;
  std::vector<traces::Sink*> dumps_;
  GrowthWatch growth_{program_, isa::collection_rule(settings_)};
  base::Cycles observed_ = base::Cycles::never();
  bool ended_ = false;
  Conclusion conclusion_{traces::Status::interrupted};
};

}  // namespace tyne::sim
