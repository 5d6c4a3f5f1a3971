#include "base/keys.h"

#include <fmt/format.h>

#include "base/utility.h"

namespace tyne::base {
namespace {

/// In a function, since keys are declared while the program starts.
std::map<std::string, KeyInfo, std::less<>>& key_table() {
  static std::map<std::string, KeyInfo, std::less<>> all;
  return all;
}

const KeyInfo& key_named(std::string_view name) {
  const KeyInfo* key = find_key(name);
  if (key == nullptr) broken_invariant();
  return *key;
}

}  // namespace

const std::map<std::string, KeyInfo, std::less<>>& declared_keys() { return key_table(); }

const KeyInfo* find_key(std::string_view name) {
  const auto found = key_table().find(name);
  return found != key_table().end() ? &found->second : nullptr;
}

const KeyInfo& declare_key(KeyInfo key) {
  const std::string name = key.name;
  const auto [entry, is_new] = key_table().emplace(name, std::move(key));
  invariant(is_new);
  return entry->second;
}

std::string to_string(const KeyValue& value) {
  return std::visit(Overloaded{[](std::uint64_t number) { return std::to_string(number); },
                               [](const std::string& choice) { return choice; },
                               [](double real) { return fmt::format("{}", real); },
                               [](bool on) { return std::string(on ? "true" : "false"); }},
                    value);
}

const KeyValue& Settings::value(const KeyInfo& key) const {
  const auto found = changed_.find(key.name);
  return found != changed_.end() ? found->second : key.initial;
}

std::uint64_t Settings::number(std::string_view name) const {
  return std::get<std::uint64_t>(value(key_named(name)));
}

bool Settings::flag(std::string_view name) const { return std::get<bool>(value(key_named(name))); }

const std::string& Settings::choice(std::string_view name) const {
  return std::get<std::string>(value(key_named(name)));
}

void Settings::set(const KeyInfo& key, KeyValue value) {
  invariant(value.index() == key.initial.index());
  changed_.erase(key.name);
  if (value != key.initial) changed_.emplace(key.name, std::move(value));
}

Settings Settings::under(std::string_view prefix) const {
  Settings part = *this;
  std::erase_if(part.changed_, [&](const auto& entry) { return !entry.first.starts_with(prefix); });
  return part;
}

}  // namespace tyne::base
