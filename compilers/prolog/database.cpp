#include "compilers/prolog/database.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/text.h"
#include "compilers/prolog/builtins.h"
#include "compilers/prolog/reading/conditions.h"
#include "compilers/prolog/reading/grammar.h"
#include "compilers/prolog/reading/includes.h"

namespace tyne::compilers::prolog {
namespace {

class Loader {
 public:
  Loader(Database& database, const base::SourcePtr& source, const isa::Atoms& atoms)
      : database_(database), forest_(database.forest) {
    forest_.sources = {source, base::make_source("<library>", library_text()), nullptr};
    forest_.atoms = atoms;
    consult(File::library, scan(forest_.sources[1]), database.library);
  }

  void set_notation(const Notation& notation) { notation_ = notation; }

  void load_program() {
    Includes& includes = includes_.emplace(forest_.sources[0], std::vector<std::string>{".pl"});
    consult(File::program, scan(forest_.sources[0]), database_.program);
    database_.included = includes.files();
  }

  void consult(File file, std::vector<Lexeme> lexemes, Predicates& predicates) {
    Reader reader(forest_, file, notation_, std::move(lexemes));
    Conditions conditions(database_);
    while (std::optional<Sentence> sentence = reader.next()) {
      const TermId term = sentence->term;
      const bool is_directive = forest_.is(term, ":-", 1) || forest_.is(term, "?-", 1);
      if (is_directive) sentence->term = forest_.argument(term, 0);
      if ((is_directive && conditions.obey(sentence->term)) || !conditions.hold()) continue;
      is_directive ? directive(std::move(*sentence)) : add_rule(rule_of(*sentence), predicates);
    }
    conditions.end();
  }

  Sentence query(const std::string& text) {
    forest_.sources[2] = base::make_source("--query", text);
    Reader reader(forest_, File::query, notation_, scan(forest_.sources[2]));
    std::optional<Sentence> sentence = reader.next();
    if (!sentence) forest_.fail({File::query, {}}, "the query is empty");
    if (const auto extra = reader.next())
      forest_.fail(extra->term, "a query is one goal; join several with commas");
    if (forest_.is(sentence->term, "?-", 1) || forest_.is(sentence->term, ":-", 1)) {
      sentence->term = forest_.argument(sentence->term, 0);
    }
    return *sentence;
  }

 private:
  /// Without the name of a module.
  [[nodiscard]] TermId unqualified(TermId term) const {
    while (forest_.is(term, ":", 2)) term = forest_.argument(term, 1);
    return term;
  }

  /// A rule that cannot be translated still has a head, which tells who can reach it.
  Rule flawed_rule(TermId term, base::Remark flaw) {
    TermId head = forest_.argument(term, 0);
    if (forest_.is(head, ",", 2)) head = forest_.argument(head, 0);
    const Place place = forest_[head].place;
    if (!forest_[head].is_callable()) throw base::Error(base::Diagnostic{std::move(flaw), {}});
    if (forest_.is(term, "-->", 2))
      head = forest_.extended(head, {forest_.variable(place), forest_.variable(place)});
    return {head, forest_.make("true", {}, place), std::move(flaw)};
  }

  Rule rule_of(const Sentence& sentence) {
    TermId term = unqualified(sentence.term);
    const Place place = forest_[term].place;
    if (forest_.is(term, "=>", 2))
      return flawed_rule(term, forest_.remark(place, "rules with '=>' are not supported"));
    try {
      if (forest_.is(term, "-->", 2)) term = translate_rule(forest_, term);
    } catch (const base::Error& error) {
      return flawed_rule(term, error.diagnostic().error);
    }
    if (!forest_.is(term, ":-", 2)) return {term, forest_.make("true", {}, place), sentence.flaw};
    return {unqualified(forest_.argument(term, 0)), forest_.argument(term, 1), sentence.flaw};
  }

  void add_rule(const Rule& rule, Predicates& predicates) {
    if (!forest_[rule.head].is_callable())
      forest_.fail(rule.head, "the head of a clause must be an atom or a compound term");
    const Indicator indicator = indicator_of(forest_, rule.head);
    if (is_control(indicator)) {
      forest_.fail(
          rule.head,
          fmt::format("{} is part of the language and cannot be defined{}", to_string(indicator),
                      indicator.name == ","
                          ? "; is there a full stop in place of a comma before this?"
                          : ""));
    }
    predicates[indicator].rules.push_back(rule);
  }

  /// The members of a list or of a conjunction.
  [[nodiscard]] Terms members(TermId term) const {
    Terms all;
    for (; forest_.is(term, ",", 2) || forest_.is(term, "[|]", 2);
         term = forest_.argument(term, 1)) {
      all.push_back(forest_.argument(term, 0));
    }
    if (all.empty() || !forest_.is_nil(term)) all.push_back(term);
    return all;
  }

  void directive(Sentence sentence) {
    const bool starts = forest_.is(sentence.term, "initialization", 1) ||
                        forest_.is(sentence.term, "initialization", 2);
    if (starts) sentence.term = forest_.argument(sentence.term, 0);
    bool is_goal = starts;
    const Terms parts =
        forest_.is(sentence.term, ",", 2) ? members(sentence.term) : Terms{sentence.term};
    for (const TermId part : parts) is_goal = !declaration(part) || is_goal;
    if (is_goal) database_.goals.push_back(std::move(sentence));
  }

