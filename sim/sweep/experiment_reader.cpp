// Reading an experiment's file.
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

#include "base/diagnostic.h"
#include "base/text.h"
#include "isa/word.h"
#include "sim/engines/traffic.h"
#include "sim/sweep/experiment.h"

namespace tyne::sim::sweep {
namespace {

using Type = JsonValue::Type;

class Reader {
 public:
  explicit Reader(const std::string& path) : it_{base::read_source(path)} {}

  Experiment read(const std::optional<std::string>& config,
                  const std::vector<std::string>& settings) {
    const JsonValue root = read_json(it_.source, "an experiment");
    const JsonValue* format = root.member("format");
    if (format != nullptr && format->whole_number() != experiment_format) {
      it_.refuse(*format, fmt::format("this Tyne reads experiments of format {}, not {}",
                                      experiment_format, format->shown()));
    }
    it_.expect_members(
        root, {"programs", "traffic", "sweep", "config", "set", "engine", "baseline", "timeout",
               "figures", "plots", "slurm", "title", "description", "format", "$schema"});
    it_.title = text_or(root, "title", std::filesystem::path(it_.source->name()).filename());
    it_.description = text_or(root, "description", "");
    read_settings(root, settings);
    root.member("traffic") != nullptr ? read_traffic(root) : read_programs(root);
    if (const JsonValue* sweep = root.member("sweep")) read_axes(*sweep, "");
    read_machines(root.member("config"), config, settings);
    check_overlaps(settings);
    read_baseline(root.member("baseline"));
    if (const JsonValue* timeout = root.member("timeout")) read_timeout(*timeout);
    if (const JsonValue* figures = root.member("figures")) it_.figures = members_of(*figures);
    if (const JsonValue* plots = root.member("plots")) it_.plots = *plots;
    if (const JsonValue* slurm = root.member("slurm")) read_slurm(*slurm);
    return std::move(it_);
  }

 private:
  [[nodiscard]] std::string text_or(const JsonValue& object, std::string_view name,
                                    const std::string& otherwise) const {
    const JsonValue* member = object.member(name);
    return member != nullptr ? it_.text_of(*member) : otherwise;
  }

  [[nodiscard]] Settings members_of(const JsonValue& object) const {
    if (object.type != Type::object) {
      it_.refuse(object, fmt::format("'{}' must be an object, not {}", object.key, object.shown()));
    }
    Settings members = flatten(object, it_.source);
    std::erase_if(members, [](const JsonValue& member) { return member.type == Type::object; });
    return members;
  }

  [[nodiscard]] std::uint64_t number_of(const JsonValue& value, std::uint64_t least) const {
    const std::optional<std::uint64_t> number = value.whole_number();
    if (!number || *number < least) {
      it_.refuse(value,
                 fmt::format("this must be a whole number from {}, not {}", least, value.shown()));
    }
    return *number;
  }

  /// A history may be a list.
  [[nodiscard]] Setting setting(const std::string& key, const JsonValue& value) const {
    Setting made{key, value.type, value.text, value.position};
    if (value.type == Type::list && key.starts_with("input.")) {
      made = {key, Type::string, "", value.position};
      for (const JsonValue& part : value.parts)
        made.text += (made.text.empty() ? "" : ",") + setting("", part).text;
    } else if (value.type == Type::list || value.type == Type::object || value.type == Type::null) {
      it_.refuse(value,
                 fmt::format("this must be a number, text, true or false, not {}", value.text));
    }
    return value.type == Type::number || value.type == Type::string ? named_once(made) : made;
  }

  void add_settings(const JsonValue& object, const std::vector<std::string>& plain,
                    Settings& settings) const {
    for (const std::string& name : plain) {
      if (const JsonValue* member = object.member(name)) settings.push_back(setting(name, *member));
    }
    for (const auto& [name, prefix] : {std::pair{"set", ""}, {"input", "input."}}) {
      const JsonValue* group = object.member(name);
      for (const JsonValue& member : group != nullptr ? members_of(*group) : Settings{}) {
        settings.push_back(setting(prefix + member.key, member));
      }
    }
  }

  void read_machines(const JsonValue* file, const std::optional<std::string>& config,
                     const std::vector<std::string>& settings) {
    const auto load = [&](const JsonValue& name) {
      return load_config(it_.text_of(name), settings, it_.source, name.position);
    };
    const std::optional<Dimension> d = it_.dimension_of("config");
    if (!d) {
      it_.machines[""] = file != nullptr && !config ? load(*file) : load_config(config, settings);
      return;
    }
    if (file != nullptr) it_.refuse(*file, "'config' is both set and swept");
    if (config) throw base::Error("-c: the experiment sweeps config");
    for (const Settings& step : it_.axes[*d - 1].steps) {
      const Setting& name = *std::ranges::find(step, "config", &Setting::key);
      if (!it_.machines.contains(name.text)) it_.machines[name.text] = load(name);
    }
  }

