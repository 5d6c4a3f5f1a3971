// What each name refers to, and which names are logical variables (Båge and Lindstrom 4.4, 4.5).
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "compilers/common/constants.h"
#include "compilers/common/mistakes.h"
#include "compilers/sasl/syntax.h"

namespace tyne::compilers::sasl {

enum class BindingId : std::uint32_t {};

/// How a function takes one of its arguments.
enum class Passing : std::uint8_t {
  named,    ///< by a name, or in SASL by a pattern, which is matched only when a part is needed
  matched,  ///< by a pattern of names and literals, whose new names leave their parts unevaluated
  unified,  ///< by unification with the whole parameter
};

/// One parameter of a function.
struct Stage {
  Passing passing = Passing::named;
  /// The names that it introduces. If it is unified, each application makes a variable for each.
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
  std::vector<base::Position> positions;
  /// Of each name in the tree but the predefined ones and the constants.
  std::unordered_map<const Expression*, BindingId> bindings;
  /// The names in the tree that --input defines.
  std::unordered_map<const Expression*, const Constant*> constants;
  /// The names in parameters that introduce their bindings.
  std::unordered_set<const Expression*> introductions;
  std::map<const Definition*, Facts> facts;
  /// The logical variables that belong to no function.
  std::vector<BindingId> free;
  bool makes_variables = false;
  bool commits = false;
  /// Still to be settled.
  Mistakes mistakes;
  /// The definition that gives each name.
  std::map<BindingId, Part> parts;
};

/// The opcode of `hd`, `tl` or, with logical variables, `commit`.
std::optional<isa::Opcode> predefined(const std::string& name, bool logical);

/// Throws base::Error.
Names resolve(const Syntax& syntax, bool logical, Constants& constants);

}  // namespace tyne::compilers::sasl
