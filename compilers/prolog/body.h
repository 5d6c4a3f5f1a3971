// From a clause to a straight line of instructions over terms. A disjunction, an if-then-else or a
// goal under findall becomes a relation of its own, so a record never branches inside.
#pragma once

#include <optional>
#include <vector>

#include "compilers/prolog/relations.h"

namespace tyne::compilers::prolog {

struct Line {
  isa::Opcode opcode{};
  /// What it calls.
  std::optional<std::uint32_t> relation;
  Terms arguments;
  Place place;
  /// A call of the library keeps its clause alive, so that a fault there can name the line.
  bool may_be_last = true;
};

struct BodyContext {
  Forest& forest;
  Relations& relations;
  std::string label;
  /// Whether only a goal built at run time can reach it. A missing predicate is then a fault, if
  /// it is ever called, and not a refusal.
  bool doubtful = false;
};

/// The instructions after `claus`, without the last `endc`. Throws base::Error.
std::vector<Line> lower_body(const BodyContext& context, const Alternative& alternative);

}  // namespace tyne::compilers::prolog
