// Each array has a folder slurm/N. In it, line i of `tasks` lists the points of task i as
// INDEX:ID; `job` has the array's number; and each task leaves a log.
#include "sim/sweep/slurm.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <map>
#include <thread>

#include "base/digest.h"
#include "base/markup.h"
#include "base/output_file.h"
#include "base/subprocess.h"
#include "base/text.h"

namespace tyne::sim::sweep {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

std::string ask(const std::vector<std::string>& words, const std::string& folder = {}) {
  const std::optional<base::Finished> run = base::run_command(words, {}, folder);
  if (!run) {
    throw base::Error(fmt::format(
        "--slurm needs Slurm's '{}', which was not found; run this on the cluster", words.front()));
  }
  if (run->status == 0) return run->output;
  std::string why(base::trimmed(run->errors.empty() ? run->output : run->errors));
  std::ranges::replace(why, '\n', ' ');
  throw base::Error(fmt::format("{} failed: {}", words.front(), base::printable(why)));
}

/// The number after `name` and an equals sign.
std::optional<std::uint64_t> setting_in(std::string_view config, std::string_view name) {
  const std::size_t at = config.find(name);
  if (at == std::string_view::npos) return std::nullopt;
  config.remove_prefix(std::min(config.find_first_not_of(" =", at + name.size()), config.size()));
  return base::whole_number(config.substr(0, config.find_first_not_of("0123456789")));
}

std::uint64_t largest_array() {
  constexpr std::uint64_t slurms_default = 1001;
  const std::string config = ask({"scontrol", "show", "config"});
  const std::uint64_t size = setting_in(config, "MaxArraySize").value_or(slurms_default);
  const std::uint64_t tasks = std::min(size, setting_in(config, "max_array_tasks").value_or(size));
  if (tasks == 0) throw base::Error("this cluster allows no job arrays: its MaxArraySize is 0");
  return tasks;
}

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

}  // namespace

Slurm::Slurm(const std::string& folder, Plan& plan, const Records& records)
    : root_(fs::weakly_canonical(fs::absolute(folder)) / "slurm"),
      job_name_("tyne-" + base::digest_of(root_).substr(0, 8)),
      plan_(plan),
      records_(records) {}

bool Slurm::used() const {
  std::error_code ignored;
  return fs::exists(root_, ignored);
}

std::vector<Slurm::Task> Slurm::tasks_under_way() const {
  std::map<std::string, std::string, std::less<>> batches;  // by job
  std::error_code ignored;
  for (const fs::directory_entry& batch : fs::directory_iterator(root_, ignored)) {
    batches[std::string(base::trimmed(base::contents_of(batch.path() / "job")))] = batch.path();
  }
  std::vector<Task> tasks;
  const std::string listing =
      ask({"squeue", "--noheader", "--array", "--all", "--states=PD,R,S,CF,CG,RQ,RH,ST",
           "--name=" + job_name_, "--format=%F %K"});
  for (const std::string_view line : base::split(listing, '\n')) {
    const std::vector<std::string_view> words = base::split(base::trimmed(line), ' ');
    const auto batch = batches.find(words.front());
    const std::optional<std::uint64_t> index = base::whole_number(words.back());
    if (batch != batches.end() && index) tasks.push_back({batch->second, *index});
  }
  return tasks;
}

std::set<std::string> Slurm::points_under_way() const {
  std::set<std::string> ids;
  std::map<std::string, std::vector<Listed>> lists;
  for (const auto& [batch, index] : tasks_under_way()) {
    if (!lists.contains(batch)) lists[batch] = read_tasks(batch);
    for (const auto& point : index < lists[batch].size() ? lists[batch][index] : Listed{})
      ids.insert(point.second);
  }
  return ids;
}

std::string Slurm::new_batch() const {
  std::error_code ignored;
  for (int n = 1;; ++n) {
    std::string batch = fmt::format("{}/{}", root_, n);
    if (fs::exists(batch, ignored)) continue;
    base::make_folders(batch);
    return batch;
  }
}

