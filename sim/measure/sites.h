// The instructions of a line or of a function, as a user names them.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "isa/program.h"

namespace tyne::sim {

/// By isa::Program::index.
using Sites = std::vector<bool>;

// These throw base::Error if there are none.
Sites sites_of_line(const isa::Program& program, std::uint64_t line);
/// A predicate's name alone stands for all its arities.
Sites sites_of_function(const isa::Program& program, std::string_view name);

}  // namespace tyne::sim
