#include "sim/sweep/slurm/slurm_feeder.h"

#include <fmt/format.h>

#include <algorithm>
#include <thread>
#include <utility>

#include "base/text.h"

namespace tyne::sim::sweep {

using slurm::Refusal;

SlurmFeeder::SlurmFeeder(const Slurm& slurm, Submission submission, std::vector<std::size_t> fresh,
                         std::vector<std::size_t> queued, Listener listener)
    : slurm_(slurm),
      submission_(std::move(submission)),
      listener_(std::move(listener)),
      cluster_(slurm::chosen_cluster(submission_.options.arguments)),
      fresh_(std::move(fresh)),
      awaited_(std::move(queued)) {}

/// Slurm does not tell how much room there is, so an array that it refuses is halved.
std::optional<Refusal> SlurmFeeder::fill_queue(std::vector<std::string>& jobs) {
  const std::size_t per_task = std::min(submission_.options.points_per_task, fresh_.size());
  bool refused = false;
  while (unsubmitted() > 0 && listener_.attend(ended_)) {
    const std::size_t tasks = std::min(next_array_, (unsubmitted() + per_task - 1) / per_task);
    const std::size_t count = std::min(tasks * per_task, unsubmitted());
    const auto first = fresh_.begin() + static_cast<std::ptrdiff_t>(fed_);
    const std::vector<std::size_t> points(first, first + static_cast<std::ptrdiff_t>(count));
    const auto answer = slurm_.submit(points, submission_);
    if (const auto* job = std::get_if<slurm::JobId>(&answer)) {
      jobs.push_back(job->shown());
      fed_ += count;
      awaited_.insert(awaited_.end(), points.begin(), points.end());
      if (!refused) next_array_ = std::min(2 * tasks, largest_array_);
      continue;
    }
    const auto& refusal = std::get<Refusal>(answer);
    if (tasks == 1) return refusal;
    refused = true;
    next_array_ = tasks / 2;
    if (refusal.kind == Refusal::Kind::too_large) largest_array_ = next_array_;
  }
  return std::nullopt;
}

/// What was submitted is told even if the next array fails.
std::optional<Refusal> SlurmFeeder::feed_once() {
  const std::size_t before = fed_;
  std::vector<std::string> jobs;
  const auto tell = [&] {
    if (jobs.empty()) return;
    listener_.note(fmt::format(
        "Submitted {} as job {}{}", base::counted(fed_ - before, "point"), base::joined(jobs, ", "),
        unsubmitted() > 0 ? fmt::format("; {} to go", base::grouped(unsubmitted())) : ""));
    user_had_no_jobs_ = false;
    pause_ = std::max(pause_ / 2, shortest_pause);
  };
  try {
    std::optional<Refusal> refusal = fill_queue(jobs);
    tell();
    return refusal;
  } catch (const base::Error&) {
    tell();
    if (listener_.attend(ended_)) throw;
    return std::nullopt;  // the signal has ended sbatch too
  }
}

/// A submit limit that refuses one task from a user who has no jobs, as it does for an account
/// without an allocation, will not yield.
void SlurmFeeder::check_that_room_can_come(const Refusal& refusal) {
  if (refusal.kind == Refusal::Kind::queue_full) {
    user_had_no_jobs_ = false;
    return;
  }
  if (refusal.kind == Refusal::Kind::too_large || user_had_no_jobs_)
    throw base::Error("sbatch failed: " + refusal.words);
  user_had_no_jobs_ = ask_patiently([this] { return slurm::user_has_jobs(cluster_); }) == false;
}

bool SlurmFeeder::feed() {
  if (unsubmitted() == 0) return true;
  next_array_ = largest_array_ = slurm::largest_array(cluster_);
  std::optional<Refusal::Kind> told;
  while (const std::optional<Refusal> refusal = feed_once()) {
    check_that_room_can_come(*refusal);
    if (user_had_no_jobs_) continue;
    if (std::exchange(told, refusal->kind) != refusal->kind) {
      listener_.warn(fmt::format(
          "{}, so Tyne stays to submit the last {} as room appears; --points-per-task makes fewer "
          "tasks ({})",
          refusal->kind == Refusal::Kind::queue_full ? "the cluster's queue is full"
                                                     : "you have reached a limit on submitted jobs",
          base::counted(unsubmitted(), "point"), refusal->words));
    }
    count_ended();
    if (!pause()) return false;
  }
  return unsubmitted() == 0;
}

bool SlurmFeeder::wait() {
  for (pause_ = shortest_pause; !awaited_.empty();) {
    if (ask_patiently([this] { return slurm_.points_under_way().empty(); }) == true) break;
    count_ended();
    if (!awaited_.empty() && !pause()) return false;
  }
  return true;
}

/// The controller may be away for a while, and then there is no answer.
std::optional<bool> SlurmFeeder::ask_patiently(const std::function<bool()>& question) {
  constexpr int patience = 10;
  try {
    const bool answer = question();
    failures_ = 0;
    return answer;
  } catch (const base::Error&) {
    if (listener_.attend(ended_) && ++failures_ == patience) throw;
    return std::nullopt;
  }
}

void SlurmFeeder::count_ended() {
  const std::size_t before = awaited_.size();
  awaited_ = slurm_.unrecorded(std::move(awaited_));
  ended_ += before - awaited_.size();
}

/// The controller serves a whole cluster, so it is asked ever more rarely.
bool SlurmFeeder::pause() {
  constexpr std::chrono::milliseconds step{50};
  constexpr std::chrono::milliseconds longest_pause{30'000};
  for (std::chrono::milliseconds slept{}; slept < pause_; slept += step) {
    if (!listener_.attend(ended_)) return false;
    std::this_thread::sleep_for(step);
  }
  pause_ = std::min(pause_ * 5 / 4, longest_pause);
  return true;
}

}  // namespace tyne::sim::sweep
