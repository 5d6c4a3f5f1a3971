// A set of numbers for each cycle to come: the calendar of the kernel, and of a module's ports.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <set>
#include <utility>
#include <vector>

#include "base/cycles.h"

namespace tyne::hw {

using base::Cycles;
using base::one_cycle;

/// Nearly all entries are for the next 64 cycles, and are bits of a table with a row for each. Its
/// owner takes every cycle that has entries, in order, and none is made for a cycle gone by.
class Wheel {
 public:
  /// Makes room for the numbers below `count`.
  void reserve(std::size_t count);

  void add(Cycles at, std::uint32_t number, Cycles now) {
    if ((at - now).count() >= width) [[unlikely]]
      return add_later(at, number);
    row_of(at)[number / width] |= bit(number);
    spans_[at.count() % width] |= bit(number / width >> span_bits_);
    rows_ |= bit(at.count());
  }
  /// An entry that was added and has not been taken.
  void remove(Cycles at, std::uint32_t number) {
    if (at >= first_later_ && remove_later(at, number)) [[unlikely]]
      return;
    row_of(at)[number / width] &= ~bit(number);
    const std::uint32_t span = number / width >> span_bits_;
    const std::uint64_t* const first = row_of(at) + (span << span_bits_);
    if (std::any_of(first, first + (1U << span_bits_),
                    [](std::uint64_t word) { return word != 0; }))
      return;
    spans_[at.count() % width] &= ~bit(span);
    if (spans_[at.count() % width] == 0) rows_ &= ~bit(at.count());
  }

  /// Calls `visit` with each number of this cycle, lowest first. It may add and remove entries of
  /// later cycles.
  template <class Visit>
  void take(Cycles now, Visit visit) {
    if (now == first_later_) [[unlikely]]
      bring_forward();
    rows_ &= ~bit(now.count());
    std::uint64_t* const row = row_of(now);
    for_each_bit(std::exchange(spans_[now.count() % width], 0), [&](std::uint32_t span) {
      std::uint32_t word = span << span_bits_;
      do {
        for_each_bit(std::exchange(row[word], 0),
                     [&](std::uint32_t low) { visit(word * width + low); });
      } while (++word >> span_bits_ == span);
    });
  }

  /// The first cycle from `now` on that has an entry, or never.
  [[nodiscard]] Cycles next(Cycles now) const {
    if (rows_ == 0) return first_later_;
    const int ahead = std::countr_zero(std::rotr(rows_, static_cast<int>(now.count() % width)));
    return std::min(first_later_, now + Cycles{static_cast<unsigned>(ahead)});
  }

 private:
  static constexpr std::uint32_t width = 64;

  static std::uint64_t bit(std::uint64_t n) { return std::uint64_t{1} << n % width; }
  template <class Visit>
  static void for_each_bit(std::uint64_t bits, Visit visit) {
    for (; bits != 0; bits &= bits - 1) visit(static_cast<std::uint32_t>(std::countr_zero(bits)));
  }
  std::uint64_t* row_of(Cycles at) { return &table_[at.count() % width * words_]; }

  [[gnu::noinline]] void add_later(Cycles at, std::uint32_t number);
  [[gnu::noinline]] bool remove_later(Cycles at, std::uint32_t number);
  [[gnu::noinline]] void bring_forward();

  std::vector<std::uint64_t> table_;
  std::uint32_t words_ = 0;  // in a row
  unsigned span_bits_ = 0;   // a row has at most 64 spans, each of 2 to this power words
  std::uint64_t rows_ = 0;   // a bit for each that has entries
  Cycles first_later_ = Cycles::never();
  std::array<std::uint64_t, width> spans_{};  // of each row, a bit for each that has entries
  std::set<std::pair<Cycles, std::uint32_t>> later_;
};

}  // namespace tyne::hw
