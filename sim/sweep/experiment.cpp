// Finding one's way among an experiment's points.
#include "sim/sweep/experiment.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/diagnostic.h"
#include "base/host/shipped.h"
#include "base/text.h"
#include "isa/word.h"

namespace tyne::sim::sweep {

Setting named_once(Setting setting) {
  const std::optional<std::uint64_t> whole = setting.whole_number();
  if (whole && (setting.type == JsonValue::Type::number || setting.key == "count")) {
    setting.type = JsonValue::Type::number;
    setting.text = std::to_string(*whole);
    return setting;
  }
  if (setting.key == "engine" || setting.key == "traffic.pattern")
    setting.text = base::keyword_form(setting.text);
  return usual_form(std::move(setting));
}

std::size_t Experiment::points() const {
  std::size_t count = 1;
  for (Dimension d = 0; d < dimensions(); ++d) count *= steps(d);
  return count;
}

Coordinates Experiment::coordinates(std::size_t point) const {
  Coordinates at(dimensions());
  for (Dimension d = dimensions(); d-- > 0; point /= steps(d)) at[d] = point % steps(d);
  return at;
}

std::size_t Experiment::point(const Coordinates& coordinates) const {
  std::size_t index = 0;
  for (Dimension d = 0; d < dimensions(); ++d) index = index * steps(d) + coordinates[d];
  return index;
}

const Config& Experiment::machine(const Coordinates& at) const {
  const std::optional<Dimension> d = dimension_of("config");
  return machines.at(d ? value("config", at[*d]) : "").config;
}

std::optional<Dimension> Experiment::dimension_of(const std::string& key) const {
  for (Dimension d = 1; d < dimensions(); ++d) {
    if (std::ranges::count(axes[d - 1].keys, key) > 0) return d;
  }
  return key == "program" ? std::optional<Dimension>(0) : std::nullopt;
}

std::optional<Dimension> Experiment::seeds() const {
  const std::optional<Dimension> d = dimension_of("seed");
  return d && axes[*d - 1].keys.size() == 1 ? d : std::nullopt;
}

bool Experiment::changes_question(Dimension d) const {
  return d == 0 || std::ranges::any_of(axes[d - 1].keys, [](const std::string& key) {
           return key == "query" || key == "count" || key == "stdin" || key.starts_with("input.");
         });
}

std::vector<Dimension> Experiment::unseeded() const {
  std::vector<Dimension> all;
  for (Dimension d = 0; d < dimensions(); ++d) {
    if (d != seeds()) all.push_back(d);
  }
  return all;
}

std::vector<std::size_t> Experiment::seeds_at(const Constraint& at) const {
  Coordinates place(at.size());
  std::ranges::transform(at, place.begin(), [](auto step) { return step.value_or(0); });
  const std::optional<Dimension> d = seeds();
  if (!d || at[*d]) return {point(place)};
  std::vector<std::size_t> all;
  for (; place[*d] < steps(*d); ++place[*d]) all.push_back(point(place));
  return all;
}

Constraint Experiment::baseline_of(Constraint at) const {
  for (const Dimension d : unseeded()) {
    if (baseline[d] && steps(d) > 1) at[d] = baseline[d];
  }
  return at;
}

std::vector<std::string> Experiment::keys_in(const Constraint& at) const {
  std::vector<std::string> all = keys();
  std::erase_if(all, [&](const std::string& key) { return !at[dimension_of(key).value_or(0)]; });
  return all;
}

std::vector<std::string> Experiment::values_in(const Constraint& at) const {
  std::vector<std::string> all = keys_in(at);
  for (std::string& key : all) key = value(key, at[dimension_of(key).value_or(0)].value_or(0));
  return all;
}

std::vector<std::string> Experiment::keys() const {
  std::vector<std::string> all{"program"};
  for (const Axis& axis : axes) all.insert(all.end(), axis.keys.begin(), axis.keys.end());
  return all;
}

const std::string& Experiment::value(const std::string& key, std::size_t step) const {
  const Dimension d = dimension_of(key).value_or(0);
  return d == 0 ? programs[step].name
                : std::ranges::find(axes[d - 1].steps[step], key, &Setting::key)->text;
}

std::string Experiment::label(Dimension d, std::size_t step) const {
  if (d == 0) return programs[step].name;
  std::string text;
  for (const Setting& setting : axes[d - 1].steps[step]) {
    text += fmt::format("{}{}={}", text.empty() ? "" : " ", setting.key, setting.text);
  }
  return text;
}

std::string Experiment::label(std::size_t point) const {
  const Coordinates at = coordinates(point);
  return base::printable(label(Constraint(at.begin(), at.end())));
}

std::string Experiment::label(const Constraint& at) const {
  std::vector<std::string> words;
  for (Dimension d = 0; d < dimensions(); ++d) {
    if (const std::optional<std::size_t> step = at[d]) words.push_back(label(d, *step));
  }
  return base::joined(words, " ");
}

std::string Experiment::path_of(const std::string& written) const {
  return base::path_from(source->name(), written);
}

void Experiment::refuse(const JsonValue& at, const std::string& text) const {
  throw base::Error(source, at.position, text);
}

Dimension Experiment::dimension_named(const JsonValue& at, const std::string& key) const {
  if (const std::optional<Dimension> d = dimension_of(key)) return *d;
  refuse(at, fmt::format("{} is not swept; give {}{}", base::quoted(key),
                         base::alternatives(keys()), base::suggestion(key, keys())));
}

Constraint Experiment::constraint(const JsonValue& object) const {
  if (object.type != JsonValue::Type::object) {
    refuse(object,
           fmt::format("'{}' must be an object of swept keys and their values", object.key));
  }
  std::vector<std::vector<const JsonValue*>> asked(dimensions());
  std::vector<JsonValue> members = flatten(object, source);
  for (JsonValue& member : members) {
    member = named_once(member);
    if (member.type != JsonValue::Type::object)
      asked[dimension_named(member, member.key)].push_back(&member);
  }
  Constraint chosen(dimensions());
  for (Dimension d = 0; d < dimensions(); ++d) {
    if (asked[d].empty()) continue;
    std::vector<std::string> known;
    for (std::size_t step = 0; step < steps(d) && !chosen[d]; ++step) {
      known.push_back(value(asked[d][0]->key, step));
      const auto fits = [&](const JsonValue* each) { return value(each->key, step) == each->text; };
      if (std::ranges::all_of(asked[d], fits)) chosen[d] = step;
    }
    if (chosen[d]) continue;
    const JsonValue& first = *asked[d][0];
    refuse(first, fmt::format("no point has {} {}{}{}", first.key, base::quoted(first.text),
                              asked[d].size() > 1 ? " with the values beside it" : "",
                              base::suggestion(first.text, known)));
  }
  return chosen;
}

void Experiment::expect_members(const JsonValue& object,
                                const std::vector<std::string>& names) const {
  if (object.type != JsonValue::Type::object) {
    refuse(object, fmt::format("this must be an object, with {}, not {}", base::alternatives(names),
                               object.shown()));
  }
  for (const JsonValue& member : object.parts) {
    if (std::ranges::count(names, member.key) > 0) continue;
    refuse(member, fmt::format("unknown key {}; the nearest is '{}'", base::quoted(member.key),
                               base::nearest(member.key, names)));
  }
}

const std::string& Experiment::text_of(const JsonValue& value) const {
  if (value.type != JsonValue::Type::string || value.text.find('\0') != std::string::npos) {
    refuse(value, fmt::format("{} must be text, not {}",
                              value.key.empty() ? "this" : "'" + value.key + "'", value.shown()));
  }
  return value.text;
}

bool Experiment::flag_of(const JsonValue& value) const {
  if (const std::optional<bool> flag = value.flag()) return *flag;
  refuse(value, fmt::format("'{}' must be true or false, not {}", value.key, value.shown()));
}

std::vector<Constraint> combinations(const Experiment& experiment, const Constraint& start,
                                     const std::vector<Dimension>& dimensions) {
  std::vector<Constraint> all{start};
  for (const Dimension d : dimensions) {
    std::vector<Constraint> longer;
    for (const Constraint& each : all) {
      for (std::size_t step = 0; step < experiment.steps(d); ++step)
        longer.emplace_back(each)[d] = step;
    }
    all = std::move(longer);
  }
  return all;
}

std::vector<Constraint> groups_of_seeds(const Experiment& experiment) {
  return combinations(experiment, Constraint(experiment.dimensions()), experiment.unseeded());
}

std::vector<double> numbers_of(const Experiment& experiment, const std::string& key) {
  std::vector<double> numbers;
  for (std::size_t step = 0;
       key != "program" && step < experiment.steps(experiment.dimension_of(key).value_or(0));
       ++step) {
    const std::optional<isa::Word> number =
        isa::parse_value(isa::Kind::real, experiment.value(key, step));
    if (!number) return {};
    numbers.push_back(number->as_real());
  }
  return numbers;
}

}  // namespace tyne::sim::sweep
