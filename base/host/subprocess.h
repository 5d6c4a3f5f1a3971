// Running another program, with no shell in between.
#pragma once

#include <functional>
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

/// Either may be null.
struct Oversight {
  /// Whether a variable of the environment, by its name, is kept from the command.
  std::function<bool(std::string_view)> hides{};
  /// Sees what the command has written, each time there is more. Returning true kills it,
  /// and whatever it has started.
  std::function<bool(const Finished&)> has_heard_enough{};
};

/// The first word is looked up in PATH. It runs in `folder`, if one is given. Nothing comes back
/// if it could not be started.
std::optional<Finished> run_command(const std::vector<std::string>& words,
                                    std::string_view input = {}, const std::string& folder = {},
                                    const Oversight& oversight = {});

}  // namespace tyne::base
