// Each array has a folder slurm/N. In it, line i of `tasks` lists the points of task i as
// INDEX:ID; `job` has the array's number, and its cluster if that is another; and each task leaves
// a log.
#include "sim/sweep/slurm/slurm.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <utility>

#include "base/digest.h"
#include "base/host/output_file.h"
#include "base/markup.h"
#include "base/text.h"

namespace tyne::sim::sweep {
namespace {

namespace fs = std::filesystem;

std::string script_for(const std::string& batch, const std::vector<std::string>& command) {
  std::vector<std::string> words(command.size());
  std::ranges::transform(command, words.begin(), base::shell_text);
  // Slurm would read `%` in the name of a log as a pattern, so the script opens its own.
  return fmt::format(
      "#!/bin/sh\nexec >{0}/\"$SLURM_ARRAY_TASK_ID.log\" 2>&1\ncd {1} || exit\n"
      "exec {2} --task {3}:\"$SLURM_ARRAY_TASK_ID\"\n",
      base::shell_text(batch), base::shell_text(fs::current_path().string()),
      base::joined(words, " "), fs::path(batch).filename().string());
}

using Listed = std::vector<std::pair<std::size_t, std::string>>;

/// For each task, its points.
std::vector<Listed> read_tasks(const std::string& batch) {
  const std::string text = base::contents_of(batch + "/tasks");
  std::vector<Listed> tasks;
  for (const std::string_view line : base::split(text, '\n')) {
    Listed& listed = tasks.emplace_back();
    for (const std::string_view word : base::split(line, ' ')) {
      const std::vector<std::string_view> parts = base::split(word, ':');
      if (const auto index = base::whole_number(parts.front()))
        listed.emplace_back(*index, parts.back());
    }
  }
  return tasks;
}

/// Records that are moved out of the way, and come back unless that is made final.
class Withdrawal {
 public:
  Withdrawal(const Records& records, std::string folder)
      : records_(records), folder_(std::move(folder)) {}
  ~Withdrawal() { undo(); }
  Withdrawal(const Withdrawal&) = delete;
  Withdrawal& operator=(const Withdrawal&) = delete;

  void add(const std::string& id) {
    if (!records_.exists(id)) return;
    base::make_folders(folder_);
    const fs::path path = records_.path_of(id);
    std::error_code ignored;
    fs::rename(path, fs::path(folder_) / path.filename(), ignored);
    paths_.push_back(path);
  }

  void undo() {
    std::error_code ignored;
    for (const fs::path& path : std::exchange(paths_, {}))
      fs::rename(fs::path(folder_) / path.filename(), path, ignored);
    fs::remove(folder_, ignored);
  }

  void make_final() {
    paths_.clear();
    std::error_code ignored;
    fs::remove_all(folder_, ignored);
  }

 private:
  const Records& records_;
  std::string folder_;
  std::vector<fs::path> paths_;  // where they were
};

}  // namespace

Slurm::Slurm(const std::string& folder, Plan& plan, const Records& records)
    : root_(fs::weakly_canonical(fs::absolute(folder)) / "slurm"),
      job_name_("tyne-" + base::digest_of(root_).substr(0, 8)),
      plan_(plan),
      records_(records) {}

std::string Slurm::folder_of(std::uint64_t batch) const {
  return fmt::format("{}/{}", root_, batch);
}

std::vector<Slurm::Batch> Slurm::batches() const {
  std::vector<Batch> all;
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(root_, ignored)) {
    const std::optional<std::uint64_t> number =
        base::whole_number(entry.path().filename().string());
    const auto job = slurm::JobId::parse(base::contents_of(entry.path() / "job"));
    if (number && job) all.push_back({*number, *job});
  }
  std::ranges::sort(all, {}, &Batch::number);
  return all;
}

std::set<std::string> Slurm::clusters() const {
  std::set<std::string> names;
  for (const Batch& batch : batches()) names.insert(batch.job.cluster);
  return names;
}

std::string Slurm::cancel_command() const { return slurm::cancel_command(job_name_, clusters()); }

