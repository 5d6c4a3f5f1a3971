// Which functions need closures, and which outer values each function needs.
#pragma once

#include <optional>
#include <set>
#include <vector>

#include "compilers/eta/syntax.h"

namespace tyne::compilers::eta {

struct Usage {
  /// Whether it is called by its name with all its arguments, which needs no closure.
  bool called = false;
  /// Whether it is used as a value.
  bool escapes = false;
  /// What it uses from outside, itself or through the functions that it calls or makes.
  std::set<BindingId> captures;
};

/// For each function.
std::vector<Usage> find_usage(const Syntax& syntax);

/// The function that this application calls by its name with arguments enough, if it does.
std::optional<FunctionId> known_callee(const Syntax& syntax, const Compound& application);

}  // namespace tyne::compilers::eta
