#include "sim/sweep/plan.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "base/digest.h"
#include "base/text.h"
#include "compilers/languages.h"
#include "sim/engines/traffic.h"
#include "sim/measure/window.h"
#include "sim/own_parts.h"
#include "sim/sweep/identity.h"

namespace tyne::sim::sweep {
namespace {

/// The entry of `cache`, made if it is not there.
template <class Cache, class Make>
const auto* cached(Cache& cache, const typename Cache::key_type& key, Make make) {
  auto found = cache.find(key);
  if (found == cache.end()) found = cache.emplace(key, make()).first;
  return &found->second;
}

std::string digest_of(const std::vector<History>& histories,
                      const std::vector<compilers::Constant>& constants) {
  base::Digest digest;
  for (const compilers::Constant& constant : constants) digest.add(constant.key());
  for (const History& history : histories) {
    for (const isa::Word word : history)
      digest.add(fmt::format("{} {},", base::raw(word.kind()), word.bits()));
    digest.add(";");
  }
  return digest.take();
}

/// A window that comes with one of the swept configurations is easily forgotten.
std::optional<base::Remark> unlike_windows(const Experiment& experiment) {
  const std::optional<Dimension> d = experiment.dimension_of("config");
  if (!d) return std::nullopt;
  const auto& [first, first_machine] = *experiment.machines.begin();
  for (const std::string key : window_keys) {
    if (experiment.dimension_of(key) ||
        std::ranges::count(experiment.settings, key, &Setting::key) > 0)
      continue;
    const base::KeyInfo& info = *base::find_key(key);
    for (const auto& [name, machine] : experiment.machines) {
      if (machine.config.settings.value(info) == first_machine.config.settings.value(info))
        continue;
      return base::Remark{experiment.source, experiment.axes[*d - 1].steps.front().front().position,
                          fmt::format("{} and {} differ in {}, so they count different parts of a "
                                      "run; put that key in 'set'",
                                      base::quoted(first), base::quoted(name), key)};
    }
  }
  return std::nullopt;
}

}  // namespace

Plan::Plan(Experiment experiment, std::string version)
    : experiment_(std::move(experiment)), version_(std::move(version)) {
  if (const std::optional<base::Remark> warning = unlike_windows(experiment_))
    warnings_.push_back(*warning);
}

struct Plan::Draft {
  Point point;
  std::vector<std::string> inputs{};
  const Setting* input_file = nullptr;
};

void Plan::apply_to_traffic(const Setting& setting, Point& point) const {
  if (!point.traffic)
    experiment_.refuse(
        setting, fmt::format("{} needs an experiment with 'traffic' in the place of 'programs'",
                             base::quoted(setting.key)));
  std::vector<std::string> keys;
  for (const std::string_view field : traffic_fields) {
    if (keys.emplace_back(fmt::format("traffic.{}", field)) != setting.key) continue;
    const std::string complaint = set_traffic(*point.traffic, field, setting.text);
    if (complaint.empty()) return;
    experiment_.refuse(setting, setting.key + " " + complaint);
  }
  experiment_.refuse(setting, fmt::format("traffic has {}, and no {}", base::alternatives(keys),
                                          base::quoted(setting.key)));
}

void Plan::apply(const Setting& setting, Draft& draft) {
  const std::string& key = setting.key;
  const bool of_programs = key == "engine" || key == "query" || key == "count" || key == "stdin" ||
                           key.starts_with("input.");
  if (key.starts_with("traffic.") || (experiment_.traffic && of_programs)) {
    apply_to_traffic(setting, draft.point);
  } else if (key == "engine") {
    const auto* found = std::ranges::find(engine_names, setting.text);
    if (found == engine_names.end()) {
      experiment_.refuse(setting,
                         "the engine must be cycle, functional or ideal, not " + setting.shown());
    }
    draft.point.engine = static_cast<EngineKind>(found - engine_names.begin());
  } else if (key == "query") {
    draft.point.config.query = experiment_.text_of(setting);
  } else if (key == "count") {
    draft.point.count = setting.whole_number();
    if (draft.point.count.value_or(0) == 0) {
      experiment_.refuse(setting, "'count' must be a whole number from 1, not " + setting.shown());
    }
  } else if (key == "stdin") {
    draft.input_file = &setting;
  } else if (key.starts_with("input.")) {
    const bool in_file = setting.text.starts_with('@');
    draft.inputs.push_back(
        key.substr(key.find('.') + 1) + "=" +
        (in_file ? "@" + experiment_.path_of(setting.text.substr(1)) : setting.text));
  } else {
    apply_setting(draft.point.config, setting, experiment_.source);
  }
}

const base::SourcePtr& Plan::source_of(const std::string& path, base::Position named_at) {
  try {
    return *cached(sources_, path, [&] { return base::read_source(path); });
  } catch (const base::Error& error) {
    throw base::Error(experiment_.source, named_at, error.diagnostic().error.text);
  }
}

Point Plan::complete(const ProgramEntry& entry, Draft& draft) {
  Point& point = draft.point;
  check_config(point.config);
  point.config.settings = compilers::settings_for(entry.path, point.config.settings);
  if (point.traffic && point.traffic->load == 0)
    throw base::Error(experiment_.source, entry.position,
                      "traffic needs a 'load', here or as the swept key traffic.load");
  const GivenInputs* given = cached(given_, {entry.path, draft.inputs}, [&] {
    GivenInputs read = read_inputs(entry.path, draft.inputs);
    files_.insert(read.files.begin(), read.files.end());
    warnings_.insert(warnings_.end(), read.warnings.begin(), read.warnings.end());
    return read;
  });
  const compilers::Options options = point.config.compile(given->constants);
  point.program = cached(programs_, {entry.path, options}, [&] {
    if (point.traffic) return Digested<isa::Program>{traffic_program(), ""};
    const base::SourcePtr& source = source_of(entry.path, entry.position);
    Digested<isa::Program> made{compilers::compile(source, options),
                                base::digest_of(source->text())};
    for (const base::SourcePtr& file : made.content.directives().included) {
      made.digest = base::digest_of(made.digest + file->text());
      files_.insert(file->name());
    }
    return made;
  });
  point.cut_short = window_of(point.program->content, point.config.settings).closes();
  point.histories = cached(histories_, {entry.path, draft.inputs}, [&] {
    Histories read = read_histories(point.program->content, given->histories);
    files_.insert(read.files.begin(), read.files.end());
    warnings_.insert(warnings_.end(), read.warnings.begin(), read.warnings.end());
    return Digested<std::vector<History>>{read.values, digest_of(read.values, given->constants)};
  });
  const Setting* file = draft.input_file;
  const std::string path = file != nullptr ? experiment_.path_of(experiment_.text_of(*file)) : "";
  point.input = cached(inputs_, path, [&] {
    const std::string text = file != nullptr ? source_of(path, file->position)->text() : "";
    return Digested<std::string>{text, base::digest_of(text)};
  });
  point.question = fmt::format(
      "{} {} {} {} {} {}", base::lower_case(std::filesystem::path(entry.path).extension().string()),
      point.program->digest, point.histories->digest, point.input->digest, point.count.value_or(0),
      base::digest_of(point.config.query.value_or("")));
  if (point.traffic) point.question = "traffic " + to_string(*point.traffic);
  point.id = point_id(engine_names[base::raw(point.engine)], point.question, point.config.settings);
  point.build = own_build(point.config.settings);
  if (!point.build.empty()) builds_[point.id] = point.build;
  return point;
}

Point Plan::resolve(std::size_t point) {
  const Coordinates at = experiment_.coordinates(point);
  const ProgramEntry& entry = experiment_.programs[at[0]];
  Draft draft{{experiment_.machine(at)}};
  if (experiment_.traffic) draft.point.traffic.emplace();
  for (const Setting& setting : experiment_.settings) apply(setting, draft);
  for (const Setting& setting : entry.settings) apply(setting, draft);
  for (Dimension d = 1; d < at.size(); ++d) {
    for (const Setting& setting : experiment_.axes[d - 1].steps[at[d]]) {
      if (setting.key != "config") apply(setting, draft);
    }
  }
  try {
    return complete(entry, draft);
  } catch (const base::Error& error) {
    base::Diagnostic diagnostic = error.diagnostic();
    if (diagnostic.error.source == experiment_.source) throw;
    diagnostic.notes.push_back(
        {experiment_.source, entry.position, "at the point " + experiment_.label(point)});
    throw base::Error(diagnostic);
  }
}

const std::vector<std::string>& Plan::ids() {
  for (std::size_t i = ids_.size(); i < experiment_.points(); ++i) ids_.push_back(resolve(i).id);
  return ids_;
}

std::vector<std::string> Plan::files() const {
  std::vector<std::string> all{experiment_.source->name()};
  for (const auto& [name, machine] : experiment_.machines)
    all.insert(all.end(), machine.files.begin(), machine.files.end());
  all.insert(all.end(), files_.begin(), files_.end());
  for (const auto& entry : sources_) all.push_back(entry.first);
  return all;
}

}  // namespace tyne::sim::sweep
