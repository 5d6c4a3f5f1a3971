// The values of one input, from a row, a column or lists in brackets, as people write them.
#pragma once

#include "sim/io/histories.h"

namespace tyne::sim {

/// Of a constant, which has no declared type.
inline constexpr isa::Kind any_kind = isa::Kind::spare;

// These throw base::Error.
/// All the cells are values.
History values_of_text(const isa::Input& input, const base::SourcePtr& source);
/// It may have titles, a heading and other columns.
History values_of_file(const isa::Input& input, const base::SourcePtr& source,
                       std::vector<base::Remark>& warnings);

}  // namespace tyne::sim
