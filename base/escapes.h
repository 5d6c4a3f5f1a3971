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

struct Escape {
  /// Some stand for nothing.
  std::optional<char32_t> value;
  std::size_t length = 0;
};
/// Of the backslash with which `text` starts; nothing if that begins no escape.
std::optional<Escape> first_escape(std::string_view text);

/// What `read_quoted` reads back as `text`.
std::string single_quoted(std::string_view text);

}  // namespace tyne::base
