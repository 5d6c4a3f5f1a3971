// Simulated time, as a type that mixes with no other number.
#pragma once

#include <compare>
#include <cstdint>
#include <limits>

namespace tyne::base {

/// A span of cycles, or the number of a cycle counted from 0.
class Cycles {
 public:
  constexpr Cycles() = default;
  constexpr explicit Cycles(std::uint64_t count) : count_(count) {}

  static constexpr Cycles never() { return Cycles{std::numeric_limits<std::uint64_t>::max()}; }

  [[nodiscard]] constexpr std::uint64_t count() const { return count_; }

  constexpr auto operator<=>(const Cycles&) const = default;
  constexpr Cycles operator+(Cycles other) const { return Cycles{count_ + other.count_}; }
  constexpr Cycles operator-(Cycles other) const { return Cycles{count_ - other.count_}; }
  constexpr Cycles operator*(std::uint64_t times) const { return Cycles{count_ * times}; }
  constexpr Cycles& operator+=(Cycles other) { return *this = *this + other; }
  constexpr Cycles& operator-=(Cycles other) { return *this = *this - other; }

 private:
  std::uint64_t count_ = 0;
};

inline constexpr Cycles one_cycle{1};

}  // namespace tyne::base
