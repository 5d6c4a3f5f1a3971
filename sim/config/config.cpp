// Reading a configuration.
#include "sim/config/config.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "base/diagnostic.h"
#include "base/host/output_file.h"
#include "base/host/shipped.h"
#include "base/text.h"
#include "hw/floorplan.h"
#include "isa/word.h"
#include "sim/config/presets.h"

namespace tyne::sim {
namespace {

namespace fs = std::filesystem;
using Type = JsonValue::Type;

constexpr std::size_t longest_chain = 64;

std::optional<double> real_in(const JsonValue& entry) {
  const std::optional<isa::Word> word =
      isa::parse_value(isa::Kind::real, entry.number().value_or(""));
  return word ? std::optional(word->as_real()) : std::nullopt;
}

// Each of these returns what is wrong, or nothing.

std::string not_a_key(const JsonValue& entry) {
  std::vector<std::string> names{"extends"};
  std::vector<std::string> members;
  std::vector<std::string> same_ending;
  const std::string ending = "." + entry.key.substr(entry.key.rfind('.') + 1);
  for (const auto& [name, key] : base::declared_keys()) {
    if (name.starts_with(entry.key + ".")) members.push_back(name);
    names.push_back(entry.type == Type::object ? name.substr(0, name.rfind('.')) : name);
    if (name.ends_with(ending)) same_ending.push_back(name);
  }
  if (!members.empty()) {
    if (entry.type == Type::object) return "";
    return fmt::format("'{}' is a group of keys; did you mean {}?", entry.key,
                       base::alternatives(members));
  }
  const bool misspelt = !base::suggestion(entry.key, names).empty() || same_ending.empty();
  if ((entry.key + ".").starts_with(base::own_prefix) &&
      base::suggestion(entry.key, names).empty()) {
    return fmt::format(
        "unknown key {}; a key that starts with 'own.' is known only to the program that adds it",
        base::quoted(entry.key));
  }
  return fmt::format("unknown key {}; the nearest is '{}'", base::quoted(entry.key),
                     base::nearest(entry.key, misspelt ? names : same_ending));
}

std::string assign(base::Settings& settings, const base::KeyInfo& key, const JsonValue& entry) {
  if (key.is_number()) {
    const std::optional<std::uint64_t> value = entry.whole_number();
    if (!value || *value < key.range.low || *value > key.range.high) {
      return fmt::format("{} must be a whole number from {} to {}, not {}", entry.key,
                         key.range.low, key.range.high, entry.shown());
    }
    settings.set(key, *value);
  } else if (key.is_real()) {
    const std::optional<double> value = real_in(entry);
    if (!value || *value < key.real_range.low || *value > key.real_range.high) {
      return fmt::format("{} must be a number from {} to {}, not {}", entry.key, key.real_range.low,
                         key.real_range.high, entry.shown());
    }
    settings.set(key, std::abs(*value));  // of -0
  } else if (key.is_flag()) {
    const std::optional<bool> on = entry.flag();
    if (!on)
      return fmt::format("{} must be true or false (or on or off), not {}", entry.key,
                         entry.shown());
    settings.set(key, *on);
  } else if (key.is_text()) {
    if ((entry.type != Type::string && entry.type != Type::number) ||
        !base::is_plain_line(entry.text))
      return fmt::format("{} must be one line of text, not {}", entry.key, entry.shown());
    settings.set(key, std::string(base::trimmed(entry.text)));
  } else {
    const std::vector<std::string> choices = key.choices();
    const std::optional<std::string> choice = entry.choice(choices);
    if (!choice) {
      return fmt::format("{} must be {}, not {}{}", entry.key, base::alternatives(choices),
                         entry.type == Type::string ? base::quoted(entry.text) : entry.text,
                         base::suggestion(entry.text, choices));
    }
    settings.set(key, *choice);
  }
  return "";
}

class Loader {
 public:
  /// `holder` is the file that names `name`, or null for the command line.
  void read(const std::string& name, const base::SourcePtr& holder, base::Position position) {
    const base::SourcePtr source = open(name, holder, position);
    const bool circular = std::ranges::any_of(chain_, [&](const std::string& earlier) {
      return earlier == source->name() || base::same_file(earlier, source->name());
    });
    if (circular || chain_.size() == longest_chain) {
      throw base::Error(holder, position,
                        circular
                            ? fmt::format("'extends' leads back to {}", base::quoted(name))
                            : fmt::format("more than {} files extend each other", longest_chain));
    }
    chain_.push_back(source->name());
    const std::vector<JsonValue> entries = flatten(read_json(source, "a configuration"), source);
    for (const JsonValue& entry : entries) {
      if (entry.key == "format") check_format(entry, source);
    }
    for (const JsonValue& entry : entries) {
      if (entry.key != "extends") continue;
      if (entry.type != Type::string) {
        throw base::Error(source, entry.position, "'extends' must name a file or a preset");
      }
      read(entry.text, source, entry.position);
    }
    for (const JsonValue& entry : entries) {
      if (entry.key != "extends" && entry.key != "format" && entry.key != "$schema") {
        apply_setting(loaded_.config, entry, source);
      }
    }
  }

