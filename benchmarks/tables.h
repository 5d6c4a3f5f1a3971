// The tables of docs/speed.md. Each function measures, and prints Markdown.
#pragma once

namespace tyne::benchmarks {

void print_floors();
void print_workloads();
void print_scale();
void print_peers();
void print_start();
void print_compile();

void print_memory();
void print_traces();
void print_report();
void print_sweep();
void print_growth();

// Of docs/measuring.md.
void print_windows();

}  // namespace tyne::benchmarks