std::set<std::string> Slurm::points_under_way() const {
  std::map<std::string, std::vector<std::uint64_t>> queued;  // the indices of each job's tasks
  for (const std::string& cluster : clusters()) {
    for (const auto& [job, index] : slurm::tasks_named(job_name_, cluster))
      queued[job.parsable()].push_back(index);
  }
  std::set<std::string> ids;
  for (const auto& [number, job] : batches()) {
    const auto indices = queued.find(job.parsable());
    if (indices == queued.end()) continue;
    const std::vector<Listed> tasks = read_tasks(folder_of(number));
    for (const std::uint64_t index : indices->second) {
      for (const auto& point : index < tasks.size() ? tasks[index] : Listed{})
        ids.insert(point.second);
    }
  }
  return ids;
}

std::string Slurm::new_batch() const {
  std::error_code ignored;
  for (std::uint64_t n = 1;; ++n) {
    if (fs::exists(folder_of(n), ignored)) continue;
    base::make_folders(folder_of(n));
    return folder_of(n);
  }
}

std::variant<slurm::JobId, slurm::Refusal> Slurm::submit(const std::vector<std::size_t>& points,
                                                         const Submission& submission) const {
  std::vector<std::string> tasks;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (i % submission.options.points_per_task == 0) tasks.emplace_back();
    tasks.back() += fmt::format("{}:{} ", points[i], plan_.ids()[points[i]]);
  }
  const std::string batch = new_batch();
  base::replace_file(batch + "/tasks", base::joined(tasks, "\n") + "\n");
  base::replace_file(batch + "/job.sh", script_for(batch, submission.command));
  // A task may start at once, and would take an earlier record for its work done.
  Withdrawal earlier(records_, batch + "/earlier");
  for (const std::size_t point : points) earlier.add(plan_.ids()[point]);
  auto answer = slurm::submit_array({job_name_, batch + "/job.sh", tasks.size(), submission.at_once,
                                     submission.options.arguments});
  std::error_code ignored;
  if (const auto* job = std::get_if<slurm::JobId>(&answer)) {
    earlier.make_final();
    base::replace_file(batch + "/job", job->parsable() + "\n");
  } else {
    earlier.undo();
    for (const char* name : {"/tasks", "/job.sh", ""}) fs::remove(batch + name, ignored);
  }
  return answer;
}

std::vector<std::size_t> Slurm::unrecorded(std::vector<std::size_t> points) const {
  records_.refresh();
  std::erase_if(points, [this](std::size_t point) { return records_.exists(plan_.ids()[point]); });
  return points;
}

void Slurm::record_lost(const std::vector<std::size_t>& points) const {
  std::map<std::string, std::string> logs;
  for (const Batch& batch : batches()) {
    const std::vector<Listed> tasks = read_tasks(folder_of(batch.number));
    for (std::size_t i = 0; i < tasks.size(); ++i) {
      for (const auto& point : tasks[i])
        logs[point.second] = fmt::format("slurm/{}/{}.log", batch.number, i);
    }
  }
  for (const std::size_t point : unrecorded(points)) {
    const auto log = logs.find(plan_.ids()[point]);
    if (log == logs.end()) continue;
    records_.store_loss(
        plan_.resolve(point),
        "its Slurm task was cancelled, ran out of time or failed; see " + log->second);
  }
  records_.refresh();
}

std::vector<std::size_t> Slurm::points_of(const std::string& task) const {
  const std::vector<std::string_view> parts = base::split(task, ':');
  const std::optional<std::uint64_t> batch = base::whole_number(parts.front());
  const std::optional<std::uint64_t> index = base::whole_number(parts.back());
  const std::vector<Listed> tasks = batch ? read_tasks(folder_of(*batch)) : std::vector<Listed>{};
  if (parts.size() != 2 || !index || *index >= tasks.size() || tasks[*index].empty()) {
    throw base::Error(
        fmt::format("there is no task {} in {}", base::quoted(task), base::printable(root_)));
  }
  std::vector<std::size_t> points;
  for (const auto& [point, id] : tasks[*index]) {
    if (point >= plan_.experiment().points() || plan_.resolve(point).id != id) {
      throw base::Error(
          "the experiment, one of its files or Tyne has changed since this task was submitted");
    }
    if (!records_.is_settled(id)) points.push_back(point);
  }
  return points;
}

}  // namespace tyne::sim::sweep
