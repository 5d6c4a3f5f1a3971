// What each name means, and the rules on definitions and arms that the grammar does not state.
#pragma once

#include <cstdint>
#include <unordered_map>
#include <variant>

#include "compilers/ccore/syntax.h"

namespace tyne::compilers::ccore {

/// A place in `Syntax::definitions`.
enum class DefinitionId : std::uint32_t {};

struct Names {
  std::unordered_map<Tree, std::variant<const Binder*, DefinitionId>> meanings;
  DefinitionId main{};
};

/// Adds to the program the supplied definitions that it uses. Throws base::Error.
Names check(Syntax& syntax);

}  // namespace tyne::compilers::ccore
