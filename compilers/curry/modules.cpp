#include "compilers/curry/modules.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "base/text.h"
#include "compilers/curry/parser.h"

namespace tyne::compilers::curry {
namespace {

constexpr std::size_t most_modules = 100;
constexpr std::size_t most_mebibytes = 4;

/// The prelude has what programs most often take from these.
constexpr std::array<std::string_view, 12> standard_modules{
    "Prelude",    "List",      "Maybe",     "Char",          "Integer",          "Data.List",
    "Data.Maybe", "Data.Char", "Data.Bits", "Data.Function", "Control.Parallel", "Flite"};

}  // namespace

Modules::Modules(const base::SourcePtr& file, const std::optional<std::string>& query,
                 Dialect dialect)
    : logical_(dialect == Dialect::curry), text_(file) {
  Module& own = add("Main", file);
  Module& supplied =
      add(std::string(prelude_name), base::make_source("Prelude.curry", prelude_text(dialect)));
  supplied.library = true;
  supplied.fixities[":"] = {5, Fixity::Side::right};
  read(supplied);
  read(own);
  if (!query) return;
  // The goal's trees, and the constructors that it uses, are the program's.
  const base::SourcePtr goal = base::make_source("--query", *query);
  own.offset = text_.size();
  own.source = goal;
  text_.add(goal);
  query_ = parse_query(own, logical_);
  own.offset = 0;
  own.source = file;
}

Module& Modules::add(std::string name, const base::SourcePtr& source) {
  Module& made = modules_.emplace_back(Module{std::move(name), source, text_.size()});
  text_.add(source);
  return made;
}

void Modules::read(Module& module) {
  module.prelude = &prelude();
  open_.push_back(&module);
  parse(module, logical_, [&](Import& import) { load(module, import); });
  open_.pop_back();
}

void Modules::load(const Module& importer, Import& import) {
  const auto fail = [&](const std::string& text) {
    throw base::Error(importer.source, import.position, text);
  };
  if (import.name == prelude_name) return;
  const auto known = std::ranges::find(modules_, import.name, &Module::name);
  if (known != modules_.end()) {
    if (std::ranges::count(open_, &*known) > 0)
      fail(fmt::format("the module {} imports itself, directly or through others",
                       base::quoted(import.name)));
    import.module = &*known;
    return;
  }
  const std::filesystem::path own(program().source->name());
  std::string name = import.name;
  std::ranges::replace(name, '.', '/');
  name += own.extension().string();
  for (const std::filesystem::path& path :
       {own.parent_path() / name, own.parent_path() / "lib" / name}) {
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(path, ignored)) continue;
    const base::SourcePtr source = base::read_source(path);
    if (modules_.size() - 2 == most_modules || text_.size() + source->text().size() > most_mebibytes
                                                                                          << 20U)
      fail(fmt::format("a program can import at most {} modules, with {} MiB of text in all",
                       most_modules, most_mebibytes));
    Module& made = add(import.name, source);
    read(made);
    made.name = import.name;
    import.module = &made;
    return;
  }
  if (std::ranges::count(standard_modules, import.name) == 0) {
    fail(
        fmt::format("cannot import {}: Tyne has no such library, and there is no {} beside the "
                    "program or in lib/",
                    base::quoted(import.name), base::printable(name)));
  }
}

std::vector<base::SourcePtr> Modules::imported_files() const {
  std::vector<base::SourcePtr> files;
  for (std::size_t i = 2; i < modules_.size(); ++i) files.push_back(modules_[i].source);
  return files;
}

}  // namespace tyne::compilers::curry
