// What --input gives: the histories of a run, or the constants of a compilation.
#pragma once

#include <string>
#include <vector>

#include "base/diagnostic.h"
#include "compilers/common/constants.h"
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

/// The arguments of --input, parted by when a program takes them.
struct GivenInputs {
  /// In the order of their names.
  std::vector<compilers::Constant> constants;
  /// For `read_histories`, once the program is compiled.
  std::vector<std::string> histories;
  /// As those of `Histories`, for the constants.
  std::vector<std::string> files;
  std::vector<base::Remark> warnings;
};

/// `path` names the program, and so its language. Throws base::Error.
GivenInputs read_inputs(std::string_view path, const std::vector<std::string>& arguments);

}  // namespace tyne::sim
