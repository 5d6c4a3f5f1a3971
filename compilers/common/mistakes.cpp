#include "compilers/common/mistakes.h"

#include <algorithm>
#include <set>

#include "base/text.h"

namespace tyne::compilers {
namespace {

constexpr std::size_t most_warnings = 20;

std::set<Part> reached_by(std::vector<std::pair<Part, Part>> references) {
  std::ranges::sort(references);
  std::set<Part> reached{result_part};
  for (std::vector<Part> work{result_part}; !work.empty();) {
    const Part user = work.back();
    work.pop_back();
    for (const auto& reference :
         std::ranges::equal_range(references, user, {}, &std::pair<Part, Part>::first)) {
      if (reached.insert(reference.second).second) work.push_back(reference.second);
    }
  }
  return reached;
}

}  // namespace

void Mistakes::add(Part part, base::Remark remark, const std::function<std::string()>& advice) {
  if (advice && mistakes_.size() < most_warnings) remark.text += advice();
  mistakes_.emplace_back(part, std::move(remark));
}

std::vector<base::Remark> Mistakes::settle() const {
  if (mistakes_.empty()) return {};
  const std::set<Part> reached = reached_by(references_);
  std::vector<base::Remark> warnings;
  for (const auto& [part, remark] : mistakes_) {
    if (reached.contains(part)) throw base::Error(base::Diagnostic{remark, {}});
    if (warnings.size() == most_warnings) continue;
    warnings.push_back(remark);
    warnings.back().text.insert(0, "in a definition that the result does not use, ");
  }
  if (const std::size_t rest = mistakes_.size() - warnings.size(); rest > 0)
    warnings.push_back({nullptr, {}, "and " + base::counted(rest, "more such mistake")});
  return warnings;
}

}  // namespace tyne::compilers
