// What each name refers to, and which names are logical variables (Båge and Lindstrom 4.4, 4.5).
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "compilers/sasl/syntax.h"

namespace tyne::compilers::sasl {

enum class BindingId : std::uint32_t {};

/// One parameter of a function in SASL+LV.
struct Stage {
  /// Whether the argument is unified with it, and not merely named.
  bool unifies = false;
  /// The logical variables that each application to this argument makes.
  std::vector<BindingId> variables;
};

struct Facts {
  /// The names on its left side.
  std::vector<BindingId> defines;
  /// The definitions of the same `where` that it mentions, by their places there.
  std::set<std::size_t> mentions;
  std::vector<Stage> stages;
  /// The logical variables that occur in its body alone.
  std::vector<BindingId> free;
};

struct Names {
  /// By BindingId.
  std::vector<std::string> texts;
  /// Of each name in the tree but the predefined ones.
  std::unordered_map<const Expression*, BindingId> bindings;
  std::map<const Definition*, Facts> facts;
  /// The logical variables that belong to no function.
  std::vector<BindingId> free;
  bool makes_variables = false;
  bool commits = false;
};

/// The opcode of `hd`, `tl` or, with logical variables, `commit`.
std::optional<isa::Opcode> predefined(const std::string& name, bool logical);

/// Throws base::Error.
Names resolve(const Syntax& syntax, bool logical);

}  // namespace tyne::compilers::sasl
