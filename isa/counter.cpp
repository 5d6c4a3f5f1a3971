#include "isa/counter.h"

#include <algorithm>
#include <utility>

#include "base/utility.h"

namespace tyne::isa {
namespace {

/// In a function, since counters are declared while the program starts.
std::vector<const Counter*>& declared_counters() {
  static std::vector<const Counter*> all;
  return all;
}

}  // namespace

Counter::Counter(std::string path, std::string its_unit, std::string meaning,
                 bool (*applies_to)(const RunKind&), std::uint64_t first_value)
    : name(std::move(path)),
      unit(std::move(its_unit)),
      description(std::move(meaning)),
      applies_(applies_to),
      initial_(first_value),
      index_(declared_counters().size()) {
  base::invariant(std::ranges::count(declared_counters(), name, &Counter::name) == 0);
  declared_counters().push_back(this);
}

std::vector<const Counter*> Counter::all() {
  std::vector<const Counter*> sorted = declared_counters();
  std::ranges::sort(sorted, {}, &Counter::name);
  return sorted;
}

Counts::Counts(const RunKind& run) {
  for (const Counter* counter : declared_counters()) {
    values_.push_back(counter->initial_);
    applies_.push_back(counter->applies_(run));
  }
}

void Counts::subtract(const Counts& earlier) {
  for (std::size_t i = 0; i < earlier.values_.size(); ++i)
    values_[i] -= std::min(values_[i], earlier.values_[i]);
}

}  // namespace tyne::isa
