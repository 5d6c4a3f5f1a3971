// What holds for every program on the cycle engine, whatever its language.
#pragma once

#include "tests/support/harness.h"

namespace tyne::tests {

void expect_cycles_accounted_for(Trial trial);
void expect_no_effect_of_module_order_or_tracing(Trial trial);
/// The answers are the same wherever a skip ends, on the trial's machine and on `tiled`; and the
/// figures of two windows that meet sum to those of the whole run.
void expect_no_effect_of_windows(const Trial& trial);
void expect_assembly_runs_as_source(const Trial& trial);
void expect_all_laws(const Trial& trial);

}  // namespace tyne::tests
