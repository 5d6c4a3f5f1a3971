// Feeds a sweep's points to Slurm's queue as it has room for them, and waits for them to end.
#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "sim/sweep/pool.h"
#include "sim/sweep/slurm/slurm.h"

namespace tyne::sim::sweep {

/// Every failure throws base::Error. `feed` and `wait` return false if `attend` stopped them.
class SlurmFeeder {
 public:
  struct Listener {
    Attendant attend;
    /// Of each submission.
    std::function<void(const std::string&)> note;
    /// Of why the rest must wait, whenever the reason is new.
    std::function<void(const std::string&)> warn;
  };

  /// `queued` are points that an earlier command submitted.
  SlurmFeeder(const Slurm& slurm, Submission submission, std::vector<std::size_t> fresh,
              std::vector<std::size_t> queued, Listener listener);

  /// Until all are submitted.
  bool feed();
  /// Until each has a record, or none of the folder's jobs is left.
  bool wait();

  [[nodiscard]] std::size_t unsubmitted() const { return fresh_.size() - fed_; }
  /// Whether any point was submitted, by this command or an earlier one.
  [[nodiscard]] bool has_queued() const { return ended_ + awaited_.size() > 0; }

 private:
  std::optional<slurm::Refusal> fill_queue(std::vector<std::string>& jobs);
  std::optional<slurm::Refusal> feed_once();
  void check_that_room_can_come(const slurm::Refusal& refusal);
  std::optional<bool> ask_patiently(const std::function<bool()>& question);
  void count_ended();
  bool pause();

  static constexpr std::chrono::milliseconds shortest_pause{250};

  const Slurm& slurm_;
  Submission submission_;
  Listener listener_;
  std::string cluster_;
  std::vector<std::size_t> fresh_;
  std::size_t fed_ = 0;  // how many of those
  std::vector<std::size_t> awaited_;
  std::size_t ended_ = 0;
  // In tasks.
  std::size_t largest_array_ = 0;
  std::size_t next_array_ = 0;
  bool user_had_no_jobs_ = false;
  int failures_ = 0;  // in a row
  std::chrono::milliseconds pause_ = shortest_pause;
};

}  // namespace tyne::sim::sweep
