// Changes to a program that often leave it acceptable, so that the engines get to run it.
#pragma once

#include <string>
#include <string_view>

#include "base/random.h"

namespace tyne::tests {

/// Puts another word, number, argument or line in the place of one.
std::string mutated(std::string_view text, base::Random& random);

}  // namespace tyne::tests
