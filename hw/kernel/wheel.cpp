#include "hw/kernel/wheel.h"

namespace tyne::hw {

void Wheel::add_later(Cycles at, std::uint32_t number) {
  later_.emplace(at, number);
  first_later_ = later_.begin()->first;
}

void Wheel::bring_forward() {
  for (; !later_.empty() && later_.begin()->first == first_later_; later_.erase(later_.begin()))
    add(first_later_, later_.begin()->second, first_later_);
  first_later_ = later_.empty() ? Cycles::never() : later_.begin()->first;
}

[[gnu::noinline]] void Wheel::remove(Cycles at, std::uint32_t number) {
  if (at >= first_later_ && later_.erase({at, number}) > 0) {
    first_later_ = later_.empty() ? Cycles::never() : later_.begin()->first;
    return;
  }
  numbers_[cell(number, at)] &= ~bit(number);
  if (numbers_[cell(number, at)] != 0) return;
  words_[cell(number / width, at)] &= ~bit(number / width);
  for (std::size_t word = at.count() % width; word < words_.size(); word += width) {
    if (words_[word] != 0) return;
  }
  columns_ &= ~bit(at.count());
}

}  // namespace tyne::hw
