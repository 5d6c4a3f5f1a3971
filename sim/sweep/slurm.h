// Running points as Slurm job arrays. The folder must be one that the cluster's nodes share.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "sim/sweep/pool.h"

namespace tyne::sim::sweep {

/// Every failure throws base::Error.
class Slurm {
 public:
  Slurm(const std::string& folder, Plan& plan, const Records& records);

  /// The ids of the points that belong to tasks which are still queued or running.
  [[nodiscard]] std::set<std::string> points_under_way() const;
  /// `command` runs this sweep again; it gets `--task` added. `at_once` limits each array, unless
  /// it is 0. Returns the jobs' numbers.
  [[nodiscard]] std::vector<std::string> submit(const std::vector<std::size_t>& points,
                                                const std::vector<std::string>& command,
                                                const SlurmOptions& options,
                                                std::size_t at_once) const;
  /// Until none of the folder's jobs is left. Returns false if `attend` stopped it first.
  [[nodiscard]] bool wait(const std::vector<std::size_t>& points, const Attendant& attend) const;
  /// Gives a record to each of the points whose task has ended without one.
  void record_lost(const std::vector<std::size_t>& points) const;

  /// On a node: the points of the task that `--task` names.
  [[nodiscard]] std::vector<std::size_t> points_of(const std::string& task) const;

  /// Of all the folder's jobs, for squeue and scancel.
  [[nodiscard]] const std::string& job_name() const { return job_name_; }
  /// Whether any job was ever submitted for the folder.
  [[nodiscard]] bool used() const;

 private:
  struct Task {
    std::string batch;  // its array's folder
    std::uint64_t index;
  };
  [[nodiscard]] std::vector<Task> tasks_under_way() const;
  [[nodiscard]] std::string new_batch() const;

  std::string root_;
  std::string job_name_;
  Plan& plan_;
  const Records& records_;
};

}  // namespace tyne::sim::sweep
