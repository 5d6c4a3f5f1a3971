#include "compilers/prolog/compiler.h"

#include <fmt/format.h>
#include "compilers/moded/compiler.h"
#include "compilers/prolog/dynamic.h"
#include "compilers/prolog/emit.h"
#include "compilers/prolog/facts.h"
#include "compilers/prolog/modes/modes.h"
#include "compilers/prolog/modes/ordering.h"
#include "isa/logic/code.h"

namespace tyne::compilers::prolog {
namespace {

using isa::Opcode;

const base::ChoiceKey bindings_key{
    "compile.prolog.bindings",
    {"copy_down", "variant", "combinators"},
    "How the branches of a Prolog program keep their bindings apart."};
const base::ChoiceKey goals_key{"compile.prolog.goals",
                                {"written", "reordered", "parallel"},
                                "Whether a clause's goals run as written, in an order that suits "
                                "the mode of its call, or also side by side."};
const base::ChoiceKey release_key{"compile.prolog.release",
                                  {"traced", "counted"},
                                  "Whether an activation record waits for a collection, or goes "
                                  "when its last descendant has ended."};
const base::FlagKey indexing_key{
    "compile.prolog.indexing", true,
    "Whether a goal starts only the clauses that its first argument can match."};
const base::NumberKey<> speculation_key{
    "compile.prolog.speculation",
    isa::logic::default_speculation,
    {0, 100'000'000},
    "calls",
    "What a branch and its descendants may do while a cut could still prune them."};

class Compiler {
 public:
  explicit Compiler(Database& database)
      : database_(database), forest_(database.forest), relations_(database) {}

  isa::Listing run(const base::Settings& settings) {
    isa::LogicDirectives logic{question(),
                               true,
                               settings[indexing_key],
                               settings[bindings_key] == "variant",
                               settings[speculation_key],
                               database_.operators};
    compile_pending();
    doubtful_ = true;
    if (relations_.has_dispatch()) fill_dispatch(relations_.dispatch());
    isa::Listing listing{forest_.sources[0], {}, {}, forest_.atoms};
    listing.directives.included = database_.included;
    listing.directives.logic = std::move(logic);
    for (Emitter& emitter : emitters_) listing.procedures.push_back(emitter.finish());
    return listing;
  }

  [[nodiscard]] const Relations& relations() const { return relations_; }

 private:
  std::uint32_t question() {
    const Place place = forest_[database_.question.term].place;
    Terms shown;
    for (const auto& [name, variable] : database_.question.variables) {
      if (!name.starts_with('_'))
        shown.insert(shown.end(), {forest_.make(name, {}, place), variable});
    }
    const Alternative question{{},    std::nullopt, database_.question.term, Cuts::own,
                               place, shown,        database_.question.flaw};
    std::vector<Line> lines = lower_body({forest_, relations_, "the question", false}, question);
    lines.push_back({Opcode::answer, std::nullopt, shown, place});
    return emitters_.emplace_back(forest_, relations_, 0).add_clause(lines, "the question");
  }

  void add_clause(std::size_t number, const Alternative& alternative) {
    const std::string& label = relations_[number].label;
    std::vector<Line> lines = lower_body({forest_, relations_, label, doubtful_}, alternative);
    lines.insert(lines.begin(), {Opcode::claus, std::nullopt, alternative.head, alternative.place});
    if (lines.back().opcode == Opcode::goal && lines.back().may_be_last) {
      lines.back().opcode = Opcode::lgoal;
    } else {
      lines.push_back({Opcode::endc, std::nullopt, {}, alternative.place});
    }
    const std::size_t before = emitters_[number].size();
    emitters_[number].add_clause(lines, label);
    isa::check_length(instructions_ += emitters_[number].size() - before,
                      forest_.sources[base::raw(alternative.place.file)],
                      alternative.place.position);
  }

  void compile_pending() {
    for (std::size_t number = emitters_.size(); number < relations_.size(); ++number) {
      emitters_.emplace_back(forest_, relations_, static_cast<std::uint32_t>(number));
      for (const Alternative& alternative : relations_[number].alternatives)
        add_clause(number, alternative);
    }
  }

  /// What it calls may mention more names, so it grows until nothing is new.
  void fill_dispatch(std::size_t number) {
    const auto grow = [&] {
      for (auto more = relations_.more_dispatch(); !more.empty();
           more = relations_.more_dispatch()) {
        for (const Alternative& alternative : more) add_clause(number, alternative);
        compile_pending();
      }
    };
    grow();
    for (const isa::AtomId name : database_.foreign_atoms) relations_.mention(name);
    grow();
    add_clause(number, relations_.last_dispatch());
    compile_pending();
  }

  Database& database_;
  Forest& forest_;
  Relations relations_;
  std::vector<Emitter> emitters_;
  std::size_t instructions_ = 0;
  bool doubtful_ = false;
};

/// Only compiling tells whether the question can reach the database, or look at any clause.
isa::Listing with_database(Database& database, const base::Settings& settings) {
  try {
    Compiler plain(database);
    isa::Listing listing = plain.run(settings);
    const Relations& used = plain.relations();
    if (!used.has_reached({"$add", 2}) && !used.has_reached({"$clause", 3})) return listing;
  } catch (const base::Error&) {
    // A predicate that is missing may be one that the program asserts.
    if (!has_assertions(database)) throw;
  }
  make_dynamic(database);
  Compiler dynamic(database);
  isa::Listing listing = dynamic.run(settings);
  if (!dynamic.relations().has_reached({"clause", 2})) return listing;
  expose_static_clauses(database);
  return Compiler(database).run(settings);
}

void warn_unless(bool unused, isa::Listing& listing, const base::ChoiceKey& key,
                 std::string_view obstacle) {
  if (!unused)
    listing.warnings.push_back(
        {nullptr, {}, fmt::format("{} has no effect on {}", key.info().name, obstacle)});
}

}  // namespace

isa::Listing translate(Database& database, const Options& options) {
  const base::Settings& settings = options.settings;
  isa::Listing listing = with_database(database, settings);
  const std::string_view hybrid = "a hybrid program";
  warn_unless(settings[bindings_key] != "combinators", listing, bindings_key, hybrid);
  warn_unless(settings[goals_key] == "written", listing, goals_key, hybrid);
  warn_unless(settings[release_key] == "traced", listing, release_key, hybrid);
  return listing;
}

isa::Program compile(const base::SourcePtr& source, const Options& options) {
  const base::Settings& settings = options.settings;
  Database database = load(source, options.query);
  Constants constants(options.constants);
  add_facts(database, constants);
  isa::Listing listing = with_database(database, settings);
  constants.settle();
  if (settings[bindings_key] == "combinators") {
    if (database.changes)
      database.forest.fail(database.question.term,
                           "the database is not supported with combinators");
    listing = moded::translate(database, settings);
    warn_unless(settings[goals_key] != "parallel", listing, goals_key,
                "combinators, whose goals are always reordered");
  } else if (settings[goals_key] != "written") {
    order_goals(database, settings[goals_key] == "parallel");
    listing = Compiler(database).run(settings);
  }
  std::optional<isa::LogicDirectives>& logic = listing.directives.logic;
  if (logic && !logic->variant) {
    logic->counted = settings[release_key] == "counted";
  } else {
    warn_unless(settings[release_key] == "traced", listing, release_key,
                "any scheme but copy-down");
  }
  return link(listing);
}

std::string list_modes(const base::SourcePtr& source, const Options& options) {
  Database database = load(source);
  Constants constants(options.constants);
  add_facts(database, constants);
  constants.settle();
  return modes_text(database);
}

}  // namespace tyne::compilers::prolog
