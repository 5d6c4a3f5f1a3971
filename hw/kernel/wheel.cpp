#include "hw/kernel/wheel.h"

namespace tyne::hw {

void Wheel::reserve(std::size_t count) {
  if (count <= std::size_t{words_} * width) return;
  Wheel larger;
  larger.words_ = std::bit_ceil(static_cast<std::uint32_t>((count + width - 1) / width));
  larger.span_bits_ = static_cast<unsigned>(std::bit_width((larger.words_ - 1) / width));
  larger.table_.resize(std::size_t{larger.words_} * width);
  larger.later_ = std::exchange(later_, {});
  larger.first_later_ = std::exchange(first_later_, Cycles::never());
  for_each_bit(rows_, [&](std::uint32_t row) {
    take(Cycles{row}, [&](std::uint32_t number) { larger.add(Cycles{row}, number, Cycles{row}); });
  });
  *this = std::move(larger);
}

void Wheel::add_later(Cycles at, std::uint32_t number) {
  later_.emplace(at, number);
  first_later_ = later_.begin()->first;
}

void Wheel::bring_forward() {
  for (; !later_.empty() && later_.begin()->first == first_later_; later_.erase(later_.begin()))
    add(first_later_, later_.begin()->second, first_later_);
  first_later_ = later_.empty() ? Cycles::never() : later_.begin()->first;
}

bool Wheel::remove_later(Cycles at, std::uint32_t number) {
  if (later_.erase({at, number}) == 0) return false;
  first_later_ = later_.empty() ? Cycles::never() : later_.begin()->first;
  return true;
}

}  // namespace tyne::hw
