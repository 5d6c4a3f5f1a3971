#include "base/utility.h"

#include <fmt/format.h>

#include <cstdlib>

namespace tyne::base {

void broken_invariant(std::source_location where) {
  fmt::print(stderr, "tyne: internal error at {}:{}; please report it\n", where.file_name(),
             where.line());
  std::abort();
}

}  // namespace tyne::base
