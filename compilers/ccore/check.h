// What each name means, and the rules on definitions and arms that the grammar does not state.
#pragma once

#include <cstdint>
#include <unordered_map>
#include <variant>

#include "base/diagnostic.h"
#include "compilers/ccore/syntax.h"
#include "compilers/common/constants.h"

namespace tyne::compilers::ccore {

/// A place in `Syntax::definitions`.
enum class DefinitionId : std::uint32_t {};

struct Names {
  using Meaning = std::variant<const Binder*, DefinitionId>;

  /// A name that is defined nowhere, and that `main` cannot reach, has none.
  std::unordered_map<Tree, Meaning> meanings;
  DefinitionId main{};
  std::vector<base::Remark> warnings;
};

/// Adds to the program the supplied definitions and the constants that it uses. Throws
/// base::Error.
Names check(Syntax& syntax, Constants constants);

}  // namespace tyne::compilers::ccore
