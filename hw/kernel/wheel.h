// A set of numbers for each cycle to come: the calendar of the kernel, and of a module's ports.
#pragma once

#include <bit>
#include <cstdint>
#include <set>
#include <utility>
#include <vector>

#include "base/cycles.h"

namespace tyne::hw {

using base::Cycles;
using base::one_cycle;

/// Nearly all entries are for the next 64 cycles, and are bits of a table with a column for each.
/// Its owner takes every cycle that has entries, in order, and none is made for a cycle gone by.
class Wheel {
 public:
  /// Makes room for the numbers below `count`.
  void reserve(std::size_t count) {
    numbers_.resize((count + width - 1) / width * width);
    words_.resize((numbers_.size() / width + width - 1) / width * width);
  }

  void add(Cycles at, std::uint32_t number, Cycles now) {
    if ((at - now).count() >= width) [[unlikely]]
      return add_later(at, number);
    numbers_[cell(number, at)] |= bit(number);
    words_[cell(number / width, at)] |= bit(number / width);
    columns_ |= bit(at.count());
  }
  /// An entry that was added and has not been taken.
  void remove(Cycles at, std::uint32_t number);

  /// Calls `visit` with each number of this cycle, lowest first. It may add and remove entries of
  /// later cycles.
  template <class Visit>
  void take(Cycles now, Visit visit) {
    if (now == first_later_) [[unlikely]]
      bring_forward();
    columns_ &= ~bit(now.count());
    for (std::size_t group = 0; group < words_.size(); group += width) {
      for_each_bit(std::exchange(words_[group + now.count() % width], 0), group, [&](auto word) {
        for_each_bit(std::exchange(numbers_[word * width + now.count() % width], 0), word * width,
                     [&](auto number) { visit(static_cast<std::uint32_t>(number)); });
      });
    }
  }

  /// The first cycle from `now` on that has an entry, or never.
  [[nodiscard]] Cycles next(Cycles now) const {
    if (columns_ == 0) return first_later_;
    const int ahead = std::countr_zero(std::rotr(columns_, static_cast<int>(now.count() % width)));
    return std::min(first_later_, now + Cycles{static_cast<unsigned>(ahead)});
  }

 private:
  static constexpr std::uint32_t width = 64;

  static std::uint64_t bit(std::uint64_t n) { return std::uint64_t{1} << n % width; }
  static std::size_t cell(std::uint32_t n, Cycles at) {
    return std::size_t{n} / width * width + at.count() % width;
  }
  template <class Visit>
  static void for_each_bit(std::uint64_t bits, std::size_t first, Visit visit) {
    for (; bits != 0; bits &= bits - 1)
      visit(first + static_cast<unsigned>(std::countr_zero(bits)));
  }

  [[gnu::noinline]] void add_later(Cycles at, std::uint32_t number);
  [[gnu::noinline]] void bring_forward();

  std::vector<std::uint64_t> numbers_;  // a row of words for every 64 numbers
  std::vector<std::uint64_t> words_;    // likewise, a bit for each of those words that is not zero
  std::uint64_t columns_ = 0;           // a bit for each column that has entries
  Cycles first_later_ = Cycles::never();
  std::set<std::pair<Cycles, std::uint32_t>> later_;
};

}  // namespace tyne::hw