  void read_settings(const JsonValue& root, const std::vector<std::string>& settings) {
    add_settings(root, {"engine"}, it_.settings);
    for (const std::string& given : settings) {
      std::erase_if(it_.settings, [&](const Setting& own) { return own.key == key_of(given); });
    }
  }
  static std::string key_of(const std::string& setting) {
    return std::string(base::trimmed(setting.substr(0, setting.find('='))));
  }

  void read_traffic(const JsonValue& root) {
    const JsonValue& traffic = *root.member("traffic");
    if (root.member("programs") != nullptr)
      it_.refuse(traffic, "an experiment has 'programs' or 'traffic', not both");
    it_.expect_members(traffic, {traffic_fields.begin(), traffic_fields.end()});
    it_.traffic = true;
    ProgramEntry& entry = it_.programs.emplace_back(ProgramEntry{"traffic", "", traffic.position});
    for (const JsonValue& member : traffic.parts)
      entry.settings.push_back(setting("traffic." + member.key, member));
  }

  void read_programs(const JsonValue& root) {
    const JsonValue* list = root.member("programs");
    if (list == nullptr || list->type != Type::list || list->parts.empty()) {
      it_.refuse(
          list != nullptr ? *list : root,
          R"(an experiment needs a list of programs, as in "programs": [{"path": "queens.pl"}])");
    }
    std::map<std::string, unsigned> uses;
    for (const JsonValue& entry : list->parts)
      ++uses[it_.programs.emplace_back(read_program(entry)).name];
    std::set<std::string> names;
    for (std::size_t i = 0; i < it_.programs.size(); ++i) {
      ProgramEntry& program = it_.programs[i];
      // One file with several questions or inputs is told apart by them.
      if (uses[program.name] > 1 && list->parts[i].member("name") == nullptr) {
        for (const Setting& each : program.settings)
          program.name += " " + (each.key == "query" ? "" : each.key + "=") + each.text;
      }
      if (!names.insert(program.name).second) {
        it_.refuse(list->parts[i],
                   fmt::format("two programs are called {}; give each a 'name' of its own",
                               base::quoted(program.name)));
      }
    }
  }

  [[nodiscard]] ProgramEntry read_program(const JsonValue& entry) const {
    if (entry.type == Type::string)
      return {entry.text, it_.path_of(it_.text_of(entry)), entry.position};
    it_.expect_members(entry,
                       {"path", "name", "query", "input", "stdin", "count", "set", "determinate"});
    const JsonValue* path = entry.member("path");
    if (path == nullptr) it_.refuse(entry, "a program needs a 'path'");
    ProgramEntry program{text_or(entry, "name", it_.text_of(*path)), it_.path_of(path->text),
                         path->position};
    add_settings(entry, {"query", "stdin", "count"}, program.settings);
    if (const JsonValue* determinate = entry.member("determinate"))
      program.determinate = it_.flag_of(*determinate);
    return program;
  }

  static bool is_range(const JsonValue& value) {
    const auto has = [&](const char* name) { return value.member(name) != nullptr; };
    return has("from") || has("to") || has("powers_of_two");
  }

  void read_axes(const JsonValue& group, const std::string& prefix) {
    if (group.type != Type::object)
      it_.refuse(group, "'sweep' must be an object of keys and their values");
    for (const JsonValue& member : group.parts) {
      if (member.type == Type::object && !is_range(member) && !member.parts.empty()) {
        read_axes(member, prefix + member.key + ".");
      } else {
        read_axis(member, prefix);
      }
    }
  }

  void read_axis(const JsonValue& member, const std::string& prefix) {
    Axis axis;
    for (const std::string_view piece : base::split(member.key, ',')) {
      const std::string key = prefix + std::string(base::trimmed(piece));
      if (it_.dimension_of(key) || std::ranges::count(axis.keys, key) > 0) {
        it_.refuse(member, fmt::format("{} is swept twice", base::quoted(key)));
      }
      axis.keys.push_back(key);
    }
    std::set<std::vector<std::string>> seen;
    for (const JsonValue& value : values_of(member)) {
      const bool apart = axis.keys.size() > 1 && value.type == Type::list;
      if (apart && value.parts.size() != axis.keys.size()) {
        it_.refuse(value, fmt::format("this needs a value for each of {} keys, but has {}",
                                      axis.keys.size(), value.parts.size()));
      }
      Settings& step = axis.steps.emplace_back();
      std::vector<std::string> texts;
      texts.reserve(axis.keys.size());
      for (std::size_t i = 0; i < axis.keys.size(); ++i) {
        texts.push_back(
            step.emplace_back(setting(axis.keys[i], apart ? value.parts[i] : value)).text);
      }
      if (!seen.insert(texts).second) it_.refuse(value, "this value is there twice");
    }
    if (axis.steps.size() > most_points / it_.points()) too_many(member);
    it_.axes.push_back(std::move(axis));
  }

