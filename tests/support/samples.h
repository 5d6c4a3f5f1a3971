// Short programs in every language, which between them end in every way.
#pragma once

#include <string>
#include <vector>

#include "tests/support/harness.h"

namespace tyne::tests {

/// A file of examples/.
Trial example(const std::string& name, Settings settings = {});

/// `count` independent chains of `links` additions, in which each sends to the next.
std::string chains(int count, int links);

/// The keys in which a preset differs from the defaults.
Settings preset(const std::string& name);

/// One of them, on a random machine; some are cut short by a limit.
Trial random_sample(base::Random& random);

}  // namespace tyne::tests
