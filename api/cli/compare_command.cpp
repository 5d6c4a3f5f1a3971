// tyne compare
#include "api/cli/commands.h"
#include "api/cli/host.h"
#include "base/diagnostic.h"
#include "sim/compare/comparison.h"

namespace tyne::cli {
namespace {

int compare_runs(const Arguments& arguments) {
  namespace compare = sim::compare;
  if (arguments.operands().size() < 2)
    throw base::Error(
        "'tyne compare' needs two or more statistics files; see 'tyne compare --help'");
  std::vector<compare::StoredRun> runs;
  for (const std::string& file : arguments.operands())
    runs.push_back(compare::read_stored_run(file));
  for (const std::string& sentence : cautions(runs))
    print_message(render(base::Remark{nullptr, {}, sentence}, "warning"));
  print_output(
      comparison(runs, arguments.has("all") ? compare::Detail::all : compare::Detail::headlines));
  return exit_done;
}

}  // namespace

Command compare_command() {
  return {.name = "compare",
          .purpose = "Show how runs differ from the first, and where the cycles went.",
          .operand = "A.json B.json...",
          .options = {{"all", "", "show every figure, not only the headlines"}},
          .examples =
              "  tyne run examples/primes.lx -c small --stats a.json\n"
              "  tyne run examples/primes.lx -c small --set network.latency=4 --stats b.json\n"
              "  tyne compare a.json b.json\n",
          .perform = compare_runs,
          .configured = false};
}

}  // namespace tyne::cli
