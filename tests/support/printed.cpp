#include "tests/support/printed.h"

#include <gtest/gtest.h>

#include <algorithm>

namespace tyne::tests {
namespace {

std::string printed(const Trial& trial) {
  Outcome outcome;
  try {
    outcome = run(trial);
  } catch (const base::Error& error) {
    outcome.message = error.what();
  }
  std::ranges::replace(outcome.output, '\n', ' ');
  return outcome.output + outcome.message.substr(0, outcome.message.find('\n'));
}

}  // namespace

std::string printed_everywhere(const Trial& trial) {
  std::string first = printed(trial);
  for (const Trial& other : on_many_machines(trial))
    EXPECT_EQ(printed(other), first) << describe(other);
  return first;
}

}  // namespace tyne::tests
