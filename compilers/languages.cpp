#include "compilers/languages.h"

#include <fmt/core.h>

#include <array>

#include "base/text.h"
#include "compilers/common/instruction_graph.h"
#include "compilers/lx/compiler.h"
#include "isa/assembler.h"

namespace tyne::compilers {
namespace {

struct Language {
  std::string_view extension;
  isa::Program (*compile)(const base::SourcePtr&, const Options&);
  std::string (*draw)(const base::SourcePtr&, const Options&);
};

constexpr std::array languages{
    Language{".lx", lx::compile, lx::draw},
    Language{".tasm",
             [](const base::SourcePtr& source, const Options&) { return isa::assemble(source); },
             [](const base::SourcePtr& source, const Options&) {
               return draw_instructions(isa::assemble(source));
             }},
};

const Language& language_of(const base::Source& source) {
  const std::string name = base::lower_case(source.name());
  std::vector<std::string> extensions;
  for (const Language& language : languages) {
    if (name.ends_with(language.extension)) return language;
    extensions.emplace_back(language.extension);
  }
  throw base::Error(fmt::format("cannot tell the language of {}: its name must end in {}",
                                base::printable(source.name()), base::alternatives(extensions)));
}

}  // namespace

isa::Program compile(const base::SourcePtr& source, const Options& options) {
  return language_of(*source).compile(source, options);
}

std::string draw(const base::SourcePtr& source, const Options& options) {
  return language_of(*source).draw(source, options);
}

}  // namespace tyne::compilers
