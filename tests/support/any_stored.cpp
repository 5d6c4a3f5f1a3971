#include "tests/support/any_stored.h"

#include <unistd.h>

#include <filesystem>
#include <map>

#include "base/host/output_file.h"
#include "sim/compare/comparison.h"
#include "sim/sweep/folder.h"
#include "sim/sweep/plots/plot_data.h"
#include "sim/sweep/sweep_report.h"
#include "sim/sweep/table/idle_axes.h"

namespace tyne::tests {
namespace {

using namespace sim::sweep;

class Desk {
 public:
  Desk() {
    base::make_folders(path_ / "sweep/points");
    base::replace_file(path_ / "p.sasl", "1 + 2");
    base::replace_file(path_ / "p.pl", "p(1). ?- p(X).");
    base::replace_file(path_ / "p.lx", "prog P global int x; int result; result = x eprog");
    base::replace_file(path_ / "e.json", R"({"programs": ["p.sasl"], "set": {"noise.cycles": 3},
      "sweep": {"processors.count": [1, 2], "seed": [1, 2]},
      "figures": {"a": "max(resources.*.requests) / cycles", "b": "bottleneck.kind"}})");
  }
  ~Desk() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }
  Desk(const Desk&) = delete;
  Desk& operator=(const Desk&) = delete;

  static std::string file(const std::string& name) {
    static const Desk desk;
    return desk.path_ / name;
  }

 private:
  std::filesystem::path path_ =
      std::filesystem::temp_directory_path() / ("tyne-any-input-" + std::to_string(getpid()));
};

/// A path with no slash stays in the folder.
bool stays_here(const std::string& text) { return text.find_first_of("/\\") == std::string::npos; }

/// All that a sweep makes of its records, short of running gnuplot.
void tabulate(Plan& plan, const Records& records) {
  const Experiment& experiment = plan.experiment();
  const std::vector<Plot> plots = plan_plots(experiment, columns_of(experiment));
  const Results results(plan, records, columns_in(experiment, plots, true));
  const Means means(results, columns_of_interest(experiment, results.columns(), plots));
  std::string text = results.csv() + (means.rows().empty() ? "" : means.csv());
  idle_axes(results);
  troubles(results, 3);
  for (const Plot& plot : plots) {
    if (const auto figure = figure_of(plot, results))
      text += data_of(*figure) + file_script(*figure, plot.name);
  }
}

struct Stored {
  Plan plan{read_experiment(Desk::file("e.json")), "0"};
  Records records{Desk::file("sweep"), plan};

  Stored() {
    for (std::size_t i = 0; i < plan.ids().size(); ++i) records.run_and_store(plan.resolve(i));
  }
  [[nodiscard]] std::string path_of(std::size_t point) {
    return records.path_of(plan.ids()[point]);
  }

  /// The sweep of e.json.
  static Stored& sweep() {
    static Stored stored;
    return stored;
  }
};

/// The text with the name of its record put in, without which it would be taken for another's.
std::string with_id(std::string text, const std::string& id) {
  const std::string mark = "\"ID\"";
  const std::size_t at = text.find(mark);
  return at == std::string::npos ? text : text.replace(at, mark.size(), "\"" + id + "\"");
}

/// Its points get the records of other runs, since they may be long.
void try_experiment(const std::string& text) {
  constexpr std::size_t most_points = 16;
  if (!stays_here(text)) return;
  Plan plan(read_experiment(file_holding(text)), "0");
  plan_plots(plan.experiment(), columns_of(plan.experiment()));
  plan.resolve(0);
  if (plan.experiment().points() > most_points) return;
  Stored& stored = Stored::sweep();
  std::filesystem::remove_all(Desk::file("other"));
  base::make_folders(Desk::file("other/points"));
  const Records records(Desk::file("other"), plan);
  for (std::size_t i = 0; i < plan.ids().size(); ++i) {
    const std::size_t model = i % stored.plan.ids().size();
    std::string record = base::contents_of(stored.path_of(model));
    const std::string& id = stored.plan.ids()[model];
    record.replace(record.find(id), id.size(), plan.ids()[i]);
    base::replace_file(records.path_of(plan.ids()[i]), record);
  }
  tabulate(plan, records);
}

void try_record(const std::string& text) {
  Stored& stored = Stored::sweep();
  std::filesystem::remove_all(Desk::file("other"));
  std::filesystem::copy(Desk::file("sweep"), Desk::file("other"),
                        std::filesystem::copy_options::recursive);
  const Records records(Desk::file("other"), stored.plan);
  const std::string& id = stored.plan.ids()[text.size() % stored.plan.ids().size()];
  base::replace_file(records.path_of(id), with_id(text, id));
  if (records.is_settled(id) || text.size() % 2 == 0) tabulate(stored.plan, records);
}

void try_manifest(const std::string& text) {
  base::make_folders(Desk::file("other"));
  base::replace_file(Desk::file("other/manifest.json"), text);
  const Folder folder(Desk::file("other"), Stored::sweep().plan);
}

void try_statistics(const std::string& text) {
  using namespace sim::compare;
  static const StoredRun sound = read_stored_run(Stored::sweep().path_of(0));
  const StoredRun given = read_stored_run(file_holding(text));
  for (const auto& runs : {std::vector{sound, given}, std::vector{given, sound, given}}) {
    [[maybe_unused]] const auto sentences = cautions(runs);
    [[maybe_unused]] const auto tables =
        comparison(runs, runs.size() == 2 ? Detail::headlines : Detail::all);
  }
}

void try_formula(const std::string& text) {
  try {
    const Formula formula(text);
    [[maybe_unused]] const double value =
        formula.evaluate(std::vector(formula.names().size(), Tally::of(2)));
  } catch (const Formula::Mistake& mistake) {
    if (mistake.offset > text.size()) throw std::logic_error("the mistake is beyond the formula");
  }
}

void try_config(const std::string& text) {
  if (stays_here(text)) sim::load_config(file_holding(text), {});
}

}  // namespace

std::string file_holding(const std::string& text) {
  base::replace_file(Desk::file("input"), text);
  return Desk::file("input");
}

bool try_stored(const std::string& kind, const std::string& text) {
  static const std::map<std::string, void (*)(const std::string&)> readers{
      {"config", try_config},         {"experiment", try_experiment}, {"formula", try_formula},
      {"statistics", try_statistics}, {"record", try_record},         {"manifest", try_manifest}};
  const auto found = readers.find(kind);
  if (found != readers.end()) found->second(text);
  return found != readers.end();
}

}  // namespace tyne::tests
