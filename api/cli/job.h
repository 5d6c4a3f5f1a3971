// What `run`, `debug` and `traffic` share: a program made ready from the command line, and the
// files that its run is to leave.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "api/cli/arguments.h"
#include "sim/engines/run.h"
#include "traces/analysis.h"
#include "traces/events/size_watch.h"

namespace tyne::cli {

/// Those for the statistics, the report and the traces.
std::vector<Option> output_options();
Option input_option();
std::vector<Option> job_options();

class Job {
 public:
  /// Checks everything, but writes no file. `other_inputs` are files that
  /// must not be written over. Throws base::Error.
  explicit Job(const Arguments& arguments, const std::vector<std::string>& other_inputs = {},
               const std::optional<hw::Traffic>& traffic = {});

  [[nodiscard]] const isa::Program& program() const { return program_; }
  [[nodiscard]] const sim::Config& config() const { return loaded_.config; }
  [[nodiscard]] bool leaves_files() const { return !outputs_.empty(); }

  /// Of the checks, rendered.
  [[nodiscard]] const std::string& warnings() const { return warnings_; }

  struct Outcome {
    sim::RunResult result;
    traces::Analysis analysis;
    std::vector<base::Remark> warnings{};
    double seconds = 0;

    /// The failure and the warnings, rendered.
    [[nodiscard]] std::string messages() const;
  };
  /// Runs it and writes its files. One that cannot be finished costs the user none of the others.
  Outcome run(std::istream& input, const sim::Output& output);
  [[nodiscard]] std::string statistics_json(const Outcome& outcome) const;

  sim::RunOptions options;

 private:
  void add_traces();
  sim::RunResult run_watching_traces(std::istream& input, const sim::Output& output);
  void write_report(const std::string& path, Outcome& outcome) const;

  const Arguments& arguments_;
  sim::LoadedConfig loaded_;
  sim::GivenInputs given_;
  isa::Program program_;
  std::vector<std::unique_ptr<traces::Sink>> sinks_;
  traces::SizeWatch sizes_;
  std::vector<std::string> outputs_;
  std::string warnings_;
};

/// With its output, progress and summary on the standard streams. Returns the exit status.
int run_in_foreground(Job& job, bool quiet);
int exit_status(traces::Status status);

}  // namespace tyne::cli
