// Small helpers that C++20 lacks.
#pragma once

#include <source_location>
#include <type_traits>

namespace tyne::base {

/// The number inside an enumeration.
template <class Enum>
constexpr std::underlying_type_t<Enum> raw(Enum value) {
  return static_cast<std::underlying_type_t<Enum>>(value);
}

/// Joins lambdas into one visitor for std::visit.
template <class... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};
template <class... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

[[noreturn]] void broken_invariant(std::source_location where = std::source_location::current());

/// An assertion that release builds keep: a wrong cycle count is worse than none.
inline void invariant(bool holds, std::source_location where = std::source_location::current()) {
  if (!holds) [[unlikely]] {
    broken_invariant(where);
  }
}

}  // namespace tyne::base
