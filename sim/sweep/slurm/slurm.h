// A sweep's Slurm job arrays, and what they leave in its folder, which the nodes must share.
#pragma once

#include <set>
#include <string>
#include <variant>
#include <vector>

#include "sim/sweep/record.h"
#include "sim/sweep/slurm/slurm_commands.h"

namespace tyne::sim::sweep {

struct Submission {
  /// Runs this sweep again; it gets `--task` added.
  std::vector<std::string> command;
  SlurmOptions options;
  /// Limits each array, unless it is 0.
  std::size_t at_once = 0;
};

/// Every failure throws base::Error.
class Slurm {
 public:
  Slurm(const std::string& folder, Plan& plan, const Records& records);

  /// The ids of the points that belong to tasks which are still queued or running.
  [[nodiscard]] std::set<std::string> points_under_way() const;
  /// As one array. If it is taken, the points' earlier records go.
  [[nodiscard]] std::variant<slurm::JobId, slurm::Refusal> submit(
      const std::vector<std::size_t>& points, const Submission& submission) const;
  /// Those of the points that have no record yet.
  [[nodiscard]] std::vector<std::size_t> unrecorded(std::vector<std::size_t> points) const;
  /// Gives a record to each of the points whose task has ended without one.
  void record_lost(const std::vector<std::size_t>& points) const;

  /// On a node: the points of the task that `--task` names.
  [[nodiscard]] std::vector<std::size_t> points_of(const std::string& task) const;

  /// What to type to stop all the folder's jobs.
  [[nodiscard]] std::string cancel_command() const;

 private:
  struct Batch {
    std::uint64_t number;
    slurm::JobId job;
  };
  /// The arrays that Slurm took, oldest first.
  [[nodiscard]] std::vector<Batch> batches() const;
  [[nodiscard]] std::set<std::string> clusters() const;
  [[nodiscard]] std::string folder_of(std::uint64_t batch) const;
  [[nodiscard]] std::string new_batch() const;

  std::string root_;
  std::string job_name_;
  Plan& plan_;
  const Records& records_;
};

}  // namespace tyne::sim::sweep
