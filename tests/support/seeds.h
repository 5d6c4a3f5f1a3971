// The seeds of a property test, in shards that can run side by side. TYNE_SEEDS sets how many
// there are in each.
#pragma once

#include <gtest/gtest.h>

#include <cstdint>
#include <cstdlib>
#include <string>

namespace tyne::tests {

class SeededTest : public testing::TestWithParam<std::uint64_t> {
 public:
  static auto shards() { return testing::Range<std::uint64_t>(0, shard_count); }

 protected:
  /// Stops at the first seed that fails. A check that is `cost` times as slow gets fewer seeds.
  template <class Check>
  static void for_each_seed(Check check, std::uint64_t cost = 1) {
    const char* wanted = std::getenv("TYNE_SEEDS");  // NOLINT(concurrency-mt-unsafe)
    const std::uint64_t seeds = wanted != nullptr ? std::stoull(wanted) : 100;
    for (std::uint64_t i = 0; i * cost < seeds && !HasFailure(); ++i)
      check(GetParam() + i * shard_count);
  }

 private:
  static constexpr std::uint64_t shard_count = 4;
};

}  // namespace tyne::tests
