#include "sim/io/histories.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "compilers/languages.h"
#include "sim/io/values.h"

namespace tyne::sim {
namespace {

std::size_t input_number(const std::vector<isa::Input>& inputs, const std::string& name) {
  const auto found = std::ranges::find(inputs, name, &isa::Input::name);
  if (found != inputs.end()) return static_cast<std::size_t>(found - inputs.begin());
  std::vector<std::string> names;
  names.reserve(inputs.size());
  for (const isa::Input& input : inputs) names.push_back(input.name);
  throw base::Error(fmt::format("--input: the program has no global {}; {}", base::quoted(name),
                                names.empty()
                                    ? "it takes no --input"
                                    : "did you mean '" + base::nearest(name, names) + "'?"));
}

/// The name, and what follows the sign.
std::pair<std::string, std::string> name_and_text(const std::string& argument) {
  const std::size_t equals = argument.find('=');
  if (equals == std::string::npos) {
    throw base::Error(fmt::format("--input needs NAME=V,V,... or NAME=@FILE, but got {}",
                                  base::quoted(argument)));
  }
  return {argument.substr(0, equals), argument.substr(equals + 1)};
}

/// A file, or brackets, give several values even if there is only one.
compilers::Constant read_constant(const std::string& name, const std::string& text,
                                  GivenInputs& given) {
  const bool in_file = text.starts_with('@');
  const base::SourcePtr source = in_file
                                     ? base::read_source(given.files.emplace_back(text.substr(1)))
                                     : base::make_source("--input " + name, text);
  base::check_size(*source, 4, "such an input");
  const isa::Input input{name, any_kind, {}, base::trimmed(source->text()).starts_with('[')};
  History values =
      in_file ? values_of_file(input, source, given.warnings) : values_of_text(input, source);
  if (input.list) {
    if (values_in(values) > 1)
      throw base::Error(source, {}, fmt::format("'{}' can be one list, but not several", name));
    values.pop_back();
    return {name, std::move(values), true};
  }
  if (values.empty())
    throw base::Error(fmt::format("--input {0} has no value; an empty list is {0}=[]", name));
  const bool several = in_file || values.size() > 1;
  return {name, std::move(values), several};
}

}  // namespace

GivenInputs read_inputs(std::string_view path, const std::vector<std::string>& arguments) {
  if (!compilers::takes_constants(path)) return {{}, arguments, {}, {}};
  GivenInputs given;
  for (const std::string& argument : arguments) {
    const auto [name, text] = name_and_text(argument);
    if (name.empty() || name.find(' ') != std::string::npos || base::printable(name) != name)
      throw base::Error(fmt::format("--input needs a name before '=', not {}", base::quoted(name)));
    if (std::ranges::count(given.constants, name, &compilers::Constant::name) > 0)
      throw base::Error(fmt::format("--input {} is given twice", name));
    given.constants.push_back(read_constant(name, text, given));
  }
  std::ranges::sort(given.constants, {}, &compilers::Constant::name);
  return given;
}

std::size_t values_in(const History& history) {
  const auto lists = std::ranges::count(history, isa::nil_word);
  return lists > 0 ? static_cast<std::size_t>(lists) : history.size();
}

Histories read_histories(const isa::Program& program, const std::vector<std::string>& arguments) {
  const std::vector<isa::Input>& inputs = program.directives().inputs;
  Histories histories{std::vector<History>(inputs.size()), {}, {}};
  std::vector<bool> given(inputs.size());
  for (const std::string& argument : arguments) {
    const auto [name, text] = name_and_text(argument);
    const std::size_t number = input_number(inputs, name);
    const isa::Input& input = inputs[number];
    if (given[number]) throw base::Error(fmt::format("--input {} is given twice", input.name));
    given[number] = true;
    if (text.starts_with('@')) {
      const std::string& path = histories.files.emplace_back(text.substr(1));
      const base::SourcePtr source = base::read_source(path);
      base::check_size(*source, input.list ? 16 : 64, "such a history");
      histories.values[number] = values_of_file(input, source, histories.warnings);
    } else {
      histories.values[number] =
          values_of_text(input, base::make_source("--input " + input.name, text));
    }
  }
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    if (given[i]) continue;
    throw base::Error(program.source(), inputs[i].position,
                      fmt::format("the global '{0}' has no history; give it with --input "
                                  "{0}=V,V,... or --input {0}=@FILE",
                                  inputs[i].name));
  }
  return histories;
}

}  // namespace tyne::sim
