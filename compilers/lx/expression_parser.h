// The part of the parser that reads the right side of an equation.
#pragma once

#include "base/lexer.h"
#include "compilers/lx/syntax.h"

namespace tyne::compilers::lx {

/// Of clauses, and of parentheses and conditionals.
inline constexpr std::uint32_t max_nesting = 200;

bool is_keyword(std::string_view word);

/// Throws base::Error.
Expression parse_right_side(base::Lexer& in);

}  // namespace tyne::compilers::lx
