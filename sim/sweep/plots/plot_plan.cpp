#include "sim/sweep/plots/plot_plan.h"

#include <algorithm>
#include <filesystem>
#include <set>

#include "base/text.h"
#include "sim/sweep/plots/plot_list.h"

namespace tyne::sim::sweep {

std::vector<Plot> plan_plots(const Experiment& experiment, const std::vector<Column>& columns) {
  PlotList list(experiment);
  experiment.plots ? add_declared_plots(list, *experiment.plots, columns) : add_default_plots(list);
  return list.plots();
}

std::vector<std::string> columns_in(const Experiment& experiment, const std::vector<Plot>& plots,
                                    bool stacked) {
  std::vector<std::string> names;
  for (const Plot& plot : plots) {
    if (plot.values.size() > 1 && !stacked) continue;
    std::vector<std::string> shown = plot.values;
    shown.push_back(plot.x);
    for (const std::string& name : shown) {
      if (!experiment.dimension_of(name) && std::ranges::count(names, name) == 0)
        names.push_back(name);
    }
  }
  return names;
}

std::vector<std::string> columns_of_interest(const Experiment& experiment,
                                             const std::vector<Column>& columns,
                                             const std::vector<Plot>& plots) {
  std::vector<std::string> names;
  for (const Setting& figure : experiment.figures) {
    if (std::ranges::find(columns, figure.key, &Column::name)->measured)
      names.push_back(figure.key);
  }
  for (const std::string& name : columns_in(experiment, plots, false)) {
    if (std::ranges::count(names, name) == 0) names.push_back(name);
  }
  return names;
}

std::string short_value(const Experiment& experiment, const std::string& key, std::size_t step) {
  const std::string& value = experiment.value(key, step);
  const bool is_path =
      key == "program" ? experiment.programs[step].path.ends_with(value) : key == "config";
  if (!is_path) return value;
  const auto bare = [&](std::size_t each) {
    const std::filesystem::path path(experiment.value(key, each));
    return (key == "config" ? path.stem() : path.filename()).string();
  };
  for (std::size_t other = 0; other < experiment.steps(experiment.dimension_of(key).value_or(0));
       ++other) {
    if (bare(other) == bare(step) && experiment.value(key, other) != value) return value;
  }
  return bare(step);
}

std::string short_label(const Experiment& experiment, const Constraint& combination,
                        const std::vector<Dimension>& dimensions) {
  std::vector<std::string> words;
  for (const Dimension d : dimensions) {
    const std::size_t step = combination[d].value_or(0);
    if (d == 0) {
      words.push_back(short_value(experiment, "program", step));
      continue;
    }
    std::set<std::string> said;
    for (const Setting& setting : experiment.axes[d - 1].steps[step]) {
      const bool speaks =
          setting.type == JsonValue::Type::string && !setting.key.starts_with("input.");
      if (said.insert(setting.text).second)
        words.push_back(speaks ? short_value(experiment, setting.key, step)
                               : setting.key + "=" + setting.text);
    }
  }
  return base::joined(words, ", ");
}

}  // namespace tyne::sim::sweep
