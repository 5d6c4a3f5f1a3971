// The configuration of a run, and how it is built up from defaults, files and --set.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "compilers/common/options.h"
#include "sim/config/json_tree.h"

namespace tyne::sim {

/// The newest `format` of a configuration file that this Tyne reads, and the one that it writes.
inline constexpr unsigned config_format = 1;

/// Of all processors. Each may need a stack, and Linux allows a process 65,530 mappings.
inline constexpr std::uint64_t most_contexts = 16384;

struct Config {
  base::Settings settings;
  /// From --query.
  std::optional<std::string> query{};

  /// The part of it that a compiler may depend on.
  [[nodiscard]] compilers::Options compile(std::vector<compilers::Constant> constants = {}) const {
    return {settings.under("compile."), query, std::move(constants)};
  }
};

struct LoadedConfig {
  Config config;
  /// The files that were read for it.
  std::vector<std::string> files;
};

/// The defaults; then `file`, a path or a preset's name, with all that it extends; then each
/// `KEY=VALUE` in `settings`. `holder` is the file that names `file`, if one does. Throws
/// base::Error.
LoadedConfig load_config(const std::optional<std::string>& file,
                         const std::vector<std::string>& settings,
                         const base::SourcePtr& holder = nullptr, base::Position position = {});

/// One key, from a place in `source`. Throws base::Error.
void apply_setting(Config& config, const JsonValue& setting, const base::SourcePtr& source);
/// With its value spelt as the key's page spells it, if it is a key and that is a value of it.
JsonValue usual_form(JsonValue setting);
/// Throws base::Error if keys that are each in range do not go together.
void check_config(const Config& config);

/// Every key with its value, itself a valid configuration.
std::string config_json(const Config& config);
/// Those keys alone, in that order.
std::string config_json(const base::Settings& settings,
                        const std::vector<const base::KeyInfo*>& keys);
/// A JSON Schema of configuration files.
std::string config_schema();

}  // namespace tyne::sim
