// How the variables of a body travel in the slots of its node. Those that do not fit go in a pack:
// a constructor with no name, whose last field may be a further pack.
#pragma once

#include "compilers/supercombinators/program.h"

namespace tyne::compilers::super {

inline constexpr std::size_t most_arguments = 5;
inline constexpr std::size_t most_fields = 4;

struct Frame {
  /// The pack, if there is one, is the first argument.
  std::vector<Variable> packed;
  std::vector<Variable> direct;
  /// Those of `direct` that are evaluated before the node fires.
  Variables strict{};

  /// `first` are strict and get slots; then come those that are `needed`.
  static Frame of(const std::vector<Variable>& all, Variables first, const Variables& needed);

  /// A node has at least one.
  [[nodiscard]] std::size_t arguments() const {
    return std::max<std::size_t>(direct.size() + (packed.empty() ? 0 : 1), 1);
  }
  [[nodiscard]] isa::Opcode opcode() const;
  /// See isa::Instruction::marked.
  [[nodiscard]] std::uint8_t marks() const;
};

}  // namespace tyne::compilers::super
