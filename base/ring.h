// A double-ended queue in one block, which costs nothing until it is used.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>

namespace tyne::base {

/// std::deque allocates when empty, and a large machine has a hundred thousand empty queues.
template <class T>
class Ring {
 public:
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] std::size_t size() const { return size_; }

  /// Index 0 is the oldest item.
  T& operator[](std::size_t index) { return items_[(head_ + index) & (capacity_ - 1)]; }
  const T& operator[](std::size_t index) const { return items_[(head_ + index) & (capacity_ - 1)]; }
  T& front() { return items_[head_]; }
  [[nodiscard]] const T& front() const { return items_[head_]; }
  [[nodiscard]] const T& back() const { return (*this)[size_ - 1]; }

  /// The place after the last item, to build an item in; `keep_draft` appends it.
  T& draft() {
    if (size_ == capacity_) grow();
    return (*this)[size_];
  }
  void keep_draft() { ++size_; }

  void push_back(const T& item) {
    draft() = item;
    keep_draft();
  }
  void pop_back() { --size_; }
  void pop_front() {
    // A queue that is mostly empty keeps to one place, which stays in the host's cache.
    head_ = --size_ == 0 ? 0 : (head_ + 1) & (capacity_ - 1);
  }
  T take_front() {
    T item = front();
    pop_front();
    return item;
  }
  void clear() { size_ = 0; }

 private:
  using Block = T[];  // NOLINT(modernize-avoid-c-arrays): a vector would add two words to each ring

  [[gnu::noinline]] void grow() {
    const std::uint32_t capacity = capacity_ == 0 ? 2 : 2 * capacity_;
    auto larger = std::make_unique<Block>(capacity);
    for (std::size_t i = 0; i < size_; ++i) larger[i] = std::move((*this)[i]);
    items_ = std::move(larger);
    capacity_ = capacity;
    head_ = 0;
  }

  std::unique_ptr<Block> items_;
  std::uint32_t capacity_ = 0;  // zero or a power of two
  std::uint32_t head_ = 0;
  std::uint32_t size_ = 0;
};

}  // namespace tyne::base
