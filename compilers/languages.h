// The languages that Tyne reads, chosen by a file's extension.
#pragma once

#include <string>
#include <vector>

#include "compilers/common/options.h"
#include "isa/program.h"

namespace tyne::compilers {

/// Throws base::Error.
isa::Program compile(const base::SourcePtr& source, const Options& options);

/// The program's graph, for Graphviz. Throws base::Error.
std::string draw(const base::SourcePtr& source, const Options& options);

/// An LX3 program's graph, as a `.dfg` file. Throws base::Error.
std::string write_templates(const base::SourcePtr& source, Options options);

/// Of all the languages, each with its dot.
std::vector<std::string> extensions();

}  // namespace tyne::compilers
