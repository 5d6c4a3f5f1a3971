// Quoted text with the backslash escapes of ISO Prolog, which the assembly uses too.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "base/source.h"

namespace tyne::base {

/// Reads from the quotation mark at `at` to the one that closes it, and moves `at` past that. Two
/// marks in a row stand for one. Throws Error.
std::string read_quoted(const SourcePtr& source, std::size_t& at);

/// Reads the escape whose backslash is at `at`. Some stand for nothing. Throws Error.
std::optional<char32_t> read_escape(const SourcePtr& source, std::size_t& at);

/// What `read_quoted` reads back as `text`.
std::string single_quoted(std::string_view text);

}  // namespace tyne::base
