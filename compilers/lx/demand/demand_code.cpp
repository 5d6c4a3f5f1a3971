#include "compilers/lx/demand/demand_code.h"

#include <algorithm>
#include <utility>

namespace tyne::compilers::lx {

using base::raw;
using isa::Kind;
using isa::Reference;

isa::Argument DemandCode::add(isa::Opcode opcode, std::vector<isa::Argument> inputs,
                              base::Position position) {
  std::vector<std::uint64_t> key{raw(opcode)};
  for (const isa::Argument& input : inputs) {
    const auto* reference = std::get_if<Reference>(&input);
    const isa::Word word = reference != nullptr ? isa::Word{reference->kind, reference->offset}
                                                : std::get<isa::Word>(input);
    key.insert(key.end(), {raw(word.kind()), word.bits()});
  }
  const auto size = static_cast<std::uint32_t>(code_.size());
  const std::uint32_t offset = shares_ ? known_.emplace(std::move(key), size).first->second : size;
  if (offset == size) {
    code_.push_back({opcode, 0, std::move(inputs), origin_, true, true});
    code_.back().origin.position = position;
  }
  return Reference{Kind::prop, procedure_, offset};
}

isa::DraftProcedure DemandCode::finish(std::string name, const isa::Argument& root) && {
  const auto* made = std::get_if<Reference>(&root);
  if (made == nullptr || made->kind != Kind::prop || made->offset + 1 != code_.size())
    add(isa::Opcode::dist, {root});
  std::ranges::reverse(code_);
  for (isa::Draft& draft : code_) {
    for (isa::Argument& argument : draft.arguments) {
      auto* reference = std::get_if<Reference>(&argument);
      if (reference == nullptr || reference->kind != Kind::prop) continue;
      reference->offset = static_cast<std::uint32_t>(code_.size() - 1) - reference->offset;
    }
  }
  return {std::move(name), std::move(code_)};
}

}  // namespace tyne::compilers::lx