std::vector<std::string> Slurm::submit(const std::vector<std::size_t>& points,
                                       const std::vector<std::string>& command,
                                       const SlurmOptions& options, std::size_t at_once) const {
  std::vector<std::string> tasks;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (i % options.points_per_task == 0) tasks.emplace_back();
    tasks.back() += fmt::format("{}:{} ", points[i], plan_.ids()[points[i]]);
  }
  std::vector<std::string> jobs;
  const std::uint64_t largest = tasks.empty() ? 1 : largest_array();
  for (auto first = tasks.begin(); first != tasks.end();) {
    const std::vector<std::string> part(
        first, first + std::min(static_cast<std::ptrdiff_t>(largest), tasks.end() - first));
    first += static_cast<std::ptrdiff_t>(part.size());
    const std::string batch = new_batch();
    base::replace_file(batch + "/tasks", base::joined(part, "\n") + "\n");
    base::replace_file(batch + "/job.sh", script_for(batch, command));
    std::vector<std::string> words{"sbatch", "--output=/dev/null", "--nodes=1", "--ntasks=1"};
    words.insert(words.end(), options.arguments.begin(), options.arguments.end());
    words.insert(words.end(), {"--parsable", "--job-name=" + job_name_,
                               fmt::format("--array=0-{}{}", part.size() - 1,
                                           at_once > 0 ? fmt::format("%{}", at_once) : ""),
                               batch + "/job.sh"});
    // The last line is the number, perhaps with the cluster's name after it.
    const std::string answer = ask(words);
    jobs.emplace_back(base::split(base::split(base::trimmed(answer), '\n').back(), ';').front());
    base::replace_file(batch + "/job", jobs.back() + "\n");
  }
  return jobs;
}

bool Slurm::wait(const std::vector<std::size_t>& points, const Attendant& attend) const {
  // The controller serves a whole cluster, so it is asked ever more rarely; and it may be away for
  // a while.
  constexpr int patience = 10;
  int failures = 0;
  std::vector<std::size_t> awaited = points;
  for (std::chrono::milliseconds pause = 250ms;;
       pause = std::min<std::chrono::milliseconds>(pause * 5 / 4, 30s)) {
    try {
      if (tasks_under_way().empty()) return true;
      failures = 0;
    } catch (const base::Error&) {
      if (attend(points.size() - awaited.size()) && ++failures == patience) throw;
    }
    std::erase_if(awaited,
                  [this](std::size_t point) { return records_.exists(plan_.ids()[point]); });
    if (awaited.empty()) return true;
    for (auto slept = 0ms; slept < pause; slept += 50ms) {
      if (!attend(points.size() - awaited.size())) return false;
      std::this_thread::sleep_for(50ms);
    }
  }
}

void Slurm::record_lost(const std::vector<std::size_t>& points) const {
  std::map<std::string, std::string> logs;
  for (int n = 1; fs::exists(fmt::format("{}/{}", root_, n)); ++n) {
    const std::string batch = fmt::format("{}/{}", root_, n);
    const std::vector<Listed> tasks =
        fs::exists(batch + "/job") ? read_tasks(batch) : std::vector<Listed>{};
    for (std::size_t i = 0; i < tasks.size(); ++i) {
      for (const auto& point : tasks[i]) logs[point.second] = fmt::format("slurm/{}/{}.log", n, i);
    }
  }
  for (const std::size_t point : points) {
    const auto log = logs.find(plan_.ids()[point]);
    if (log == logs.end() || records_.exists(log->first)) continue;
    records_.store_failure(
        plan_.resolve(point), status_killed,
        "its Slurm task was cancelled, ran out of time or failed; see " + log->second);
  }
}

std::vector<std::size_t> Slurm::points_of(const std::string& task) const {
  const std::vector<std::string_view> parts = base::split(task, ':');
  const std::optional<std::uint64_t> batch = base::whole_number(parts.front());
  const std::optional<std::uint64_t> index = base::whole_number(parts.back());
  const std::vector<Listed> tasks =
      batch ? read_tasks(fmt::format("{}/{}", root_, *batch)) : std::vector<Listed>{};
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
