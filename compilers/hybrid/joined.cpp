#include "compilers/hybrid/joined.h"

#include <algorithm>

#include "compilers/hybrid/pieces.h"
#include "compilers/prolog/reading/reader.h"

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
    : includes_(file, {".hyb", ".pl"}), text_(file) {
  add_file(file);
  query_start_ = text_.size();
  if (query) text_.add(base::make_source("--query", *query));
}

void Joined::add_file(const base::SourcePtr& source) {
  std::size_t from = 0;
  for (const Inclusion& each : inclusions_in(source)) {
    text_.add(source, from, each.start);
    add_file(includes_.enter(each.name, each.named_at));
    includes_.leave();
    from = each.end;
  }
  text_.add(source, from, source->text().size());
}

}  // namespace tyne::compilers::hybrid
