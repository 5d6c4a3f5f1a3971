// Slurm's own commands, asked so that the user's environment cannot change the question.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <variant>
#include <vector>

namespace tyne::sim::sweep::slurm {

// Every failure throws base::Error.

struct JobId {
  std::string number;
  /// Empty for the cluster that this host belongs to.
  std::string cluster{};

  /// From `NUMBER` or `NUMBER;CLUSTER`, which is how sbatch prints it.
  static std::optional<JobId> parse(std::string_view text);
  [[nodiscard]] std::string parsable() const;
  [[nodiscard]] std::string shown() const;
  friend bool operator==(const JobId&, const JobId&) = default;
};

/// Why an array was turned down, when a smaller one or a later one may be taken.
struct Refusal {
  enum class Kind : std::uint8_t {
    too_large,    ///< for MaxArraySize
    queue_full,   ///< MaxJobCount, which counts everyone's jobs, and those that ended just now
    submit_limit  ///< of the user, the account or the QOS
  };
  Kind kind;
  /// What sbatch said.
  std::string words;
};

struct ArrayRequest {
  std::string name;
  std::string script;
  std::size_t tasks = 0;
  /// 0 for any number.
  std::size_t at_once = 0;
  /// The user's own options for sbatch.
  std::vector<std::string> options{};
};
/// It does not wait for room, as sbatch alone would.
std::variant<JobId, Refusal> submit_array(const ArrayRequest& request);

/// The cluster that `options` or the environment send jobs to; the first, if they name several.
std::string chosen_cluster(const std::vector<std::string>& options);
/// The most tasks that one array can have.
std::size_t largest_array(const std::string& cluster);

struct QueuedTask {
  JobId job;
  std::uint64_t index = 0;
};
/// Those of the arrays of that name that have not ended.
std::vector<QueuedTask> tasks_named(const std::string& name, const std::string& cluster);
/// Whether any job of this user has yet to end.
bool user_has_jobs(const std::string& cluster);

/// What to type in this environment to cancel all the jobs of that name.
std::string cancel_command(const std::string& name, const std::set<std::string>& clusters);

}  // namespace tyne::sim::sweep::slurm
