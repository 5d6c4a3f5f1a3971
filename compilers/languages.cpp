#include "compilers/languages.h"

#include <fmt/format.h>

#include <array>

#include <algorithm>
#include "base/host/deep_stack.h"
#include "base/text.h"
#include "compilers/ccore/compiler.h"
#include "compilers/combinators/terms.h"
#include "compilers/common/instruction_graph.h"
#include "compilers/curry/compiler.h"
#include "compilers/dataflow/draw.h"
#include "compilers/dataflow/lower.h"
#include "compilers/dfg/lower.h"
#include "compilers/dfg/writer.h"
#include "compilers/eta/lower.h"
#include "compilers/eta/parser.h"
#include "compilers/hybrid/compiler.h"
#include "compilers/lx/compiler.h"
#include "compilers/prolog/compiler.h"
#include "compilers/sasl/compiler.h"
#include "isa/assembly/assembler.h"

namespace tyne::compilers {
namespace {

using base::SourcePtr;

template <isa::Program (*Compile)(const SourcePtr&, const Options&)>
Translation directly(const SourcePtr& source, const Options& options) {
  return Compile(source, options);
}

template <eta::Language Which>
Translation terms(const SourcePtr& source, const Options& options) {
  return build_graph(parse(source, Which, Constants(options.constants)));
}

struct Language {
  std::string_view extension;
  Translation (*translate)(const SourcePtr&, const Options&);
  bool takes_query = false;
  std::size_t most_mebibytes = 16;
  bool prefers_super = false;
};

constexpr std::array languages{
    Language{".lx", lx::translate},
    Language{".dfg",
             [](const SourcePtr& source, const Options&) -> Translation {
               return build_graph(dfg::parse(source));
             }},
    Language{".lambda", terms<eta::Language::lambda>},
    Language{".delta", terms<eta::Language::delta>},
    Language{".eta", terms<eta::Language::eta>},
    Language{".hyb", directly<hybrid::compile>, true},
    Language{".pl", directly<prolog::compile>, true},
    Language{".sasl", directly<sasl::compile>},
    Language{".slv", directly<sasl::compile_with_variables>},
    Language{".ccore", directly<ccore::compile>},
    Language{".curry", directly<curry::compile>, true, 2, true},
    Language{".hs", directly<curry::compile_flite>, true, 2, true},
    Language{".fl", directly<curry::compile_flite>, true, 2, true},
    Language{".tasm",
             [](const SourcePtr& source, const Options&) -> Translation {
               return isa::assemble(source);
             },
             false, 256},
};

const Language& language_of(const base::Source& source, const Options& options) {
  const std::string name = base::lower_case(source.name());
  for (const Language& language : languages) {
    if (!name.ends_with(language.extension)) continue;
    if (options.query && !language.takes_query)
      throw base::Error("--query is only for Prolog, hybrid, Curry and F-lite programs");
    base::check_size(source, language.most_mebibytes, "a program in this language");
    return language;
  }
  throw base::Error(fmt::format("cannot tell the language of {}: its name must end in {}",
                                base::printable(source.name()), base::alternatives(extensions())));
}

/// One value stands where its name stood, so no compiler has a place for it.
void name_constants(isa::Program& program, const std::vector<Constant>& constants) {
  if (constants.empty()) return;
  auto symbols = std::make_shared<isa::Symbols>(program.symbols());
  for (const Constant& constant : constants) {
    if (constant.several) continue;
    symbols->all.push_back(
        {.name = constant.name, .home = isa::Symbol::Home::constant, .value = constant.values[0]});
  }
  program.set_symbols(std::move(symbols));
}

}  // namespace

std::vector<std::string> extensions() {
  std::vector<std::string> all;
  all.reserve(languages.size());
  for (const Language& language : languages) all.emplace_back(language.extension);
  return all;
}

base::Settings settings_for(std::string_view path, const base::Settings& settings) {
  const std::string name = base::lower_case(path);
  return combinators::with_usual_strength(
      settings, std::ranges::any_of(languages, [&](const Language& language) {
        return language.prefers_super && name.ends_with(language.extension);
      }));
}

bool takes_constants(std::string_view path) {
  const std::string name = base::lower_case(path);
  return !name.ends_with(".lx") && !name.ends_with(".dfg") && !name.ends_with(".tasm");
}

isa::Program compile(const SourcePtr& source, const Options& options) {
  return base::on_deep_stack([&] {
    Translation made = language_of(*source, options).translate(source, options);
    const auto* graph = std::get_if<dataflow::Graph>(&made);
    isa::Program program =
        graph != nullptr ? lower(*graph) : std::get<isa::Program>(std::move(made));
    name_constants(program, options.constants);
    return program;
  });
}

std::string draw(const SourcePtr& source, const Options& options) {
  return base::on_deep_stack([&] {
    const Translation made = language_of(*source, options).translate(source, options);
    const auto* graph = std::get_if<dataflow::Graph>(&made);
    return graph != nullptr ? dataflow::draw(*graph)
                            : draw_instructions(std::get<isa::Program>(made));
  });
}

std::string write_modes(const SourcePtr& source, const Options& options) {
  if (language_of(*source, {}).extension != ".pl")
    throw base::Error("--emit modes is only for Prolog programs");
  return base::on_deep_stack([&] { return prolog::list_modes(source, options); });
}

std::string write_templates(const SourcePtr& source, Options options) {
  const base::KeyInfo& key = *base::find_key("compile.lx.scheme");
  const std::string scheme = options.settings.choice(key.name);
  if (language_of(*source, options).extension != ".lx" || (scheme != "auto" && scheme != "data")) {
    throw base::Error("--emit dfg is only for LX3 programs, by the data scheme");
  }
  options.settings.set(key, std::string("data"));
  return base::on_deep_stack(
      [&] { return dfg::write(std::get<dataflow::Graph>(lx::translate(source, options))); });
}

}  // namespace tyne::compilers
