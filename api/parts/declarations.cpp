// Keys and counters of the installed interface, as the simulator's own.
#include <fmt/format.h>
#include <tyne/tyne.h>

#include <algorithm>
#include <deque>

#include "base/keys.h"
#include "base/text.h"
#include "isa/counter.h"

namespace tyne {
namespace {

/// Keys and counters share their names, since both become columns of a sweep.
void check_own_name(const std::string& name) {
  const std::string_view word =
      std::string_view(name).substr(std::min(name.size(), base::own_prefix.size()));
  if (!name.starts_with(base::own_prefix) || word.empty() || word[0] < 'a' ||
      word.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") != std::string_view::npos) {
    throw Error(fmt::format(
        "the name of a key or a counter is 'own.' and a lower-case word, as in 'own.radix', not {}",
        base::quoted(name)));
  }
  if (base::find_key(name) != nullptr ||
      std::ranges::count(isa::Counter::all(), name, &isa::Counter::name) > 0)
    throw Error(fmt::format("there is a key or a counter '{}' already", name));
}

}  // namespace

void add_key(const std::string& name, std::uint64_t initial, Range range, const std::string& unit,
             const std::string& description) {
  check_own_name(name);
  if (initial < range.low || initial > range.high) {
    throw Error(fmt::format("the default of '{}', {}, is not in its range, {} to {}", name, initial,
                            range.low, range.high));
  }
  base::declare_key({name,
                     initial,
                     base::printable(description),
                     {range.low, range.high},
                     base::printable(unit)});
}

void add_counter(const std::string& name, const std::string& unit, const std::string& description) {
  static std::deque<isa::Counter> added;
  check_own_name(name);
  added.emplace_back(name, base::printable(unit), base::printable(description), isa::always);
}

}  // namespace tyne
