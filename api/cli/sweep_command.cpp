// tyne sweep
#include <fmt/format.h>
#include <unistd.h>

#include <filesystem>
#include <set>

#include "api/cli/commands.h"
#include "api/cli/host.h"
#include "base/host/allowance.h"
#include "base/text.h"
#include "sim/sweep/folder.h"
#include "sim/sweep/slurm/slurm_feeder.h"
#include "sim/sweep/summary.h"
#include "sim/sweep/sweep_report.h"
#include "sim/sweep/table/idle_axes.h"
#include "traces/progress.h"

namespace tyne::cli {
namespace {

using namespace sim::sweep;
using Clock = traces::ProgressLine::Clock;
using Points = std::vector<std::size_t>;

void warn(const std::string& text) {
  print_message(render(base::Remark{nullptr, {}, text}, "warning"));
}

void check_options(const Arguments& arguments) {
  if (!arguments.has("output") && !arguments.has("dry-run")) {
    throw base::Error("'tyne sweep' needs a folder for its results: give -o DIR");
  }
  for (const char* option :
       {"partition", "time", "account", "sbatch", "points-per-task", "no-wait"}) {
    if (arguments.has(option) && !arguments.has("slurm"))
      throw base::Error(fmt::format("--{} needs --slurm", option));
  }
  for (const char* option : {"slurm", "force"}) {
    if (arguments.has(option) && arguments.has("collect"))
      throw base::Error(fmt::format("--collect runs nothing, so it cannot go with --{}", option));
  }
}

traces::ProgressLine progress_line() { return {stderr, Clock::now(), isatty(STDERR_FILENO) != 0}; }

void say_what_is_left(const Slurm& slurm, const SlurmFeeder& feeder) {
  if (feeder.unsubmitted() > 0) {
    print_message(fmt::format("Not submitted: {}. The same command goes on from there.\n",
                              base::counted(feeder.unsubmitted(), "point")));
  }
  if (!feeder.has_queued()) return;
  print_message(fmt::format(
      "The jobs go on. --slurm waits for them, --collect takes what they have finished, and '{}' "
      "stops them.\n",
      base::printable(slurm.cancel_command())));
}

int exit_status(const Results& results) {
  int status = results.dissenters().empty() ? exit_done : exit_fault;
  for (const Row& row : results.rows()) {
    const bool limited =
        row.status == "limit" || row.status == "memory_full" || row.status == status_timeout;
    if (!row.done() && status != exit_fault) status = limited ? exit_limit : exit_fault;
  }
  return status;
}

class Sweep {
 public:
  explicit Sweep(const Arguments& arguments)
      : arguments_(arguments),
        path_(arguments.one("output").value_or("")),
        jobs_(arguments.positive("jobs")),
        plan_(read_experiment(arguments.program(), arguments.one("config"), arguments.all("set")),
              TYNE_VERSION) {}

  int perform() {
    if (const auto task = arguments_.one("task")) return run_task(*task);
    const std::vector<Column> columns = columns_of(plan_.experiment());
    const std::vector<Plot> plots = plan_plots(plan_.experiment(), columns);
    const SlurmOptions options = slurm_options();
    plan_.ids();
    for (const base::Remark& warning : plan_.warnings()) print_message(render(warning, "warning"));
    for (const Column& column : columns) {
      if (column.doubt) print_message(render(*column.doubt, "warning"));
    }
    if (arguments_.has("dry-run")) return list_points();
    Folder folder(path_, plan_);
    catch_signals();
    if (arguments_.has("collect")) {
      collect(points_to_run());
    } else if (!(arguments_.has("slurm") ? run_on_slurm(options) : run_here(points_to_run()))) {
      return caught_signal() == 0 ? exit_done : exit_by_signal + caught_signal();
    }
    return publish(folder, plots);
  }

 private:
  void say(const std::string& line) const {
    if (!arguments_.has("quiet")) print_message(line + "\n");
  }

