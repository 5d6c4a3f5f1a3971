// The names of the constructors of Curry and F-lite. An atom says all that comparing and printing
// must know: `Just 1` is the second of its type, and `:+ 0 6` an operator of precedence 6.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace tyne::isa {

struct Tag {
  std::string_view name;
  /// Its place in its type, from 0.
  std::uint32_t rank = 0;
  /// If it is written between its two fields.
  std::optional<std::uint32_t> precedence{};

  /// Any text is the tag of some name. It refers to `text`.
  static Tag read(std::string_view text);
  [[nodiscard]] std::string text() const;
};

inline constexpr Tag empty_list_tag{"[]", 0};
inline constexpr Tag list_tag{":", 1, 5};

/// What follows a backslash for each character before the space.
inline constexpr std::array<std::string_view, 32> control_names{
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS",  "HT",  "LF",
    "VT",  "FF",  "CR",  "SO",  "SI",  "DLE", "DC1", "DC2", "DC3", "DC4", "NAK",
    "SYN", "ETB", "CAN", "EM",  "SUB", "ESC", "FS",  "GS",  "RS",  "US"};

}  // namespace tyne::isa
