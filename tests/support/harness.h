// Compiles and runs programs inside the test process.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "base/random.h"
#include "sim/config/config.h"
#include "sim/engines/run.h"

namespace tyne::tests {

using Settings = std::vector<std::string>;

inline Settings operator+(Settings first, const Settings& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

struct Trial {
  /// Its extension chooses the language.
  std::string file = "test.tasm";
  std::string text{};
  Settings settings{};
  sim::EngineKind engine = sim::EngineKind::cycle;
  std::vector<std::string> inputs{};
  std::string standard_input{};
  std::optional<std::uint64_t> count{};
  std::optional<std::uint64_t> shuffle{};
  bool traced = false;
  std::optional<std::string> query{};
  /// The kind of trace to write, if any.
  std::string trace{};
  traces::Selection selection{};
  bool timeline = false;
};

struct Outcome {
  std::string output;
  /// The rendered failure, if any.
  std::string message;
  traces::Statistics statistics;
  /// The firings, if it was `traced`; without their details.
  std::vector<traces::Event> events;
  std::string trace;
  traces::Timeline timeline;

  [[nodiscard]] traces::Status status() const { return statistics.status; }
  // These need the cycle engine.
  [[nodiscard]] const traces::Timing& timing() const;
  [[nodiscard]] std::uint64_t cycles() const { return timing().cycles.count(); }
  [[nodiscard]] const traces::Resource& resource(const std::string& name) const;
  /// Summed over the processors.
  [[nodiscard]] std::uint64_t spent(traces::Cause cause) const;
};

/// The counter of that name, which must apply to the run.
std::uint64_t counted(const traces::Statistics& statistics, const std::string& name);

sim::Config config_with(const Settings& settings);
isa::Program compile(const Trial& trial);
sim::RunOptions options_of(const Trial& trial, const isa::Program& program);
Outcome run(const Trial& trial);

/// The message of the base::Error that `action` throws, or "no error".
std::string error_of(const std::function<void()>& action);

/// Any legal machine, with a leaning to tight queues and frequent collections.
Settings random_machine(base::Random& random);

/// The trial on the three engines and on several unlike machines.
std::vector<Trial> on_many_machines(const Trial& trial);
std::string describe(const Trial& trial);

/// A folder that is removed with all its files.
class Scratch {
 public:
  Scratch();
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  [[nodiscard]] std::string path(const std::string& name) const { return folder_ + "/" + name; }
  /// Returns the file's path.
  // NOLINTNEXTLINE(modernize-use-nodiscard): the path is a convenience
  std::string write(const std::string& name, const std::string& bytes) const;
  [[nodiscard]] std::string read(const std::string& name) const;

 private:
  std::string folder_;
};

}  // namespace tyne::tests
