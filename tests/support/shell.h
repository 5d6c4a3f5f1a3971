// Runs the tyne command as a user does.
#pragma once

#include <string>

#include "tests/support/harness.h"

namespace tyne::tests {

struct Exit {
  int status = 0;
  std::string out;
  std::string err;
};

/// Runs a line of shell in the scratch folder, where `tyne` is the command under test and
/// `examples` and `configs` are the project's.
Exit shell(const Scratch& scratch, const std::string& line);

}  // namespace tyne::tests
