#include "compilers/languages.h"

#include <fmt/core.h>

#include <array>

#include "base/text.h"
#include "compilers/common/instruction_graph.h"
#include "compilers/lx/compiler.h"
#include "compilers/prolog/compiler.h"
#include "compilers/sasl/compiler.h"
#include "isa/assembler.h"

namespace tyne::compilers {
namespace {

struct Language {
  std::string_view extension;
  isa::Program (*compile)(const base::SourcePtr&, const Options&);
  /// Null if its instructions are all that there is to draw.
  std::string (*draw)(const base::SourcePtr&, const Options&);
  bool takes_query;
};

constexpr std::array languages{
    Language{".lx", lx::compile, lx::draw, false},
    Language{".pl", prolog::compile, nullptr, true},
    Language{".sasl", sasl::compile, nullptr, false},
    Language{".slv", sasl::compile_with_variables, nullptr, false},
    Language{".tasm",
             [](const base::SourcePtr& source, const Options&) { return isa::assemble(source); },
             nullptr, false},
};

const Language& language_of(const base::Source& source, const Options& options) {
  const std::string name = base::lower_case(source.name());
  std::vector<std::string> extensions;
  for (const Language& language : languages) {
    extensions.emplace_back(language.extension);
    if (!name.ends_with(language.extension)) continue;
    if (options.query && !language.takes_query)
      throw base::Error("--query is only for Prolog programs");
    return language;
  }
  throw base::Error(fmt::format("cannot tell the language of {}: its name must end in {}",
                                base::printable(source.name()), base::alternatives(extensions)));
}

}  // namespace

isa::Program compile(const base::SourcePtr& source, const Options& options) {
  return language_of(*source, options).compile(source, options);
}

std::string draw(const base::SourcePtr& source, const Options& options) {
  const Language& language = language_of(*source, options);
  if (language.draw != nullptr) return language.draw(source, options);
  return draw_instructions(language.compile(source, options));
}

}  // namespace tyne::compilers
