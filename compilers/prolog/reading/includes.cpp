#include "compilers/prolog/reading/includes.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "base/host/output_file.h"
#include "base/text.h"

namespace tyne::compilers::prolog {
namespace {

// A few files that include each other twice could otherwise stand for any amount of text.
constexpr std::size_t most_inclusions = 1000;
constexpr std::size_t most_included_mebibytes = 16;

}  // namespace

std::string path_named(const Forest& forest, TermId name) {
  if (forest.is(name, "/", 2)) {
    const std::string folder = path_named(forest, forest.argument(name, 0));
    return folder + "/" + path_named(forest, forest.argument(name, 1));
  }
  Terms characters;
  const TermId end = forest.elements(name, characters);
  bool good = characters.empty() ? forest[name].arguments.empty() : forest.is_nil(end);
  std::string path(characters.empty() ? forest.name(name) : "");
  for (const TermId each : characters) {
    const isa::Word word = forest[each].word;
    const auto code = static_cast<char32_t>(word.bits());
    const bool is_code = word.is(isa::Kind::integer) && base::is_scalar(code);
    good = good && (is_code || forest[each].is_callable());
    path += is_code ? base::to_utf8(code) : std::string(forest.name(each));
  }
  if (!good || path.empty() || path.find('\0') != std::string::npos)
    forest.fail(name, "include/1 needs the name of a file, as in include('facts.pl')");
  return path;
}

std::string Includes::find(const std::string& name) const {
  std::string path = std::filesystem::path(open_.back()->name()).parent_path() / name;
  std::error_code ignored;
  for (const std::string& extension : extensions_) {
    if (std::filesystem::is_regular_file(path + extension, ignored)) return path + extension;
  }
  if (std::filesystem::is_regular_file(path, ignored)) return path;
  throw base::Error(fmt::format("cannot include {}: there is no file {}, with or without {}",
                                base::quoted(name), base::printable(path),
                                base::alternatives(extensions_)));
}

void Includes::refuse_cycle(const std::string& path) const {
  const auto first = std::ranges::find_if(
      open_, [&](const base::SourcePtr& file) { return base::same_file(file->name(), path); });
  if (first == open_.end()) return;
  std::string cycle;
  for (auto file = first; file != open_.end(); ++file)
    cycle += (*file)->name() + (file == first ? " includes " : ", which includes ");
  throw base::Error("the files include each other in a cycle: " +
                    base::printable(cycle + (*first)->name()));
}

base::SourcePtr Includes::enter(const std::string& name, base::Position position) try {
  const std::string path = find(name);
  refuse_cycle(path);
  const base::SourcePtr file = base::read_source(path);
  bytes_ += file->text().size();
  if (files_.size() == most_inclusions || bytes_ > most_included_mebibytes << 20U) {
    throw base::Error(fmt::format("a program can include at most {} files, with {} MiB of text",
                                  base::grouped(most_inclusions), most_included_mebibytes));
  }
  files_.push_back(file);
  return open_.emplace_back(file);
} catch (const base::Error& error) {
  throw base::Error(open_.back(), position, error.diagnostic().error.text);
}

}  // namespace tyne::compilers::prolog
