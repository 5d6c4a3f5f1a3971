// The keys of the configuration. Validation, the schema and docs/configuration.md follow from them.
#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include "sim/config.h"

namespace tyne::sim {

struct NumberKey {
  std::variant<std::uint32_t*, std::uint64_t*, base::Cycles*> field;
  std::uint64_t initial = 0;
  std::uint64_t low = 0;
  std::uint64_t high = 0;
  std::string unit;

  [[nodiscard]] std::uint64_t get() const;
  void set(std::uint64_t value) const;
};

struct ChoiceKey {
  std::string* field = nullptr;
  std::string initial;
  std::vector<std::string> choices;
};

struct FlagKey {
  bool* field = nullptr;
  bool initial = false;
};

struct Key {
  std::string name;
  std::variant<NumberKey, ChoiceKey, FlagKey> value;
  std::string description;
};

/// The keys, bound to the fields of `config`.
std::vector<Key> keys_of(Config& config);

Config default_config();

}  // namespace tyne::sim
