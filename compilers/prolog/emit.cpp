#include "compilers/prolog/emit.h"

#include <algorithm>
#include <set>

#include "isa/logic/code.h"
#include "isa/logic/records.h"
#include "isa/logic/variants.h"

namespace tyne::compilers::prolog {

using isa::Argument;
using isa::Opcode;
using isa::Word;

namespace {

/// Whether the record is sure to be the same one afterwards, with its dead words too.
bool keeps_record(Opcode opcode) {
  return (opcode >= Opcode::test_lt && opcode <= Opcode::test_ne) || opcode == Opcode::calc ||
         opcode == Opcode::type || opcode == Opcode::order || opcode == Opcode::differ ||
         opcode == Opcode::cut || opcode == Opcode::guard;
}

}  // namespace

Argument Emitter::argument(TermId id) {
  const Term& term = (*forest_)[id];
  if (term.is_variable()) {
    const auto next = static_cast<std::uint32_t>(isa::logic::first_variable + variables_.size());
    return isa::Reference{isa::Kind::pm, number_, variables_.emplace(id, next).first->second};
  }
  if (term.is_callable()) relations_->mention(term.word.name());
  if (term.arguments.empty()) return term.word;
  pending_.push_back(id);
  const auto size = static_cast<std::uint32_t>((2 + term.arguments.size() + isa::slot_count - 1) /
                                               isa::slot_count);
  return isa::Reference{isa::Kind::am, number_, std::exchange(reserved_, reserved_ + size)};
}

/// What does not fit in six slots goes into `more`.
void Emitter::append(std::vector<isa::Draft>& code, Opcode opcode,
                     const std::vector<Argument>& arguments, Place place,
                     const std::string& label) const {
  const isa::Origin origin{
      place.position, label,
      place.file == File::program ? nullptr : forest_->sources[base::raw(place.file)],
      place.file == File::library, label};
  code.push_back({opcode, 1, {}, origin});
  for (const Argument& each : arguments) {
    if (code.back().arguments.size() == isa::slot_count)
      code.push_back({Opcode::more, 1, {}, origin});
    code.back().arguments.push_back(each);
  }
}

void Emitter::add_structures(const std::string& label) {
  for (std::size_t i = 0; i < pending_.size(); ++i) {  // NOLINT(modernize-loop-convert): it grows
    const Term& term = (*forest_)[pending_[i]];
    std::vector<Argument> arguments{
        term.word, Word::integer(static_cast<std::int64_t>(term.arguments.size()))};
    for (const TermId part : term.arguments) arguments.push_back(argument(part));
    append(structures_, term.ground ? Opcode::gfunc : Opcode::func, arguments, term.place, label);
  }
  pending_.clear();
}

/// A record holds a variable from its first use to its last: see isa/logic/records.cpp.
void Emitter::add_symbols(const std::vector<const Line*>& lines,
                          const std::vector<isa::Location>& starts) {
  if (lines[0]->place.file == File::library) return;
  std::map<TermId, std::set<std::size_t>> uses;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    for (const TermId variable : forest_->variables(lines[i]->arguments)) uses[variable].insert(i);
  }
  for (const auto& [variable, used] : uses) {
    const auto name = forest_->names.find(variable);
    const Place place = (*forest_)[variable].place;
    if (name == forest_->names.end() || place.file == File::library) continue;
    isa::Symbol& symbol =
        symbols_.emplace_back(isa::Symbol{name->second,
                                          place.position,
                                          isa::Symbol::Home::word,
                                          {{isa::Location{variables_.at(variable)}}},
                                          {starts.front(), starts.back()}});
    if (place.file != File::program) symbol.source = forest_->sources[base::raw(place.file)];
    const auto first = std::ranges::find_if(
        used, [&](std::size_t i) { return !isa::logic::is_aside(lines[i]->opcode); });
    std::size_t last = *used.rbegin();
    const bool kept = first != used.end() && *first < last;
    while (kept && last + 1 < lines.size() && keeps_record(lines[last]->opcode)) ++last;
    symbol.held = {starts[(kept ? *first : last) + 1], starts[last + 1]};
    for (const std::size_t i : used) {
      if (symbol.held.contains(starts[i + 1])) symbol.arrivals.push_back(starts[i + 1]);
    }
  }
}

std::uint32_t Emitter::add_clause(const std::vector<Line>& lines, const std::string& label) {
  const std::size_t start = clauses_.size();
  variables_.clear();
  std::size_t last = start;
  std::vector<const Line*> steps;
  std::vector<isa::Location> starts;
  for (const Line& line : lines) {
    if (line.opcode == Opcode::expect) {
      append(expectations_, line.opcode,
             {(*forest_)[line.arguments[0]].word, Word::integer(static_cast<std::int64_t>(last))},
             line.place, label);
      continue;
    }
    last = clauses_.size();
    steps.push_back(&line);
    starts.push_back(static_cast<isa::Location>(last));
    std::vector<Argument> arguments;
    if (line.relation || line.opcode == Opcode::claus)
      arguments.emplace_back(Word::integer(line.relation.value_or(0)));
    for (const TermId id : line.arguments) {
      // The atom that names an opcode's function is no data, so it makes nothing callable.
      arguments.push_back(arguments.empty() && isa::logic::has_variant(line.opcode)
                              ? (*forest_)[id].word
                              : argument(id));
    }
    if (line.opcode == Opcode::codes) relations_->mention_all();
    append(clauses_, line.opcode, arguments, line.place, label);
  }
  add_structures(label);
  starts.push_back(static_cast<isa::Location>(clauses_.size()));
  add_symbols(steps, starts);
  if (lines[0].opcode == Opcode::claus)
    clauses_[start].arguments[0] = Word::integer(static_cast<std::int64_t>(variables_.size()));
  return static_cast<std::uint32_t>(variables_.size());
}

isa::DraftProcedure Emitter::finish() {
  const auto offset = static_cast<std::uint32_t>(clauses_.size());
  // The last endc of a relation has an operand (Millichamp 8.3).
  if (!clauses_.empty() && clauses_.back().opcode == Opcode::endc)
    clauses_.back().arguments.emplace_back(Word::integer(0));
  if (number_ == 0) clauses_[0].count = 0;
  clauses_.insert(clauses_.end(), structures_.begin(), structures_.end());
  clauses_.insert(clauses_.end(), expectations_.begin(), expectations_.end());
  for (isa::Draft& draft : clauses_) {
    for (Argument& each : draft.arguments) {
      auto* reference = std::get_if<isa::Reference>(&each);
      if (reference != nullptr && reference->kind == isa::Kind::am) reference->offset += offset;
    }
  }
  return {"", std::move(clauses_), std::move(symbols_)};
}

}  // namespace tyne::compilers::prolog
