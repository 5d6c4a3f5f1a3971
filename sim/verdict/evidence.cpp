#include "sim/verdict/evidence.h"

#include <fmt/format.h>

#include <algorithm>

namespace tyne::sim {

std::string percent(double fraction) { return fmt::format("{:.0f}%", 100 * fraction); }

Advice merged(Advice first, const Advice& second) {
  const auto key_of = [](const std::string& setting) {
    return setting.substr(0, setting.find('='));
  };
  for (const std::string& setting : second) {
    if (std::ranges::count(first, key_of(setting), key_of) == 0) first.push_back(setting);
  }
  return first;
}

void Evidence::raise(Advice& advice, const std::string& key, std::uint64_t value) const {
  value = std::min(value, base::find_key(key)->range.high);
  if (value > number(key)) advice.push_back(fmt::format("{}={}", key, value));
}

void Evidence::choose(Advice& advice, const std::string& key, const std::string& value) const {
  if (choice(key) != value) advice.push_back(key + "=" + value);
}

Advice Evidence::raised(const std::string& key, std::uint64_t value) const {
  Advice advice;
  raise(advice, key, value);
  return advice;
}

}  // namespace tyne::sim