  /// Of points that are alike, only the first.
  Points points_to_run() {
    Points points;
    std::set<std::string_view> seen;
    const std::vector<std::string>& ids = plan_.ids();
    for (std::size_t i = 0; i < ids.size(); ++i) {
      const bool stored = !path_.empty() && !arguments_.has("force") && records_.is_settled(ids[i]);
      if (seen.insert(ids[i]).second && !stored) points.push_back(i);
    }
    return points;
  }

  void announce(const Points& points) const {
    say(fmt::format("{}, of which {} to run", base::counted(plan_.experiment().points(), "point"),
                    base::grouped(points.size())));
  }

  int list_points() {
    std::string text;
    for (std::size_t i = 0; i < plan_.experiment().points(); ++i)
      text += plan_.experiment().label(i) + "\n";
    print_output(text);
    announce(points_to_run());
    return exit_done;
  }

  /// It shows the progress on `line`.
  [[nodiscard]] Attendant attendant(traces::ProgressLine& line, std::size_t total) const {
    return [this, &line, total](std::size_t ended) {
      if (!arguments_.has("quiet")) line.show_share(ended, total, Clock::now());
      return caught_signal() == 0;
    };
  }

  bool run_here(const Points& points) {
    announce(points);
    traces::ProgressLine line = progress_line();
    const bool finished = run_points(plan_, records_, points, jobs_.value_or(base::usable_cores()),
                                     attendant(line, points.size()));
    line.clear();
    if (!finished)
      print_message(
          "tyne: interrupted; the finished points are kept, and the same command goes on from "
          "them\n");
    return finished;
  }

  [[nodiscard]] SlurmOptions slurm_options() const {
    SlurmOptions options = plan_.experiment().slurm;
    for (const char* option : {"partition", "time", "account"}) {
      if (const auto value = arguments_.one(option))
        options.arguments.push_back(fmt::format("--{}={}", option, *value));
    }
    for (const std::string& argument : arguments_.all("sbatch")) {
      if (!argument.starts_with("--"))
        throw base::Error("--sbatch needs a long option of sbatch, as in --sbatch=--mem=2G");
      options.arguments.push_back(argument);
    }
    options.points_per_task =
        arguments_.positive("points-per-task").value_or(options.points_per_task);
    return options;
  }

  [[nodiscard]] std::vector<std::string> own_command() const {
    namespace fs = std::filesystem;
    std::vector<std::string> words{fs::read_symlink("/proc/self/exe"), "sweep",
                                   fs::absolute(arguments_.program()), "--output=" + path_};
    for (const char* option : {"config", "set"}) {
      for (const std::string& value : arguments_.all(option))
        words.push_back(fmt::format("--{}={}", option, value));
    }
    return words;
  }

  Points without(const Points& points, const std::set<std::string>& ids) {
    Points rest = points;
    std::erase_if(rest, [&](std::size_t point) { return ids.contains(plan_.ids()[point]); });
    return rest;
  }

  bool run_on_slurm(const SlurmOptions& options) {
    const Slurm slurm(path_, plan_, records_);
    // In this order, so that a point which ends meanwhile is not taken for one never submitted.
    const std::set<std::string> under_way = slurm.points_under_way();
    records_.refresh();
    const Points points = points_to_run();
    announce(points);
    Points queued = points;
    std::erase_if(queued,
                  [&](std::size_t point) { return !under_way.contains(plan_.ids()[point]); });
    traces::ProgressLine line = progress_line();
    const auto note = [&](const std::string& text) {
      line.clear();
      say(text);
    };
    const auto caution = [&](const std::string& text) {
      line.clear();
      warn(text);
    };
    SlurmFeeder feeder(slurm, {own_command(), options, jobs_.value_or(0)},
                       without(points, under_way), queued,
                       {attendant(line, points.size()), note, caution});
    bool finished = false;
    try {
      finished = points.empty() || (feeder.feed() && !arguments_.has("no-wait") && feeder.wait());
    } catch (const base::Error&) {
      line.clear();
      if (feeder.has_queued()) say_what_is_left(slurm, feeder);
      throw;
    }
    line.clear();
    if (finished) slurm.record_lost(points);
    if (!finished) say_what_is_left(slurm, feeder);
    return finished;
  }  // NOLINT(clang-analyzer-cplusplus.NewDeleteLeaks): the feeder frees its functions

