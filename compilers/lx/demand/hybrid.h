// The hybrid scheme (Wendelborn 6): the rules for `in dd`, and the demand-driven part as the
// data-driven one sees it.
#pragma once

#include <map>
#include <vector>

#include "compilers/lx/check.h"
#include "compilers/lx/demand/histories.h"

namespace tyne::compilers::lx {

struct DemandedPart {
  struct Entry {
    HistoryId history{};
    std::vector<Fed> needs;
  };

  /// The `in dd` variables of data-driven clauses.
  std::map<SymbolId, Entry> entries;
  std::vector<isa::DraftProcedure> procedures;
};

/// Checks rules 1 to 4, except for LX3's restrictions. It then rewrites the program so that the
/// two parts meet only in variables, read at the current or the next time. Throws base::Error.
DemandedPart split(Checked& program, Clause& syntax, bool memo);

}  // namespace tyne::compilers::lx
