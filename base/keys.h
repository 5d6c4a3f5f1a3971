// The keys of the configuration. Each is declared once, as a constant beside the code that reads
// it:
//
//     const base::NumberKey<> ports{"ready_queue.ports", 4, {1, 4096}, "instructions", "How
//     many..."};
//     ...
//     ports_ = settings[ports];
//
// Validation, the schema, the reference page and sweeps follow from the declarations.
#pragma once

#include <compare>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "base/cycles.h"

namespace tyne::base {

/// A whole number, a choice or other text, a flag or a real.
using KeyValue = std::variant<std::uint64_t, std::string, bool, double>;

struct Range {
  std::uint64_t low = 0;
  std::uint64_t high = 0;
};

struct RealRange {
  double low = 0;
  double high = 0;
};

// Upper ends of ranges.
inline constexpr std::uint64_t most_parts = 4096;
inline constexpr std::uint64_t most_depth = 1'000'000;
inline constexpr std::uint64_t most_latency = 100'000;

/// The keys and counters that are added from outside Tyne start so, and none of its own ever does.
inline constexpr std::string_view own_prefix = "own.";

struct KeyInfo {
  std::string name;
  KeyValue initial;
  std::string description;
  // Of a number.
  Range range{};
  std::string unit{};
  /// Of a choice. It is a function, since parts register their names in no particular order.
  std::function<std::vector<std::string>()> choices{};
  RealRange real_range{};

  [[nodiscard]] bool is_number() const { return std::holds_alternative<std::uint64_t>(initial); }
  [[nodiscard]] bool is_real() const { return std::holds_alternative<double>(initial); }
  [[nodiscard]] bool is_flag() const { return std::holds_alternative<bool>(initial); }
  [[nodiscard]] bool is_text() const {
    return std::holds_alternative<std::string>(initial) && !choices;
  }
};

/// By name.
const std::map<std::string, KeyInfo, std::less<>>& declared_keys();
/// Null if there is none.
const KeyInfo* find_key(std::string_view name);
/// Its name must be new. The reference lasts as long as the program.
const KeyInfo& declare_key(KeyInfo key);

/// As --set takes it.
std::string to_string(const KeyValue& value);

template <class Value>
class Key {
 public:
  [[nodiscard]] const KeyInfo& info() const { return *info_; }

 protected:
  explicit Key(KeyInfo key) : info_(&declare_key(std::move(key))) {}

 private:
  const KeyInfo* info_;
};

template <class Number = std::uint32_t>
struct NumberKey : Key<Number> {
  NumberKey(const std::string& name, std::uint64_t initial, Range range, const char* unit,
            const char* description)
      : Key<Number>({name, initial, description, range, unit}) {}
};

struct LatencyKey : NumberKey<Cycles> {
  LatencyKey(const std::string& name, std::uint64_t initial, const char* description,
             std::uint64_t least = 1)
      : NumberKey(name, initial, {least, most_latency}, "cycles", description) {}
};

struct DepthKey : NumberKey<> {
  DepthKey(const std::string& name, std::uint64_t initial, const char* unit,
           const char* description)
      : NumberKey(name, initial, {1, most_depth}, unit, description) {}
};

struct RealKey : Key<double> {
  RealKey(const std::string& name, double initial, RealRange range, const char* unit,
          const char* description)
      : Key({name, initial, description, {}, unit, {}, range}) {}
};

struct ChoiceKey : Key<std::string> {
  /// Among the names of a Registry.
  ChoiceKey(const std::string& name, const char* initial, std::vector<std::string> (*choices)(),
            const char* description)
      : Key({name, std::string(initial), description, {}, {}, choices}) {}
  /// The first is the default.
  ChoiceKey(const std::string& name, const std::vector<std::string>& choices,
            const char* description)
      : Key({name, choices.front(), description, {}, {}, [choices] { return choices; }}) {}
};

/// Any one line; by default empty.
struct TextKey : Key<std::string> {
  TextKey(const std::string& name, const char* description)
      : Key({name, std::string(), description}) {}
};

struct FlagKey : Key<bool> {
  FlagKey(const std::string& name, bool initial, const char* description)
      : Key({name, initial, description}) {}
};

/// A value for every key. Reading one takes a search, so a part reads its own when it is made.
class Settings {
 public:
  template <class Value>
  Value operator[](const Key<Value>& key) const {
    if constexpr (std::is_same_v<Value, std::string> || std::is_same_v<Value, bool> ||
                  std::is_same_v<Value, double>) {
      return std::get<Value>(value(key.info()));
    } else {
      return static_cast<Value>(std::get<std::uint64_t>(value(key.info())));
    }
  }
  [[nodiscard]] const KeyValue& value(const KeyInfo& key) const;

  // For code that speaks of keys by name, as a user does. The key must be of that kind.
  [[nodiscard]] std::uint64_t number(std::string_view name) const;
  [[nodiscard]] bool flag(std::string_view name) const;
  [[nodiscard]] const std::string& choice(std::string_view name) const;

  /// The value must be one that the key allows.
  void set(const KeyInfo& key, KeyValue value);
  /// Those that differ from their defaults, by name.
  [[nodiscard]] const std::map<std::string, KeyValue>& changed() const { return changed_; }
  /// With the defaults for all keys whose names do not start so.
  [[nodiscard]] Settings under(std::string_view prefix) const;

  auto operator<=>(const Settings&) const = default;

 private:
  std::map<std::string, KeyValue> changed_;
};

}  // namespace tyne::base
