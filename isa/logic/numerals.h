// Prolog's syntax of numbers, for the scanner and for the opcodes that turn text into a number.
#pragma once

#include <optional>
#include <string_view>

#include "isa/word.h"

namespace tyne::isa::logic {

struct Numeral {
  std::size_t length = 0;
  /// The bits of an integer are its magnitude. Spare if no word can hold it.
  Word magnitude;
};

/// The longest with which `text` starts. Nothing if that is no digit, or a `0'` with no character.
std::optional<Numeral> first_numeral(std::string_view text);
/// Spare if no word can hold it.
Word with_sign(Word magnitude, bool negative);
/// Why a numeral is spare.
inline constexpr std::string_view unfit_numeral =
    "this number does not fit in 64 bits, as an integer or a real";

/// If the whole text is a numeral, perhaps after a sign: its value, or spare.
std::optional<Word> number_of_text(std::string_view text);

bool is_layout(char32_t c);
/// The length of the blanks and comments with which `text` starts, up to any that is not closed.
std::size_t layout_length(std::string_view text);

}  // namespace tyne::isa::logic
