// The languages that Tyne reads, chosen by a file's extension.
#pragma once

#include <string>
#include <vector>

#include "compilers/common/options.h"
#include "isa/program.h"

namespace tyne::compilers {

/// With the combinators that the file's language uses, if they are left to `auto`. Results record
/// these, and so say how the program was compiled.
base::Settings settings_for(std::string_view path, const base::Settings& settings);

/// Whether --input gives it constants when it is compiled. If not, it gives histories when it runs.
bool takes_constants(std::string_view path);

/// Throws base::Error.
isa::Program compile(const base::SourcePtr& source, const Options& options);

/// The program's graph, for Graphviz. Throws base::Error.
std::string draw(const base::SourcePtr& source, const Options& options);

/// An LX3 program's graph, as a `.dfg` file. Throws base::Error.
std::string write_templates(const base::SourcePtr& source, Options options);

/// The modes that each relation of a Prolog program accepts. Throws base::Error.
std::string write_modes(const base::SourcePtr& source, const Options& options);

/// Of all the languages, each with its dot.
std::vector<std::string> extensions();

}  // namespace tyne::compilers
