// The input histories of a run, from --input.
#pragma once

#include <string>
#include <vector>

#include "base/diagnostic.h"
#include "isa/program.h"

namespace tyne::sim {

/// In a history of lists, nil follows the elements of each.
using History = std::vector<isa::Word>;

std::size_t values_in(const History& history);

struct Histories {
  /// One for each of the program's inputs, in its order.
  std::vector<History> values;
  /// The files that were read for them.
  std::vector<std::string> files;
  /// What was skipped as a heading without certainly being one.
  std::vector<base::Remark> warnings;
};

/// `arguments` are `NAME=V,V,...` or `NAME=@FILE`. Throws base::Error.
Histories read_histories(const isa::Program& program, const std::vector<std::string>& arguments);

}  // namespace tyne::sim
