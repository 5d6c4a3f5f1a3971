#include "api/cli/arguments.h"

#include <fmt/format.h>

#include <algorithm>
#include <boost/program_options.hpp>
#include <sstream>

#include "base/diagnostic.h"
#include "base/host/shipped.h"
#include "base/text.h"
#include "sim/config/presets.h"

namespace tyne::cli {
namespace {

namespace po = boost::program_options;

po::options_description describe(const std::vector<Option>& options) {
  constexpr unsigned columns = 96;
  po::options_description description("Options", columns);
  for (const Option& option : options) {
    if (option.value.empty()) {
      description.add_options()(option.name.c_str(), option.help.c_str());
    } else {
      description.add_options()(option.name.c_str(),
                                po::value<std::string>()->value_name(option.value),
                                option.help.c_str());
    }
  }
  return description;
}

std::vector<po::option> parse(const Command& command, const std::vector<Option>& options,
                              const std::vector<std::string>& words) {
  const po::options_description description = describe(options);
  // An abbreviation that works today would break when an option is added.
  const int style = po::command_line_style::default_style ^ po::command_line_style::allow_guessing;
  try {
    return po::command_line_parser(words).options(description).style(style).run().options;
  } catch (const po::unknown_option& error) {
    std::vector<std::string> names;
    names.reserve(options.size());
    for (const Option& option : options) names.push_back("--" + long_name(option));
    const std::string given = error.get_option_name().substr(0, error.get_option_name().find('='));
    const std::string advice = base::suggestion(given, names);
    throw base::Error(
        fmt::format("'tyne {}' has no option {}{}", command.name, base::quoted(given),
                    advice.empty() ? fmt::format("; see 'tyne {} --help'", command.name) : advice));
  } catch (const po::error& error) {
    throw base::Error(base::printable(error.what()));
  }
}

}  // namespace

std::vector<Option> options_of(const Command& command) {
  std::vector<std::string> presets;
  for (const sim::Preset& preset : sim::presets()) presets.emplace_back(preset.name);
  std::vector<Option> options{
      {"config,c", "CONFIG", "a JSON file, or the preset " + base::alternatives(presets), false,
       presets},
      {"set", "KEY=VALUE", "override a key; 'tyne config' lists them", true}};
  if (!command.configured) options.clear();
  options.insert(options.end(), command.options.begin(), command.options.end());
  options.push_back({"help,h", "", "show this help", false});
  return options;
}

std::string long_name(const Option& option) { return option.name.substr(0, option.name.find(',')); }

std::string short_name(const Option& option) {
  return option.name.substr(std::min(long_name(option).size() + 1, option.name.size()));
}

namespace {

void refuse_typeset_dash(const std::string& word) {
  const char32_t first = base::first_code_point(word).value;
  if (first != '-' && (base::plain_form(first) == '-' || first == U'—'))
    throw base::Error(fmt::format("in {}, {}", base::quoted(word), base::stray_character(first)));
}

}  // namespace

Arguments::Arguments(const Command& command, const std::vector<std::string>& words) {
  const std::vector<Option> options = options_of(command);
  for (const po::option& given : parse(command, options, words)) {
    const std::string value = given.value.empty() ? "" : given.value.front();
    if (given.string_key.empty()) refuse_typeset_dash(value);
    if (!given.string_key.empty()) {
      values_[given.string_key].push_back(value);
    } else if (command.operand.ends_with("...") ||
               (!command.operand.empty() && operands_.empty())) {
      if (!value.empty()) operands_.push_back(base::path_from("", value));
    } else {
      throw base::Error(fmt::format("unexpected argument {}; see 'tyne {} --help'",
                                    base::quoted(value), command.name));
    }
  }
  for (const Option& option : options) {
    if (!option.repeats && all(long_name(option)).size() > 1) {
      throw base::Error(fmt::format("--{} is given more than once", long_name(option)));
    }
  }
  if (!command.operand.empty() && operands_.empty() && !has("help")) {
    throw base::Error(fmt::format("'tyne {0}' needs {1}; see 'tyne {0} --help'", command.name,
                                  command.operand == "PROGRAM" ? "a program" : command.operand));
  }
}

const std::string& Arguments::program() const {
  static const std::string none;
  return operands_.empty() ? none : operands_.front();
}

std::vector<std::string> Arguments::all(const std::string& option) const {
  return has(option) ? values_.at(option) : std::vector<std::string>{};
}

std::optional<std::string> Arguments::one(const std::string& option) const {
  return has(option) ? std::optional(values_.at(option).front()) : std::nullopt;
}

std::size_t Arguments::choice(const std::string& option,
                              const std::vector<std::string>& choices) const {
  const std::string given = one(option).value_or(choices.front());
  const auto found = std::ranges::find(choices, base::keyword_form(given));
  if (found == choices.end()) {
    throw base::Error(fmt::format("--{} must be {}, not {}{}", option, base::alternatives(choices),
                                  base::quoted(given), base::suggestion(given, choices)));
  }
  return static_cast<std::size_t>(found - choices.begin());
}

std::optional<std::uint64_t> Arguments::positive(const std::string& option) const {
  const std::optional<std::string> text = one(option);
  if (!text) return std::nullopt;
  const std::optional<std::uint64_t> number = base::whole_number(*text);
  if (!number || *number < 1) {
    throw base::Error(
        fmt::format("--{} must be a whole number from 1, not {}", option, base::quoted(*text)));
  }
  return number;
}

sim::LoadedConfig Arguments::config() const {
  sim::LoadedConfig loaded = sim::load_config(one("config"), all("set"));
  loaded.config.query = one("query");
  return loaded;
}

std::string help(const Command& command) {
  std::ostringstream options;
  options << describe(options_of(command));
  return fmt::format("Usage: tyne {}{} [options]\n\n{}\n\n{}\nExamples:\n{}", command.name,
                     command.operand.empty() ? "" : " " + command.operand, command.purpose,
                     options.str(), command.examples);
}

}  // namespace tyne::cli