  [[noreturn]] void too_many(const JsonValue& at) const {
    it_.refuse(
        at, fmt::format("with this the sweep has more than {} points", base::grouped(most_points)));
  }

  [[nodiscard]] std::vector<JsonValue> values_of(const JsonValue& member) const {
    if (member.type != Type::list && member.type != Type::object) return {member};
    std::vector<JsonValue> values = member.type == Type::list ? member.parts : range_of(member);
    if (values.empty())
      it_.refuse(member, fmt::format("{} has no values", base::quoted(member.key)));
    return values;
  }

  [[nodiscard]] std::vector<JsonValue> range_of(const JsonValue& range) const {
    it_.expect_members(range, {"from", "to", "step", "times", "powers_of_two"});
    const JsonValue* powers = range.member("powers_of_two");
    const JsonValue* step = range.member("step");
    const JsonValue* times = range.member("times");
    const bool paired = powers != nullptr && powers->type == Type::list &&
                        powers->parts.size() == 2 && range.parts.size() == 1;
    const JsonValue* from = paired ? powers->parts.data() : range.member("from");
    const JsonValue* to = paired ? &powers->parts[1] : range.member("to");
    if (from == nullptr || to == nullptr || (!paired && powers != nullptr) ||
        (step != nullptr && times != nullptr)) {
      it_.refuse(
          range,
          R"(a range is {"from": A, "to": B}, perhaps with "step" or "times"; or {"powers_of_two": [A, B]})");
    }
    const std::uint64_t factor = paired ? 2 : times != nullptr ? number_of(*times, 2) : 1;
    const std::uint64_t stride = factor > 1 ? 0 : step != nullptr ? number_of(*step, 1) : 1;
    const std::uint64_t first = number_of(*from, factor > 1 ? 1 : 0);
    const std::uint64_t last = number_of(*to, first);
    std::vector<JsonValue> values;
    for (std::uint64_t n = paired ? 1 : first;; n = n * factor + stride) {
      if (values.size() == most_points) too_many(range);
      if (n >= first) values.push_back({"", Type::number, std::to_string(n), range.position});
      if (n > last / factor || last - n * factor < stride) return values;
    }
  }

  /// A value that a sweep would silently replace is surely a mistake.
  void check_overlaps(const std::vector<std::string>& given) const {
    Settings fixed = it_.settings;
    for (const ProgramEntry& program : it_.programs)
      fixed.insert(fixed.end(), program.settings.begin(), program.settings.end());
    for (const Setting& each : fixed) {
      if (it_.dimension_of(each.key))
        it_.refuse(each, fmt::format("{} is both set and swept", base::quoted(each.key)));
    }
    for (const std::string& each : given) {
      if (it_.dimension_of(key_of(each)))
        throw base::Error(fmt::format("--set: the experiment sweeps {}", key_of(each)));
    }
  }

  /// By default the fewest processors, or else the first step of the first axis.
  void read_baseline(const JsonValue* named) {
    it_.baseline = named != nullptr ? it_.constraint(*named) : Constraint(it_.dimensions());
    if (named != nullptr) return;
    if (const std::optional<Dimension> d = it_.dimension_of("processors.count")) {
      const auto count = [&](std::size_t step) {
        return base::whole_number(it_.value("processors.count", step));
      };
      std::size_t fewest = 0;
      for (std::size_t step = 1; step < it_.steps(*d); ++step)
        fewest = count(step) < count(fewest) ? step : fewest;
      it_.baseline[*d] = fewest;
      return;
    }
    const Dimension first = it_.seeds() == 1 ? 2 : 1;
    if (first < it_.dimensions()) it_.baseline[first] = 0;
  }

  void read_timeout(const JsonValue& timeout) {
    constexpr double longest = 1e8;
    const std::optional<isa::Word> seconds =
        isa::parse_value(isa::Kind::real, timeout.number().value_or(""));
    if (!seconds || seconds->as_real() <= 0 || seconds->as_real() > longest) {
      it_.refuse(timeout, "'timeout' must be a number of seconds, above 0 and at most 1e8, not " +
                              timeout.shown());
    }
    it_.timeout = seconds->as_real();
  }

  void read_slurm(const JsonValue& slurm) {
    it_.expect_members(slurm, {"partition", "time", "account", "points_per_task"});
    for (const JsonValue& member : slurm.parts) {
      if (member.key == "points_per_task") {
        it_.slurm.points_per_task = number_of(member, 1);
      } else {
        it_.slurm.arguments.push_back(
            fmt::format("--{}={}", member.key, setting(member.key, member).text));
      }
    }
  }

  Experiment it_;
};

}  // namespace

Experiment read_experiment(const std::string& path, const std::optional<std::string>& config,
                           const std::vector<std::string>& settings) {
  return Reader(path).read(config, settings);
}

}  // namespace tyne::sim::sweep
