#include "compilers/prolog/compiler.h"

#include "compilers/prolog/emit.h"
#include "isa/logic/code.h"

namespace tyne::compilers::prolog {
namespace {

using isa::Opcode;

const base::ChoiceKey bindings_key{
    "compile.prolog.bindings",
    {"copy_down", "variant"},
    "How the branches of a Prolog program keep their bindings apart."};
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

}  // namespace

isa::Listing translate(Database& database, const Options& options) {
  return Compiler(database).run(options.settings);
}

isa::Program compile(const base::SourcePtr& source, const Options& options) {
  Database database = load(source, options.query);
  return link(translate(database, options));
}

}  // namespace tyne::compilers::prolog
