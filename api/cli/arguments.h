// The command line of one subcommand: its options, its help, and what the user gave.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/config/config.h"

namespace tyne::cli {

struct Option {
  /// "config,c" has a short form.
  std::string name;
  /// What stands for its value in the help; empty for a flag.
  std::string value;
  std::string help;
  bool repeats = false;
  /// What a shell offers for its value.
  std::vector<std::string> choices{};
};

class Arguments;

struct Command {
  std::string name;
  std::string purpose;
  /// What stands for its argument in the help; empty if it takes none. If it ends with "...", there
  /// may be several.
  std::string operand;
  /// Besides --config, --set and --help.
  std::vector<Option> options;
  std::string examples;
  /// Returns the exit status. Throws base::Error.
  int (*perform)(const Arguments&) = nullptr;
  /// Whether it has --config and --set.
  bool configured = true;
};

/// With those that commands share.
std::vector<Option> options_of(const Command& command);
std::string long_name(const Option& option);
/// Empty if it has none.
std::string short_name(const Option& option);

class Arguments {
 public:
  /// Throws base::Error.
  Arguments(const Command& command, const std::vector<std::string>& words);

  [[nodiscard]] bool has(const std::string& option) const { return values_.contains(option); }
  [[nodiscard]] std::vector<std::string> all(const std::string& option) const;
  [[nodiscard]] std::optional<std::string> one(const std::string& option) const;
  /// The option's index among `choices`; 0 if it was not given. Throws base::Error.
  [[nodiscard]] std::size_t choice(const std::string& option,
                                   const std::vector<std::string>& choices) const;

  /// A whole number from 1. Throws base::Error.
  [[nodiscard]] std::optional<std::uint64_t> positive(const std::string& option) const;

  [[nodiscard]] const std::vector<std::string>& operands() const { return operands_; }
  /// The first of them; empty if there is none.
  [[nodiscard]] const std::string& program() const;
  /// From --config, --set and --query.
  [[nodiscard]] sim::LoadedConfig config() const;

 private:
  std::map<std::string, std::vector<std::string>> values_;
  std::vector<std::string> operands_;
};

std::string help(const Command& command);

}  // namespace tyne::cli
