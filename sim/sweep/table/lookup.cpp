#include "sim/sweep/table/lookup.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <span>

#include "base/host/output_file.h"
#include "base/text.h"
#include "base/utility.h"

namespace tyne::sim::sweep {
namespace {

using Steps = std::span<const std::string_view>;

/// How many of the steps lead to a list's entry; 0 if they do not. A name may have dots of its own.
std::size_t steps_to(const nlohmann::json& entry, std::size_t index, Steps steps) {
  const std::string name = text_in(value_at(entry, "name"));
  if (base::whole_number(steps[0]) == index) return 1;
  if (name.empty()) return matches(steps[0], std::to_string(index)) ? 1 : 0;
  const std::vector<std::string_view> parts = base::split(name, '.');
  return std::ranges::equal(steps.first(std::min(parts.size(), steps.size())), parts, matches)
             ? parts.size()
             : 0;
}

void gather(const nlohmann::json& from, Steps steps, Tally& tally) {
  if (steps.empty()) {
    if (from.is_number()) tally.add(Tally::of(from.get<double>()));
  } else if (from.is_object()) {
    for (const auto& [key, member] : from.items()) {
      if (matches(steps[0], key)) gather(member, steps.subspan(1), tally);
    }
  } else if (from.is_array()) {
    for (std::size_t i = 0; i < from.size(); ++i) {
      if (const std::size_t taken = steps_to(from[i], i, steps); taken > 0)
        gather(from[i], steps.subspan(taken), tally);
    }
  }
}

}  // namespace

std::optional<double> number_in(const Value& value) {
  if (const auto* count = std::get_if<std::uint64_t>(&value)) return static_cast<double>(*count);
  const auto* real = std::get_if<double>(&value);
  return real != nullptr ? std::optional(*real) : std::nullopt;
}

std::string text_in(const Value& value) {
  return std::visit(base::Overloaded{[](std::monostate) { return std::string(); },
                                     [](std::uint64_t count) { return std::to_string(count); },
                                     [](double real) { return fmt::format("{:.10g}", real); },
                                     [](const std::string& text) { return text; }},
                    value);
}

const nlohmann::json* json_at(const nlohmann::json& from, std::string_view path) {
  if (path.empty()) return &from;
  const auto after = [path](std::size_t size) {
    return path.substr(std::min(size + 1, path.size()));
  };
  const std::string step(path.substr(0, path.find('.')));
  if (from.is_object())
    return from.contains(step) ? json_at(from[step], after(step.size())) : nullptr;
  if (!from.is_array()) return nullptr;
  if (const auto index = base::whole_number(step))
    return *index < from.size() ? json_at(from[*index], after(step.size())) : nullptr;
  for (const nlohmann::json& entry : from) {
    const nlohmann::json* name = entry.is_object() ? json_at(entry, "name") : nullptr;
    const std::string text = name != nullptr && name->is_string() ? name->get<std::string>() : "";
    const nlohmann::json* found =
        path.starts_with(text + ".") ? json_at(entry, after(text.size())) : nullptr;
    if (found != nullptr) return found;
  }
  return nullptr;
}

Value value_at(const nlohmann::json& from, std::string_view path) {
  const nlohmann::json* found = json_at(from, path);
  if (found == nullptr) return {};
  if (found->is_number_unsigned()) return found->get<std::uint64_t>();
  if (found->is_number()) return found->get<double>();
  return found->is_string() ? Value(found->get<std::string>()) : Value();
}

Tally tally_at(const nlohmann::json& from, std::string_view pattern) {
  Tally tally;
  gather(from, base::split(pattern, '.'), tally);
  return tally;
}

bool matches(std::string_view pattern, std::string_view step) {
  if (pattern.find('*') == std::string_view::npos) return pattern == step;
  const std::vector<std::string_view> pieces = base::split(pattern, '*');
  if (!step.starts_with(pieces.front())) return false;
  for (std::size_t i = 0; i + 1 < pieces.size(); ++i) {
    const std::size_t at = step.find(pieces[i]);
    if (at == std::string_view::npos) return false;
    step.remove_prefix(at + pieces[i].size());
  }
  return step.ends_with(pieces.back());
}

nlohmann::json stored_json(const std::string& path) {
  // Copying a value takes stack in proportion to its depth.
  constexpr std::ptrdiff_t deepest = 32;
  const std::string text = base::contents_of(path);
  std::ptrdiff_t depth = 0;
  bool quoted = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (c == '\\') ++at;
    if (c == '"') quoted = !quoted;
    if (quoted) continue;
    if (c == ']' || c == '}') --depth;
    if ((c == '[' || c == '{') && ++depth > deepest) return {};
  }
  return nlohmann::json::parse(text, nullptr, false);
}

}  // namespace tyne::sim::sweep