  void collect(const Points& points) {
    const Slurm slurm(path_, plan_, records_);
    try {
      if (!points.empty()) slurm.record_lost(without(points, slurm.points_under_way()));
    } catch (const base::Error& error) {
      warn("cannot tell whether jobs are still under way: " + error.diagnostic().error.text);
    }
  }

  int run_task(const std::string& task) {
    catch_signals();
    const Points points = Slurm(path_, plan_, records_).points_of(task);
    if (run_points(plan_, records_, points, 1, [](std::size_t) { return caught_signal() == 0; }))
      return exit_done;
    print_message(fmt::format("tyne: ended by signal {}\n", caught_signal()));
    return exit_by_signal + caught_signal();
  }

  int publish(Folder& folder, const std::vector<Plot>& plots) {
    constexpr std::size_t most_troubles = 10;
    const Results results(plan_, records_, columns_in(plan_.experiment(), plots, true));
    const Means means(results, columns_of_interest(plan_.experiment(), results.columns(), plots));
    for (const std::string& note : folder.publish(results, means, plots)) warn(note);
    for (const Setting& figure : plan_.experiment().figures) {
      std::size_t point = 0;
      while (point < results.rows().size() && results.at(point, figure.key) == Value{}) ++point;
      if (point == results.rows().size())
        warn(
            fmt::format("the figure {} is empty at every point: the statistics lack something in "
                        "{}, or it divides by 0",
                        base::quoted(figure.key), base::quoted(figure.text)));
    }
    if (const auto stale = std::ranges::count_if(results.rows(), &Row::stale); stale > 0) {
      warn(
          fmt::format("the table has {} from another build of your own parts; without --collect "
                      "they are run again",
                      base::counted(static_cast<std::uint64_t>(stale), "point")));
    }
    for (const std::string& sentence : idle_axes(results)) warn(sentence);
    for (const std::string& line : troubles(results, most_troubles)) print_message(line + "\n");
    say(results.tally());
    if (!arguments_.has("quiet")) print_message(summary_of(results, means, plots));
    say(fmt::format("Table:  {}\nReport: {}", base::printable(folder.file("results.csv")),
                    base::printable(folder.file("report.html"))));
    return exit_status(results);
  }

  const Arguments& arguments_;
  std::string path_;
  std::optional<std::uint64_t> jobs_;
  Plan plan_;
  Records records_{path_, plan_};
};

int sweep(const Arguments& arguments) {
  check_options(arguments);
  return Sweep(arguments).perform();
}

}  // namespace

Command sweep_command() {
  return {
      .name = "sweep",
      .purpose = "Run every point of an experiment, and make its table and figures.",
      .operand = "EXPERIMENT.json",
      .options = {{"output,o", "DIR",
                   "the folder for the results; what it already holds is not run again"},
                  {"jobs,j", "N", "points at a time; by default one for each core"},
                  {"dry-run", "", "check and list the points, and run nothing"},
                  {"force", "", "run every point again"},
                  {"collect", "", "make the table and figures from the points that have finished"},
                  {"slurm", "", "run the points as Slurm job arrays, and wait for them"},
                  {"no-wait", "", "leave once all the jobs are submitted"},
                  {"partition", "NAME", "for sbatch"},
                  {"time", "LIMIT", "for sbatch: of one task"},
                  {"account", "NAME", "for sbatch"},
                  {"sbatch", "OPTION", "any other option for sbatch, as in --sbatch=--mem=2G",
                   true},
                  {"points-per-task", "N", "for points that are too short to be a task each"},
                  {"task", "ARRAY:INDEX", "what a Slurm task is started with"},
                  {"quiet,q", "", "show only what goes wrong"}},
      .examples =
          "  tyne sweep configs/experiments/scaling.json -o scaling\n"
          "  tyne sweep configs/experiments/scaling.json --dry-run\n"
          "  tyne sweep configs/experiments/scaling.json -o scaling --slurm --partition short "
          "--time 10\n",
      .perform = sweep};
}

}  // namespace tyne::cli
