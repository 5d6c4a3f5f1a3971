// Running another program, with no shell in between.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tyne::base {

struct Finished {
  /// Its exit status, or 128 plus the signal that ended it.
  int status = 0;
  std::string output;
  std::string errors;
};

/// The first word is looked up in PATH. It runs in `folder`, if one is given. Nothing comes back
/// if it could not be started.
std::optional<Finished> run_command(const std::vector<std::string>& words,
                                    std::string_view input = {}, const std::string& folder = {});

}  // namespace tyne::base
