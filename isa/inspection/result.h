// The text of values that are built of write-once cells, such as what `result` leaves.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "isa/program.h"

namespace tyne::isa {

struct Stores;

/// The passive word that `result` writes.
inline constexpr Address result_address{main_process, Location{max_location}};

inline constexpr std::string_view too_long_text =
    "the value is too large to print: its text passes 100,000,000 characters";

/// What an unbound variable does to the text.
enum class Gaps : std::uint8_t { stop, show };

struct Shown {
  /// Such as `(tuple 1 _ nil)`. A tuple inside itself is `...`.
  std::string text;
  /// The empty cell at which it stopped.
  std::optional<Address> gap;
  bool too_long = false;
};

/// `peek` gives what a cell holds, or `unk`.
Shown show_value(Word value, const Atoms& atoms, Gaps gaps,
                 const std::function<Word(Address)>& peek);

// These are for a program that has a `result`, once all activity has ended.
Shown show_result(const Program& program, const Stores& stores);
Location result_site(const Program& program);

}  // namespace tyne::isa
