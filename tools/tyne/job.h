// What `run` and `debug` share: a program made ready from the command line, and the files that its
// run is to leave.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "sim/run.h"
#include "tools/tyne/arguments.h"
#include "traces/analysis.h"

namespace tyne::tools {

std::vector<Option> job_options();

class Job {
 public:
  /// Checks everything and prints any warnings, but writes no file. `other_inputs` are files that
  /// must not be written over. Throws base::Error.
  explicit Job(const Arguments& arguments, const std::vector<std::string>& other_inputs = {});

  [[nodiscard]] const isa::Program& program() const { return program_; }
  [[nodiscard]] const sim::Config& config() const { return loaded_.config; }
  [[nodiscard]] bool leaves_files() const { return !outputs_.empty(); }

  struct Outcome {
    sim::RunResult result;
    traces::Analysis analysis;
    std::vector<base::Remark> warnings{};
  };
  /// Runs it and writes its files. One that cannot be finished costs the user none of the others.
  Outcome run(std::istream& input, const sim::Output& output);

  sim::RunOptions options;

 private:
  void add_traces();
  void write_report(const std::string& path, Outcome& outcome) const;

  const Arguments& arguments_;
  sim::LoadedConfig loaded_;
  isa::Program program_;
  std::vector<std::unique_ptr<traces::Sink>> sinks_;
  std::vector<std::string> outputs_;
};

int exit_status(traces::Status status);

}  // namespace tyne::tools
