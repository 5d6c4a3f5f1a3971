#include "compilers/lx/compiler.h"

#include <fmt/core.h>

#include "compilers/common/instruction_graph.h"
#include "compilers/dataflow/draw.h"
#include "compilers/dataflow/lower.h"
#include "compilers/lx/analyse.h"
#include "compilers/lx/control_scheme.h"
#include "compilers/lx/data_scheme.h"
#include "compilers/lx/parser.h"
#include "compilers/lx/restrictions.h"

namespace tyne::compilers::lx {
namespace {

constexpr std::string_view available = "this version has only the data and control schemes";

Analysis front_end(const base::SourcePtr& source, const LxOptions& options) {
  Clause syntax = parse(source);
  const Checked program = check(source, syntax);
  if (options.scheme == "demand" || options.scheme == "hybrid") {
    throw base::Error(fmt::format("compile.lx.scheme is {}, but {}", options.scheme, available));
  }
  for (const Symbol& symbol : program.symbols) {
    if (const std::optional<Position> position = symbol.declaration->demand_driven) {
      throw base::Error(source, *position,
                        fmt::format("'in dd' needs the hybrid scheme, and {}", available));
    }
  }
  try {
    return analyse(program);
  } catch (const NotLx3& breach) {
    base::Diagnostic diagnostic = breach.diagnostic();
    diagnostic.notes.push_back(
        {nullptr,
         {},
         options.scheme == "auto"
             ? fmt::format("a program outside LX3 needs the demand scheme, and {}", available)
             : fmt::format("the {} scheme runs only LX3", options.scheme)});
    throw base::Error(diagnostic);
  }
}

}  // namespace

isa::Program compile(const base::SourcePtr& source, const Options& options) {
  const Analysis analysis = front_end(source, options.lx);
  if (options.lx.scheme == "control") return lower_to_control(analysis);
  return dataflow::lower(build_graph(analysis, options.lx.loop_bound));
}

std::string draw(const base::SourcePtr& source, const Options& options) {
  const Analysis analysis = front_end(source, options.lx);
  if (options.lx.scheme == "control") return draw_instructions(lower_to_control(analysis));
  return dataflow::draw(build_graph(analysis, options.lx.loop_bound));
}

}  // namespace tyne::compilers::lx
