// A run as its statistics file, or a sweep's record of a point, tells of it.
#pragma once

#include <map>
#include <string>

#include "sim/sweep/table/lookup.h"

namespace tyne::sim::compare {

/// By dotted path.
using Values = std::map<std::string, sweep::Value>;
/// Parts that sum to the run's cycles, by name; empty if the run has no such account.
using Account = std::map<std::string, double>;

struct StoredRun {
  std::string file;
  std::string status{};
  std::string engine{};
  /// Its file's name, without folders; empty for synthetic traffic.
  std::string program{};
  std::string version{};
  /// Only a sweep records these: digests of the program's text, and of its query and inputs.
  std::string program_digest{};
  std::string question{};
  /// The options that gave those, if it is from `tyne run` and has them.
  std::string options{};
  /// Those that the file has.
  Values keys{};
  Values figures{};
  /// The mean of the processors, and the part of that which is contention.
  Account processor_time{};
  double contention = 0;
  Account critical_path{};

  /// A key that the file lacks is at its default; empty if this Tyne does not know it either.
  [[nodiscard]] sweep::Value setting(const std::string& key) const;
  /// Empty if the run has no such figure.
  [[nodiscard]] sweep::Value figure(const std::string& path) const;
};

/// Throws base::Error if the file holds no figures that this Tyne can read.
[[nodiscard]] StoredRun read_stored_run(const std::string& path);

}  // namespace tyne::sim::compare
