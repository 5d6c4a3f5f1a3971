#include "compilers/supercombinators/frame.h"

namespace tyne::compilers::super {

Frame Frame::of(const std::vector<Variable>& all, Variables first, const Variables& needed) {
  std::ranges::sort(first);
  Frame frame{{}, all};
  if (all.size() > most_arguments) {
    std::ranges::stable_sort(frame.direct, std::greater{}, [&](Variable each) {
      return std::pair(has(first, each), has(needed, each));
    });
    frame.packed.assign(frame.direct.begin() + most_arguments - 1, frame.direct.end());
    frame.direct.resize(most_arguments - 1);
  }
  frame.strict = std::move(first);
  add_all(frame.strict, needed);
  return frame;
}

isa::Opcode Frame::opcode() const {
  return static_cast<isa::Opcode>(raw(isa::Opcode::sc1) + arguments() - 1);
}

std::uint8_t Frame::marks() const {
  const std::size_t first_slot = packed.empty() ? 2 : 3;
  unsigned bits = 0;
  for (std::size_t i = 0; i < direct.size(); ++i) {
    if (has(strict, direct[i])) bits |= 1U << (first_slot + i);
  }
  return static_cast<std::uint8_t>(bits);
}

}  // namespace tyne::compilers::super
