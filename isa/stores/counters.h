// What is counted of variant stores.
#pragma once

#include "isa/counter.h"
#include "isa/program.h"

namespace tyne::isa::counters {

inline bool in_stores(const RunKind& run) { return run.program.forks(); }

inline const Counter stores_made{"stores.made", "stores",
                                 "Forks, in a program with variant stores.", in_stores};
inline const Counter stores_failed{"stores.failed", "branches", "Those of CCore that failed.",
                                   in_stores};
inline const Counter stores_floundered{"stores.floundered", "branches",
                                       "Those of CCore that floundered.", in_stores};
inline const Counter versions{"stores.versions", "versions",
                              "Cells and words written in a store for the first time.", in_stores};
inline const Counter search_steps{"stores.search_steps", "steps", "Of searches for a version.",
                                  in_stores};

}  // namespace tyne::isa::counters
