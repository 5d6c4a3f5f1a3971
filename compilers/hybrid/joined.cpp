#include "compilers/hybrid/joined.h"

#include <algorithm>

#include "compilers/hybrid/pieces.h"
#include "compilers/prolog/reader.h"

namespace tyne::compilers::hybrid {
namespace {

struct Inclusion {
  /// Of the directive, with its full stop.
  std::size_t start = 0;
  std::size_t end = 0;
  std::string name;
  base::Position named_at{};
};

std::optional<Inclusion> inclusion_in(const base::SourcePtr& source,
                                      std::vector<prolog::Lexeme> lexemes) {
  if (lexemes.size() < 2 || (lexemes[0].text != ":-" && lexemes[0].text != "?-") ||
      lexemes[1].text != "include") {
    return std::nullopt;
  }
  const std::size_t start = base::raw(lexemes.front().position);
  const std::size_t end = base::raw(lexemes.back().position) + 1;
  lexemes.emplace_back();
  prolog::Forest forest;
  forest.sources = {source};
  const prolog::Notation notation;
  const auto sentence =
      prolog::Reader(forest, prolog::File::program, notation, std::move(lexemes)).next();
  if (!sentence || forest[sentence->term].arguments.size() != 1) return std::nullopt;
  const prolog::TermId goal = forest.argument(sentence->term, 0);
  if (!forest.is(goal, "include", 1)) return std::nullopt;
  const prolog::TermId name = forest.argument(goal, 0);
  if (forest.is(name, "library", 1)) return std::nullopt;
  return Inclusion{start, end, path_named(forest, name), forest[name].place.position};
}

/// In the order of the text.
std::vector<Inclusion> inclusions_in(const base::SourcePtr& source) {
  std::vector<Inclusion> all;
  if (source->text().find("include") == std::string::npos) return all;
  Pieces pieces = split(source, source->text().size());
  for (Scope& scope : pieces.scopes) {
    for (ClauseText& clause : scope.clauses) {
      if (auto found = inclusion_in(source, std::move(clause.lexemes))) all.push_back(*found);
    }
  }
  std::ranges::sort(all, {}, &Inclusion::start);
  return all;
}

}  // namespace

Joined::Joined(const base::SourcePtr& file, const std::optional<std::string>& query)
    : file_(file), includes_(file, {".hyb", ".pl"}) {
  std::string text;
  add_file(file, text);
  query_start_ = text.size();
  if (query) {
    const base::SourcePtr source = base::make_source("--query", *query);
    add_part(source, 0, source->text().size(), text);
  }
  whole_ = parts_.size() == 1 ? file : base::make_source(file->name(), text);
}

void Joined::add_file(const base::SourcePtr& source, std::string& text) {
  std::size_t from = 0;
  for (const Inclusion& each : inclusions_in(source)) {
    add_part(source, from, each.start, text);
    add_file(includes_.enter(each.name, each.named_at), text);
    includes_.leave();
    from = each.end;
  }
  add_part(source, from, source->text().size(), text);
}

void Joined::add_part(const base::SourcePtr& source, std::size_t from, std::size_t to,
                      std::string& text) {
  parts_.push_back({text.size(), source, from});
  text.append(source->text(), from, to - from);
  text += '\n';
}

void Joined::move_back(base::SourcePtr& source, base::Position& position,
                       const base::SourcePtr& own) const {
  if (source && source != whole_) return;
  const std::size_t at = base::raw(position);
  const Part& part = *std::prev(std::ranges::upper_bound(parts_, at, {}, &Part::start));
  source = part.source == file_ ? own : part.source;
  position = static_cast<base::Position>(
      std::min(part.offset + at - part.start, part.source->text().size()));
}

}  // namespace tyne::compilers::hybrid
