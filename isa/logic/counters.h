// What the opcodes of a logic program count.
#pragma once

#include "isa/counter.h"
#include "isa/program.h"

namespace tyne::isa::counters {

inline bool in_logic(const RunKind& run) { return run.program.directives().logic.has_value(); }

inline const Counter inferences{"logic.inferences", "calls",
                                "Calls of relations, the library's and those made from control "
                                "constructs included; not single instructions.",
                                in_logic};
inline const Counter branches_made{
    "logic.branches_made", "branches",
    "For each call, the clauses that it started beyond the first; likewise the places of an `arg`.",
    in_logic};
inline const Counter branches_pruned{
    "logic.branches_pruned", "branches",
    "Those that had neither failed nor answered when the run ended; the question is one.", in_logic,
    1};
inline const Counter words_copied_down{"logic.words_copied_down", "words",
                                       "Written by an `endc` that copied its caller.", in_logic};
inline const Counter speculative_firings{"logic.speculative_firings", "firings",
                                         "Of branches that did not yet know themselves safe from a "
                                         "cut; after a restart, of all that were not yet leftmost.",
                                         in_logic};
inline bool with_counting(const RunKind& run) {
  const auto& logic = run.program.directives().logic;
  return logic && logic->counted;
}
inline bool with_streams(const RunKind& run) { return run.program.uses(Opcode::spawn); }

inline const Counter records_released{"logic.records_released", "records",
                                      "Freed by counting, with no collection.", with_counting};
inline const Counter goals_spawned{"logic.goals_spawned", "goals",
                                   "Started side by side with others of their clause.",
                                   with_streams};
inline const Counter restarts{
    "logic.restarts", "restarts",
    "1 if the search began again, depth first, after its branches had filled memory.", in_logic};

}  // namespace tyne::isa::counters
