#include "compilers/lx/compiler.h"

#include <fmt/format.h>

#include <optional>

#include "compilers/lx/demand/demand_scheme.h"
#include "compilers/lx/lx3/analyse.h"
#include "compilers/lx/lx3/control_scheme.h"
#include "compilers/lx/lx3/data_scheme.h"
#include "compilers/lx/lx3/restrictions.h"
#include "compilers/lx/parser.h"

namespace tyne::compilers::lx {
namespace {

const base::ChoiceKey scheme_key{"compile.lx.scheme",
                                 {"auto", "data", "control", "demand", "hybrid"},
                                 "The tokens that drive an LX program."};
const base::DepthKey loop_bound_key{
    "compile.lx.loop_bound", 8, "iterations",
    "How many iterations of one loop the `data` scheme has in flight."};
const base::FlagKey memo_key{"compile.lx.memo", true,
                             "Whether a value computed on demand is kept for later demands."};

std::optional<Position> first_in_dd(const Checked& program) {
  for (const Symbol& symbol : program.symbols) {
    if (symbol.declaration->demand_driven) return symbol.declaration->demand_driven;
  }
  return std::nullopt;
}

Translation by_scheme(Checked& program, Clause& syntax, const base::Settings& settings) {
  const std::string scheme = settings[scheme_key];
  const bool memo = settings[memo_key];
  if (scheme == "demand") return lower_to_demand(program, memo);
  const std::optional<Position> in_dd = first_in_dd(program);
  const bool hybrid = scheme == "hybrid" || (scheme == "auto" && in_dd);
  if (in_dd && !hybrid) {
    throw base::Error(
        program.source, *in_dd,
        fmt::format("'in dd' needs the hybrid or the demand scheme; the {} scheme runs only LX3",
                    scheme));
  }
  try {
    const Analysis analysis =
        analyse(program, hybrid ? split(program, syntax, memo) : DemandedPart{});
    if (scheme == "control") return lower_to_control(analysis);
    return build_graph(analysis, settings[loop_bound_key]);
  } catch (const NotLx3& breach) {
    if (scheme == "auto" && !hybrid) return lower_to_demand(program, memo);
    base::Diagnostic diagnostic = breach.diagnostic();
    diagnostic.notes.push_back(
        {nullptr,
         {},
         hybrid
             ? "by rule 4 of the hybrid scheme, what is not declared 'in dd' must be LX3; "
               "compile.lx.scheme=demand runs all of LX"
             : fmt::format("the {} scheme runs only LX3; compile.lx.scheme=demand runs all of LX",
                           scheme)});
    throw base::Error(diagnostic);
  }
}

}  // namespace

Translation translate(const base::SourcePtr& source, const Options& options) {
  Clause syntax = parse(source);
  Checked program = check(source, syntax);
  Translation made = by_scheme(program, syntax, options.settings);
  if (auto* graph = std::get_if<dataflow::Graph>(&made)) {
    graph->warnings = program.warnings;
  } else {
    std::get<isa::Program>(made).add_warnings(program.warnings);
  }
  return made;
}

}  // namespace tyne::compilers::lx
