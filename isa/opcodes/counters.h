// What is counted of graphs, of write-once structures and of kept values.
#pragma once

#include "isa/counter.h"
#include "isa/program.h"

namespace tyne::isa::counters {

inline bool in_graphs(const RunKind& run) { return run.program.is_graph(); }
inline bool with_structures(const RunKind& run) {
  return run.program.uses(Opcode::put) || run.program.uses(Opcode::result);
}
inline bool with_kept_values(const RunKind& run) { return run.program.uses(Opcode::memo); }

inline const Counter cells_made{"graph.cells_made", "cells",
                                "Nodes of a combinator graph that were built while it ran.",
                                in_graphs};
inline const Counter cells_reclaimed{"graph.cells_reclaimed", "cells",
                                     "Freed by collections, those of the program's own graph too.",
                                     in_graphs};
inline const Counter words_written{
    "structures.words_written", "words",
    "Write-once cells that were bound, in Lambda, Delta, Eta and data-flow graphs with pairs.",
    with_structures};
inline const Counter values_computed{"kept_values.computed", "demands",
                                     "Those of LX by demand that started a computation.",
                                     with_kept_values};
inline const Counter values_reused{"kept_values.reused", "demands",
                                   "Those that found a value kept, or on its way.",
                                   with_kept_values};
inline const Counter values_retired{"kept_values.retired", "values",
                                    "Kept values that collections dropped.", with_kept_values};

}  // namespace tyne::isa::counters
