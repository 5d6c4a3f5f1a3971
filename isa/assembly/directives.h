// What the text of assembly and that of data-flow graphs have in common: directives and literals.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "base/lexer.h"
#include "isa/program.h"

namespace tyne::isa {

/// The names of the directives that are not for logic listings.
std::vector<std::string> common_directives();
/// With `.format` first.
std::string common_directives_text(const Directives& directives, std::uint64_t format);

// These throw base::Error.

/// The rest of one of those, given by its index; `format` is the newest that can be read.
void read_directive(base::Lexer& in, std::size_t which, std::uint64_t format,
                    Directives& directives);
/// One of `words`, as its index.
std::size_t one_of(base::Lexer& in, const std::vector<std::string>& words, std::string_view what);
std::uint64_t bounded_number(base::Lexer& in, std::string_view what, std::uint64_t low,
                             std::uint64_t high);
/// A number or a character.
Word read_literal(base::Lexer& in, std::string_view what);

}  // namespace tyne::isa