  /// Returns whether `term` is one.
  bool declaration(TermId term) {
    static const std::set<std::string_view> without_effect{
        "mode",   "discontiguous",  "module",      "multifile",
        "public", "meta_predicate", "style_check", "encoding"};
    const std::string_view name = forest_.name(term);
    if (forest_[term].arguments.empty()) return false;
    const TermId first = forest_.argument(term, 0);
    if (forest_.is(term, "op", 3)) {
      declare_operators(term);
    } else if (forest_.is(term, "dynamic", 1) || forest_.is(term, "table", 1)) {
      for (const TermId each : members(first)) {
        Predicate& predicate = database_.program[declared(each)];
        (name == "table" ? predicate.tabled : predicate.dynamic) = true;
      }
    } else if (forest_.is(term, "set_prolog_flag", 2)) {
      if (forest_.is(first, "double_quotes", 0)) choose_strings(forest_.argument(term, 1));
    } else if (forest_.is(term, "include", 1)) {
      if (!forest_.is(first, "library", 1)) include(first);
    } else if (name == "use_module" || name == "ensure_loaded" || name == "consult") {
      if (!forest_.is(first, "library", 1))
        forest_.fail(term, "Tyne has no modules and loads no files; use include/1 for their text");
    } else {
      return without_effect.contains(name);
    }
    return true;
  }

  void include(TermId name) {
    if (!includes_) forest_.fail(name, "include/1 must be a directive of its own here");
    const base::SourcePtr source =
        includes_->enter(path_named(forest_, name), forest_[name].place.position);
    forest_.sources.push_back(source);
    consult(static_cast<File>(forest_.sources.size() - 1), scan(source), database_.program);
    includes_->leave();
  }

  /// `name/arity`, `name//arity`, or a term of that name and arity.
  [[nodiscard]] Indicator declared(TermId term) const {
    if (forest_.is(term, "as", 2)) term = forest_.argument(term, 0);
    const bool slash = forest_.is(term, "/", 2) || forest_.is(term, "//", 2);
    if (!forest_[slash ? forest_.argument(term, 0) : term].is_callable() ||
        (slash && !forest_[forest_.argument(term, 1)].word.is(isa::Kind::integer))) {
      forest_.fail(term, "expected a predicate, as name/arity");
    }
    if (!slash) return indicator_of(forest_, term);
    return {std::string(forest_.name(forest_.argument(term, 0))),
            forest_[forest_.argument(term, 1)].word.bits() + (forest_.name(term) == "//" ? 2 : 0)};
  }

  void choose_strings(TermId value) {
    notation_.strings = Notation::Strings::codes;
    if (forest_.is(value, "chars", 0)) notation_.strings = Notation::Strings::chars;
    if (forest_.is(value, "atom", 0)) notation_.strings = Notation::Strings::atom;
  }

  void declare_operators(TermId op) {
    using namespace isa::logic;
    const isa::Word priority = forest_[forest_.argument(op, 0)].word;
    const auto* fixity = std::ranges::find(fixity_names, forest_.name(forest_.argument(op, 1)));
    if (!priority.is(isa::Kind::integer) || priority.bits() > max_priority ||
        fixity == fixity_names.end()) {
      forest_.fail(op,
                   "op/3 takes a priority from 0 to 1200, then xfx, xfy, yfx, fy, fx, xf or yf, "
                   "then the names");
    }
    for (const TermId name : members(forest_.argument(op, 2))) {
      if (!forest_[name].is_callable() || !forest_[name].arguments.empty() ||
          forest_.name(name) == ",") {
        forest_.fail(name, "this cannot be an operator");
      }
      notation_.operators.declare(database_.operators.emplace_back(OperatorDeclaration{
          static_cast<int>(priority.bits()), static_cast<Fixity>(fixity - fixity_names.begin()),
          std::string(forest_.name(name))}));
    }
  }

  Database& database_;
  Forest& forest_;
  Notation notation_;
  std::optional<Includes> includes_;
};

}  // namespace

Indicator indicator_of(const Forest& forest, TermId callable) {
  return {std::string(forest.name(callable)), forest[callable].arguments.size()};
}

std::string to_string(const Indicator& indicator) {
  return fmt::format("{}/{}", base::printable(indicator.name), indicator.arity);
}

Database consult(const base::SourcePtr& source, std::vector<Lexeme> lexemes,
                 const Notation& notation, const isa::Atoms& atoms) {
  Database database;
  Loader loader(database, source, atoms);
  loader.set_notation(notation);
  loader.consult(File::program, std::move(lexemes), database.program);
  return database;
}

Sentence own_question(const Database& database) {
  if (database.goals.empty()) {
    database.forest.fail(
        {File::program, {}},
        "there is no question: give one with --query, or add a '?-' goal to the file");
  }
  if (database.goals.size() > 1) {
    database.forest.fail(
        database.goals[1].term,
        "this is a second goal, and a run answers one question; join them, or choose "
        "with --query");
  }
  return database.goals[0];
}

Database load(const base::SourcePtr& source) {
  Database database;
  Loader(database, source, {}).load_program();
  return database;
}

Database load(const base::SourcePtr& source, const std::optional<std::string>& query) {
  Database database;
  Loader loader(database, source, {});
  loader.load_program();
  database.question = query ? loader.query(*query) : own_question(database);
  return database;
}

}  // namespace tyne::compilers::prolog
