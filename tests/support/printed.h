// What a small program prints, in a form for comparing.
#pragma once

#include <string>

#include "tests/support/harness.h"

namespace tyne::tests {

/// The output with spaces for line ends, then the first line of any message, or of the refusal to
/// compile. All engines and many machines must agree on it.
std::string printed_everywhere(const Trial& trial);

}  // namespace tyne::tests
