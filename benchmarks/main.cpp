// `tyne_speed NAME...` prints the tables of those names.
#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <map>

#include "base/diagnostic.h"
#include "base/text.h"
#include "benchmarks/tables.h"

int main(int argc, char** argv) try {
  using namespace tyne::benchmarks;
  const std::map<std::string, void (*)()> tables{
      {"floors", print_floors}, {"workloads", print_workloads}, {"scale", print_scale},
      {"peers", print_peers},   {"start", print_start},         {"compile", print_compile},
      {"memory", print_memory}, {"traces", print_traces},       {"report", print_report},
      {"sweep", print_sweep},   {"growth", print_growth},       {"windows", print_windows}};
  std::vector<std::string> wanted(argv + 1, argv + argc);
  // A child's peak of memory starts from its parent's, so `scale` comes first.
  if (wanted.empty()) wanted = {"scale", "floors", "workloads", "peers", "start", "compile"};
  if (!std::ranges::all_of(wanted, [&](const auto& name) { return tables.contains(name); })) {
    std::vector<std::string> names;
    names.reserve(tables.size());
    for (const auto& table : tables) names.push_back(table.first);
    throw tyne::base::Error("a table is " + tyne::base::alternatives(names));
  }
  for (const std::string& name : wanted) {
    tables.at(name)();
    fmt::print("\n");
  }
  return EXIT_SUCCESS;
} catch (const std::exception& error) {
  std::cerr << error.what();
  return EXIT_FAILURE;
}
