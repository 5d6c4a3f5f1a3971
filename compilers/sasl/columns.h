// The columns that part the definitions of a `where`, in a file that may have tabs.
#pragma once

#include <cstdint>

#include "base/lexer.h"

namespace tyne::compilers::sasl {

/// From 0, with a tab stop every `tab` columns.
std::uint32_t column_of(const base::Source& source, base::Position position, std::uint32_t tab);

/// 8, 4 or 2: the first under which most definitions line up.
std::uint32_t tab_width(const base::Lexer& in);

}  // namespace tyne::compilers::sasl
