#include "compilers/common/constants.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"

namespace tyne::compilers {

std::string Constant::key() const {
  std::string text = fmt::format("{} {} {}:", name.size(), name, several);
  for (const isa::Word word : values)
    text += fmt::format("{} {},", base::raw(word.kind()), word.bits());
  return text;
}

const Constant* Constants::find(std::string_view name) const {
  const auto found = std::ranges::find(given_, name, &Constant::name);
  return found != given_.end() ? &*found : nullptr;
}

const Constant* Constants::use(std::string_view name) {
  const Constant* constant = find(name);
  if (constant != nullptr) used_.insert(constant->name);
  return constant;
}

void Constants::note_defined(std::string_view name, const base::SourcePtr& source,
                             base::Position at) {
  if (find(name) == nullptr) return;
  obstacles_.try_emplace(
      std::string(name),
      base::Remark{source, at,
                   fmt::format("the program defines {} itself, and --input gives a value only to a "
                               "name that is left free",
                               base::quoted(name))});
}

void Constants::note_supplied(std::string_view name, const base::SourcePtr& source,
                              base::Position at) {
  if (find(name) == nullptr) return;
  obstacles_.try_emplace(
      std::string(name),
      base::Remark{source, at,
                   fmt::format("the language defines {} itself, so --input needs another name",
                               base::quoted(name))});
}

std::string Constants::advice(const std::string& name, std::vector<std::string> known) const {
  for (const Constant& constant : given_) known.push_back(constant.name);
  return with_input_advice(base::suggestion(name, known), name, "it a value");
}

void Constants::settle() const {
  for (const Constant& constant : given_) {
    if (used_.contains(constant.name)) continue;
    if (const auto obstacle = obstacles_.find(constant.name); obstacle != obstacles_.end())
      throw base::Error(base::Diagnostic{obstacle->second, {}});
    throw base::Error(
        fmt::format("--input: the program does not use {}", base::quoted(constant.name)));
  }
}

std::string with_input_advice(const std::string& suggestion, std::string_view name,
                              std::string_view what) {
  if (name.find_first_of("= ") != std::string_view::npos) return suggestion;
  return fmt::format("{} give {} with --input {}=VALUE",
                     suggestion.empty() ? "; define it, or" : suggestion + " If not,", what,
                     base::printable(name));
}

void check_list_length(const Constant& constant, const base::SourcePtr& source, base::Position at) {
  constexpr std::size_t longest = 4000;
  if (constant.values.size() <= longest) return;
  throw base::Error(
      source, at,
      fmt::format("--input gives {} {}, and a list in a program has at most {}",
                  base::quoted(constant.name), base::counted(constant.values.size(), "value"),
                  base::grouped(longest)));
}

}  // namespace tyne::compilers
