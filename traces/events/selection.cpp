#include "traces/events/selection.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/diagnostic.h"
#include "base/text.h"

namespace tyne::traces {
namespace {

bool matches(std::string_view pattern, std::string_view name) {
  const std::vector<std::string_view> pieces = base::split(pattern, '*');
  if (pieces.size() == 1) return name == pattern;
  if (!name.starts_with(pieces.front())) return false;
  name.remove_prefix(pieces.front().size());
  for (std::size_t i = 1; i + 1 < pieces.size(); ++i) {
    const std::size_t at = name.find(pieces[i]);
    if (at == std::string_view::npos) return false;
    name.remove_prefix(at + pieces[i].size());
  }
  return name.ends_with(pieces.back());
}

std::string_view family_of(std::string_view name) {
  return name.substr(0, name.find_first_of("[."));
}

bool selects(std::string_view pattern, const Component& component) {
  const std::string_view name = component.name;
  return matches(pattern, name) || matches(pattern, name.substr(0, name.find('.'))) ||
         pattern == family_of(name) ||
         (component.part == Part::link && (pattern == "network" || pattern == "link")) ||
         (component.part == Part::tile && pattern == "network");
}

[[noreturn]] void refuse(std::string_view pattern, const Components& components) {
  std::vector<std::string> names;
  std::vector<std::string> families;
  for (const Component& component : components) {
    names.push_back(component.name);
    const std::string family(family_of(component.name));
    if (std::ranges::count(families, family) == 0) families.push_back(family);
  }
  names.insert(names.begin(), families.begin(), families.end());
  throw base::Error(fmt::format(
      "--trace-only: {} names no part of this machine; give {}, or one of them as in "
      "processor[0]{}",
      base::quoted(pattern), base::alternatives(families), base::suggestion(pattern, names)));
}

}  // namespace

Window parse_window(std::string_view text) {
  const std::vector<std::string_view> ends = base::split(text, ':');
  const auto cycle = [](std::string_view end, Cycles otherwise) -> std::optional<Cycles> {
    if (base::trimmed(end).empty()) return otherwise;
    const std::optional<std::uint64_t> number = base::whole_number(base::trimmed(end));
    return number ? std::optional(Cycles{*number}) : std::nullopt;
  };
  const std::optional<Cycles> from = cycle(ends.front(), Cycles{0});
  const std::optional<Cycles> until = cycle(ends.back(), Cycles::never());
  if (ends.size() != 2 || !from || !until || *from >= *until) {
    throw base::Error(fmt::format(
        "--trace-window needs FROM:UNTIL with FROM before UNTIL, as in 1000:2000, 1000: or :2000, "
        "but got {}",
        base::quoted(text)));
  }
  return {*from, *until};
}

std::vector<bool> choose(const Components& components, const std::vector<std::string>& lists) {
  std::vector<bool> chosen(components.size(), lists.empty());
  for (const std::string& list : lists) {
    for (const std::string_view piece : base::split(list, ',')) {
      const std::string_view pattern = base::trimmed(piece);
      bool found = false;
      for (std::size_t i = 0; i < components.size(); ++i) {
        if (selects(pattern, components[i])) chosen[i] = found = true;
      }
      if (!found) refuse(pattern, components);
    }
  }
  return chosen;
}

}  // namespace tyne::traces