  void set(std::string_view setting) {
    const std::size_t equals = setting.find('=');
    if (equals == std::string_view::npos) {
      throw base::Error(fmt::format("--set needs KEY=VALUE, as in processors.count=8, but got {}",
                                    base::quoted(setting)));
    }
    std::string_view value = base::trimmed(setting.substr(equals + 1));
    const bool number = isa::parse_value(isa::Kind::real, value).has_value();
    if (value.size() >= 2 && value.starts_with('"') && value.ends_with('"')) {
      value = value.substr(1, value.size() - 2);
    }
    apply_setting(loaded_.config,
                  {std::string(base::trimmed(setting.substr(0, equals))),
                   number ? Type::number : Type::string,
                   std::string(value),
                   {}},
                  nullptr);
  }

  [[nodiscard]] const LoadedConfig& loaded() const { return loaded_; }

 private:
  base::SourcePtr open(const std::string& name, const base::SourcePtr& holder,
                       base::Position position) {
    const bool from_preset = holder && holder == preset_;
    const fs::path path = base::path_from(holder ? holder->name() : "", name);
    std::error_code ignored;
    // A file of a preset's name may extend that preset.
    const bool itself = holder && base::same_file(holder->name(), path);
    const bool exists =
        !from_preset && fs::exists(path, ignored) && !fs::is_directory(path, ignored);
    std::vector<std::string> names;
    for (const Preset& preset : presets()) {
      names.emplace_back(preset.name);
      const std::string word = base::keyword_form(name);
      if ((!exists || itself) && (word == names.back() || word == names.back() + ".json")) {
        return preset_ = base::make_source(fmt::format("<preset {}>", preset.name), preset.json);
      }
    }
    if (!exists) {
      throw base::Error(holder, position,
                        fmt::format("there is no configuration file {}, and no such preset as {}",
                                    base::printable(path.string()), base::alternatives(names)) +
                            base::suggestion(name, names));
    }
    loaded_.files.push_back(path);
    return base::read_source(path);
  }

  static void check_format(const JsonValue& entry, const base::SourcePtr& source) {
    if (entry.whole_number() != config_format) {
      throw base::Error(source, entry.position,
                        fmt::format("this Tyne reads configurations of format {}, not {}",
                                    config_format, base::quoted(entry.text)));
    }
  }

  LoadedConfig loaded_;
  std::vector<std::string> chain_;
  base::SourcePtr preset_;  // the last one opened
};

}  // namespace

LoadedConfig load_config(const std::optional<std::string>& file,
                         const std::vector<std::string>& settings, const base::SourcePtr& holder,
                         base::Position position) {
  Loader loader;
  if (file) loader.read(*file, holder, position);
  for (const std::string& setting : settings) loader.set(base::plain_form(setting));
  check_config(loader.loaded().config);
  return loader.loaded();
}

void apply_setting(Config& config, const JsonValue& setting, const base::SourcePtr& source) {
  const base::KeyInfo* key = base::find_key(setting.key);
  const std::string complaint =
      key != nullptr ? assign(config.settings, *key, setting) : not_a_key(setting);
  if (!complaint.empty())
    throw base::Error(source, setting.position, (source ? "" : "--set: ") + complaint);
}

JsonValue usual_form(JsonValue setting) {
  const base::KeyInfo* key = base::find_key(setting.key);
  if (key == nullptr) return setting;
  if (key->choices) {
    setting.text = setting.choice(key->choices()).value_or(setting.text);
  } else if (key->is_flag()) {
    if (setting.flag().has_value()) setting.text = base::keyword_form(setting.text);
  } else if (const std::optional<double> real = key->is_real() ? real_in(setting) : std::nullopt) {
    setting.type = Type::number;
    setting.text = base::to_string(*real);
  } else if (const std::optional<std::uint64_t> number = setting.whole_number()) {
    setting.type = Type::number;
    setting.text = std::to_string(*number);
  }
  return setting;
}

void check_config(const Config& config) {
  const std::uint64_t processors = config.settings[hw::keys::processors];
  const std::uint64_t contexts = config.settings[hw::keys::contexts];
  if (processors * contexts > most_contexts) {
    throw base::Error(
        fmt::format("processors.count ({}) times processors.contexts ({}) must be at most {}",
                    processors, contexts, most_contexts));
  }
}

}  // namespace tyne::sim
