#include "sim/sweep/slurm/slurm_commands.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <map>

#include "base/diagnostic.h"
#include "base/host/subprocess.h"
#include "base/markup.h"
#include "base/text.h"

namespace tyne::sim::sweep::slurm {
namespace {

using Words = std::vector<std::string>;

bool mentions(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

std::map<std::string, std::string> environment() {
  std::map<std::string, std::string> variables;
  for (char** each = environ; each != nullptr && *each != nullptr; ++each) {
    const std::string variable(*each);
    const std::size_t equals = variable.find('=');
    variables[variable.substr(0, equals)] = variable.substr(equals + 1);
  }
  return variables;
}

/// Each of these filters or reshapes an answer, or sends the question elsewhere.
bool changes_a_question(std::string_view variable) {
  return variable.starts_with("SQUEUE_") || variable.starts_with("SCONTROL_") ||
         variable == "SLURM_CLUSTERS";
}

/// The rest of sbatch's variables say where and how a job runs, which is the user's to choose.
bool changes_a_submission(std::string_view variable) {
  constexpr std::array<std::string_view, 10> ours{
      "SBATCH_WAIT",      "SBATCH_ARRAY_INX", "SBATCH_JOB_NAME", "SBATCH_JOBID",
      "SBATCH_DEBUG",     "SBATCH_INPUT",     "SBATCH_OUTPUT",   "SBATCH_ERROR",
      "SBATCH_IMMEDIATE", "SBATCH_TEST_ONLY"};
  return std::ranges::count(ours, variable) > 0;
}

base::Finished start(const Words& words, const base::Oversight& oversight) {
  std::optional<base::Finished> run = base::run_command(words, {}, {}, oversight);
  if (run) return std::move(*run);
  throw base::Error(fmt::format(
      "--slurm needs Slurm's '{}', which was not found; run this on the cluster", words.front()));
}

std::string complaint_of(const base::Finished& run) {
  std::string why(base::trimmed(run.errors.empty() ? run.output : run.errors));
  std::ranges::replace(why, '\n', ' ');
  return base::printable(why);
}

std::string ask(Words words, const std::string& cluster) {
  if (!cluster.empty()) words.insert(words.begin() + 1, "--clusters=" + cluster);
  const base::Finished run = start(words, {.hides = changes_a_question});
  if (run.status == 0) return run.output;
  throw base::Error(fmt::format("{} failed: {}", words.front(), complaint_of(run)));
}

/// The number after `name` and an equals sign.
std::optional<std::uint64_t> setting_in(std::string_view config, std::string_view name) {
  const std::size_t at = config.find(name);
  if (at == std::string_view::npos) return std::nullopt;
  config.remove_prefix(std::min(config.find_first_not_of(" =", at + name.size()), config.size()));
  return base::whole_number(config.substr(0, config.find_first_not_of("0123456789")));
}

/// sbatch says one of these and sleeps; left alone, it goes on trying for two minutes.
bool says_queue_is_full(const base::Finished& run) {
  return run.errors.ends_with('\n') && (mentions(run.errors, "sleeping and retrying") ||
                                        mentions(run.errors, "Resource temporarily unavailable"));
}

std::optional<Refusal::Kind> kind_of_refusal(const base::Finished& run) {
  if (says_queue_is_full(run)) return Refusal::Kind::queue_full;
  if (mentions(run.errors, "Invalid job array specification")) return Refusal::Kind::too_large;
  // One sentence covers all of the accounting limits; a line before it may name the one at fault,
  // as in QOSMaxSubmitJobPerUserLimit.
  const bool unnamed = !mentions(base::trimmed(run.errors), "\n");
  if (mentions(run.errors, "SubmitJob") || (unnamed && mentions(run.errors, "job submit limit")))
    return Refusal::Kind::submit_limit;
  return std::nullopt;
}

/// The array's number and the task's index, of each job that has not ended. A filter by state would
/// miss those with a flag that it does not name, so the states that are final are left out instead.
std::vector<std::pair<JobId, std::string>> unended(const std::string& filter,
                                                   const std::string& cluster) {
  constexpr std::array<std::string_view, 9> final_states{"BF", "CA",  "CD", "DL", "F",
                                                         "NF", "OOM", "PR", "TO"};
  const std::string listing =
      ask({"squeue", "--noheader", "--array", "--all", "--states=all", filter, "--format=%F %K %t"},
          cluster);
  std::vector<std::pair<JobId, std::string>> jobs;
  for (const std::string_view line : base::split(listing, '\n')) {
    const std::vector<std::string_view> words = base::split(base::trimmed(line), ' ');
    const std::optional<JobId> job = JobId::parse(words.front());
    if (job && words.size() > 1 && std::ranges::count(final_states, words.back()) == 0)
      jobs.emplace_back(JobId{job->number, cluster}, words[1]);
  }
  return jobs;
}

}  // namespace

std::optional<JobId> JobId::parse(std::string_view text) {
  const std::vector<std::string_view> parts = base::split(base::trimmed(text), ';');
  if (parts.size() > 2 || !base::whole_number(parts.front())) return std::nullopt;
  return JobId{std::string(parts.front()), parts.size() == 2 ? std::string(parts.back()) : ""};
}

std::string JobId::parsable() const { return cluster.empty() ? number : number + ";" + cluster; }

std::string JobId::shown() const {
  return cluster.empty() ? number : number + " on " + base::printable(cluster);
}

std::variant<JobId, Refusal> submit_array(const ArrayRequest& request) {
  Words words{"sbatch", "--output=/dev/null", "--nodes=1", "--ntasks=1"};
  for (const std::string& option : request.options) {
    // Tyne does the waiting, and must hear the job's number.
    if (option != "--wait" && option != "--quiet") words.push_back(option);
  }
  const std::string throttle = request.at_once > 0 ? fmt::format("%{}", request.at_once) : "";
  words.insert(words.end(),
               {"--parsable", "--job-name=" + request.name,
                fmt::format("--array=0-{}{}", request.tasks - 1, throttle), request.script});
  const base::Finished run =
      start(words, {.hides = changes_a_submission, .has_heard_enough = says_queue_is_full});
  // A site's wrapper may print lines of its own.
  std::optional<JobId> job;
  for (const std::string_view line : base::split(run.output, '\n')) {
    if (std::optional<JobId> found = JobId::parse(line)) job = std::move(found);
  }
  const std::optional<Refusal::Kind> kind = kind_of_refusal(run);
  if (job && (run.status == 0 || kind)) return *job;
  if (kind) return Refusal{*kind, complaint_of(run)};
  throw base::Error(fmt::format("sbatch {}: {}", run.status == 0 ? "gave no job number" : "failed",
                                complaint_of(run)));
}

std::string chosen_cluster(const Words& options) {
  std::map<std::string, std::string> variables = environment();
  std::string names = variables["SLURM_CLUSTERS"];
  if (names.empty()) names = variables["SBATCH_CLUSTERS"];
  for (const std::string& option : options) {
    if (option.starts_with("--clusters=") || option.starts_with("--cluster="))
      names = option.substr(option.find('=') + 1);
  }
  return names == "all" ? "" : names.substr(0, names.find(','));
}

std::size_t largest_array(const std::string& cluster) {
  constexpr std::uint64_t slurms_default = 1001;
  const std::string config = ask({"scontrol", "show", "config"}, cluster);
  std::uint64_t tasks = setting_in(config, "MaxArraySize").value_or(slurms_default);
  if (tasks == 0) throw base::Error("this cluster allows no job arrays: its MaxArraySize is 0");
  for (const char* limit : {"max_array_tasks", "MaxJobCount"})
    tasks = std::min(tasks, setting_in(config, limit).value_or(tasks));
  return std::max<std::size_t>(tasks, 1);
}

std::vector<QueuedTask> tasks_named(const std::string& name, const std::string& cluster) {
  std::vector<QueuedTask> tasks;
  for (const auto& [job, index] : unended("--name=" + name, cluster)) {
    if (const std::optional<std::uint64_t> number = base::whole_number(index))
      tasks.push_back({job, *number});
  }
  return tasks;
}

bool user_has_jobs(const std::string& cluster) {
  return !unended(fmt::format("--user={}", getuid()), cluster).empty();
}

std::string cancel_command(const std::string& name, const std::set<std::string>& clusters) {
  std::string unset;
  for (const auto& [variable, value] : environment()) {
    if (variable.starts_with("SCANCEL_") || variable == "SLURM_CLUSTERS")
      unset += "-u " + base::shell_text(variable) + " ";
  }
  Words commands;
  for (const std::string& cluster : clusters) {
    commands.push_back(
        fmt::format("{}scancel {}--name={}", unset.empty() ? "" : "env " + unset,
                    cluster.empty() ? "" : base::shell_text("--clusters=" + cluster) + " ", name));
  }
  return base::joined(commands, "; ");
}

}  // namespace tyne::sim::sweep::slurm
