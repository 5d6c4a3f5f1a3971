// The names that a program need not define.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "compilers/eta/syntax.h"

namespace tyne::compilers::eta {

struct Builtin {
  enum class Kind : std::uint8_t {
    special,  ///< the parser knows it by name
    constant,
    function,  ///< curried, and a value like any other
    folding,   ///< a function that also takes more operands
    form,      ///< takes exactly its operands, and is no value
    variadic,  ///< a form that takes them or more
    library,
  };

  std::string_view name;
  Language language;
  Kind kind;
  unsigned operands = 0;
  Shape shape = Shape::operation;
  isa::Opcode opcode{};
};

std::span<const Builtin> builtins();

/// A use of a constant, a function or a form, with operands enough.
Term expand(const Builtin& builtin, const Term& place, std::vector<Term> operands);

/// A list of pairs: the name of a `library` builtin, and its definition.
base::SourcePtr library_source();

}  // namespace tyne::compilers::eta
