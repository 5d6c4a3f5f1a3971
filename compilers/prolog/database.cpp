#include "compilers/prolog/database.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/text.h"
#include "compilers/prolog/builtins.h"
#include "compilers/prolog/grammar.h"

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

  void consult(File file, std::vector<Lexeme> lexemes, Predicates& predicates) {
    Reader reader(forest_, file, notation_, std::move(lexemes));
    while (std::optional<Sentence> sentence = reader.next()) {
      const TermId term = sentence->term;
      if (forest_.is(term, ":-", 1) || forest_.is(term, "?-", 1)) {
        sentence->term = forest_.argument(term, 0);
        directive(std::move(*sentence));
      } else {
        add_rule(forest_.is(term, "-->", 2) ? translate_rule(forest_, term) : term, predicates);
      }
    }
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
  void add_rule(TermId term, Predicates& predicates) {
    if (forest_.is(term, "=>", 2)) forest_.fail(term, "rules with '=>' are not supported");
    const bool fact = !forest_.is(term, ":-", 2);
    const Rule rule{
        fact ? term : forest_.argument(term, 0),
        fact ? forest_.make("true", {}, forest_[term].place) : forest_.argument(term, 1)};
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
      for (const TermId each : members(first))
        database_.program[declared(each)].tabled |= name == "table";
    } else if (forest_.is(term, "set_prolog_flag", 2)) {
      if (forest_.is(first, "double_quotes", 0)) choose_strings(forest_.argument(term, 1));
    } else if (name == "use_module" || name == "ensure_loaded" || name == "include" ||
               name == "consult") {
      if (!forest_.is(first, "library", 1))
        forest_.fail(term, "a program is one file; put the text of the other here");
    } else if (forest_.is(term, "if", 1)) {
      forest_.fail(term, "conditional compilation is not supported");
    } else {
      return without_effect.contains(name);
    }
    return true;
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

Database load(const base::SourcePtr& source, const std::optional<std::string>& query) {
  Database database;
  Loader loader(database, source, {});
  loader.consult(File::program, scan(source), database.program);
  database.question = query ? loader.query(*query) : own_question(database);
  return database;
}

}  // namespace tyne::compilers::prolog
