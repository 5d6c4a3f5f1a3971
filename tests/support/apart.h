// What is added through the library stays, and other tests list keys and parts.
#pragma once

#include <gtest/gtest-spi.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <functional>
#include <iostream>

namespace tyne::tests {

/// Runs the test in a process of its own.
inline void apart(const std::function<void()>& test) {
  const auto in_child = [&] {
    testing::TestPartResultArray failures;
    {
      const testing::ScopedFakeTestPartResultReporter reporter(&failures);
      test();
    }
    for (int i = 0; i < failures.size(); ++i) std::cerr << failures.GetTestPartResult(i) << '\n';
    std::_Exit(failures.size() > 0 ? 1 : 0);
  };
  EXPECT_EXIT(in_child(), testing::ExitedWithCode(0), "");
}

}  // namespace tyne::tests
