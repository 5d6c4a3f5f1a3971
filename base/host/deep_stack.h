// Room for the recursion of the front ends, whatever stack the caller has.
#pragma once

#include <functional>
#include <optional>
#include <utility>

namespace tyne::base {

/// Runs `work` on a stack that the limits on nesting cannot fill, even under a sanitizer, and
/// passes on what it throws.
void run_on_deep_stack(const std::function<void()>& work);

template <class Work>
auto on_deep_stack(Work work) {
  std::optional<decltype(work())> result;
  run_on_deep_stack([&] { result.emplace(work()); });
  return std::move(result).value();  // NOLINT(bugprone-unchecked-optional-access): or it threw
}

}  // namespace tyne::base
