#include "isa/logic/terms.h"

#include <tuple>
#include <utility>

#include "base/text.h"
#include "isa/logic/arithmetic.h"

namespace tyne::isa::logic {
namespace {

/// The states of an entry in the bindings.
enum State : std::uint8_t {
  read_only,  ///< what a record holds
  unified,
  final,  ///< a stored term
};

/// After so many structures, a term may be cyclic or share its parts exponentially.
constexpr std::size_t unsuspected_structures = 4096;

template <class T>
int order_of(const T& a, const T& b) {
  if (a < b) return -1;
  return b < a ? 1 : 0;
}

bool is_in_code(Word structure) {
  return structure.is(Kind::am) || structure.address().process() == definition_memory;
}

int rank(Word term) {
  if (is_variable(term)) return 0;
  if (is_number(term)) return 1;
  return term.is(Kind::atom) ? 2 : 3;
}

}  // namespace

Terms::Terms(Search& search)
    : search_(search), memory_(search.memory()), scratch_(memory_.scratch()) {
  forget();
}

void Terms::forget() {
  scratch_.bindings.clear();
  scratch_.visited.clear();
  open_records_ = 0;
}

void Terms::open_record(ProcessId record, const Step& step) {
  // A solution of `all` has brought down every variable that `keep` names.
  const Location now = step.opcode == Opcode::keep ? Location{max_location + 1} : step.location;
  records_.at(open_records_++) = {record, &memory_.code().clauses[step.clause], now};
}

bool Terms::is_set(Word slot) const {
  const Record& record = records_[slot.address().process() == records_[0].process ? 0 : 1];
  return record.clause->set_at[raw(slot.address().location())] < record.now;
}

Word Terms::argument(ProcessId record, const Step& step, std::size_t i) {
  // Its own instruction came with the firing, but not another's, nor a `more`.
  if (i + 1 >= slot_count || step.location != memory_.execution().self().location())
    memory_.look_up();
  return step.arguments[i].relocated(record);
}

/// The end of the chain of bindings that the scratch has from `variable`, or null if it has none.
/// The chain is shortened, so that no later walk repeats this one. That saves no request, since it
/// stops at any variable that must be read from memory.
const WordMap::Entry* Terms::last_binding(Word variable) {
  WordMap& bindings = scratch_.bindings;
  WordMap::Entry* first = bindings.find(variable);
  WordMap::Entry* last = first;
  while (last != nullptr && last->state != final && is_variable(last->value)) {
    WordMap::Entry* next = bindings.find(last->value);
    if (next == nullptr) break;
    last = next;
  }
  while (first != last) first = bindings.find(std::exchange(first->value, last->key));
  return last;
}

Word Terms::resolve(Word term) {
  while (is_variable(term)) {
    if (const WordMap::Entry* entry = last_binding(term)) {
      if (entry->state == final) return entry->value;
      term = entry->value;
      continue;
    }
    const Word value =
        term.is(Kind::variable) || is_set(term) ? memory_.read(term.address()) : Word::unk();
    if (value.is(Kind::unk)) break;
    if (term.is(Kind::pm)) scratch_.bindings.add(term, value, read_only);
    term = value;
  }
  return term;
}

/// Its mark may come later, so it is read from memory itself.
Word Terms::first_word(Word structure) {
  return is_in_code(structure) ? argument(structure, 0) : memory_.read(at(structure, 0));
}

Word Terms::functor(Word structure) { return plain_functor(argument(structure, 0)); }

Word Terms::argument(Word structure, std::uint32_t n) {
  const Address address = structure.address();
  if (!is_in_code(structure)) return memory_.execution().read_lasting(at(structure, n));
  memory_.look_up();
  return memory_.code().words[raw(address.location()) + n].relocated(address.process());
}

void Terms::substitute(Word variable, Word stored) {
  scratch_.bindings.add(variable, stored, final);
}

Word Terms::bound(std::size_t i) const {
  const WordMap::Entry& entry = scratch_.bindings[i];
  return entry.state == read_only ? Word::spare() : entry.key;
}

bool Terms::seen_before(Word a, Word b) {
  if (++pairs_taken_ < unsuspected_structures) return false;
  if (!pairs_seen_) pairs_seen_ = std::make_unique<decltype(pairs_seen_)::element_type>();
  return !pairs_seen_->emplace(a.bits(), b.bits()).second;
}

/// If the functors agree, queues the pairs of arguments, so that the first is taken first.
bool Terms::push_arguments(Word a, Word b) {
  const Word name = functor(a);
  if (const Word other = functor(b); name != other) {
    clash_ = {{a, b}, {name, other}, scratch_.pairs.empty()};
    return false;
  }
  if (seen_before(a, b)) return true;
  for (std::uint32_t n = name.arity(); n > 0; --n) {
    const Word left = argument(a, n);
    scratch_.pairs.emplace_back(left, argument(b, n));
  }
  return true;
}

bool Terms::unify(Word a, Word b) {
  scratch_.pairs.assign(1, {a, b});
  while (!scratch_.pairs.empty()) {
    std::tie(a, b) = scratch_.pairs.back();
    scratch_.pairs.pop_back();
    a = resolve(a);
    // A variable of the running clause takes its partner as it stands, without following it.
    const bool takes = a.is(Kind::pm) && !b.is(Kind::pm) && !b.is(Kind::am);
    if (!takes) b = resolve(b);
    if (a == b) continue;
    // The younger is bound to the older, and a variable of a record is the youngest of all.
    const bool both = a.is(Kind::variable) && b.is(Kind::variable);
    if (!is_variable(a) || (b.is(Kind::pm) && !a.is(Kind::pm)) ||
        (both && a.address().location() < b.address().location())) {
      std::swap(a, b);
    }
    if (is_variable(a)) {
      scratch_.bindings.add(a, b, unified);
    } else if (!is_structure(a) || !is_structure(b)) {
      clash_ = {{a, b}, {a, b}, scratch_.pairs.empty()};
      return false;
    } else if (a.bits() != b.bits() && !push_arguments(a, b)) {
      return false;
    }
  }
  return true;
}

/// Of two resolved terms that are not both structures.
int Terms::compare_roots(Word a, Word b) {
  if (rank(a) != rank(b)) return rank(a) - rank(b);
  if (is_variable(a)) {
    // A variable of a record gets its age when it is first compared.
    const Word left = store(a, Mode::own);
    const Word right = store(b, Mode::own);
    return order_of(std::pair(left.address().location(), left.bits()),
                    std::pair(right.address().location(), right.bits()));
  }
  if (is_number(a)) {
    if (const int order = compare_numbers(a, b); order != 0) return order;
    // Of equal numbers a real comes first, and -0.0 before 0.0.
    return order_of(std::pair(a.is(Kind::integer), a.as_integer()),
                    std::pair(b.is(Kind::integer), b.as_integer()));
  }
  if (a == b) return 0;
  memory_.look_up();
  const Atoms& atoms = memory_.execution().atoms();
  if (a.name() == nil_atom || b.name() == nil_atom) return order_of(a.name(), b.name());
  memory_.execution().toil_over(base::common_start(atoms.text(a.name()), atoms.text(b.name())));
  return atoms.text(a.name()).compare(atoms.text(b.name()));
}

int Terms::compare(Word a, Word b) {
  scratch_.pairs.assign(1, {a, b});
  while (!scratch_.pairs.empty()) {
    std::tie(a, b) = scratch_.pairs.back();
    scratch_.pairs.pop_back();
    a = resolve(a);
    b = resolve(b);
    if (a == b) continue;
    if (!is_structure(a) || !is_structure(b)) {
      if (const int order = compare_roots(a, b); order != 0) return order;
    } else if (a.bits() != b.bits() && !push_arguments(a, b)) {
      const Word left = functor(a);
      const Word right = functor(b);
      if (left.arity() != right.arity()) return order_of(left.arity(), right.arity());
      return compare_roots(Word::atom(left.name()), Word::atom(right.name()));
    }
  }
  return 0;
}

void Terms::note_walk(Word root, std::size_t structures) {
  if (structures == unsuspected_structures) store(root, Mode::fresh);
}

Word Terms::new_variable() {
  const Location stamp = search_.stamp();
  return {Kind::variable, Address{memory_.allocate(), stamp}};
}

Word Terms::new_structure(Word functor, const std::vector<Word>& arguments) {
  Scratch::Copy& copy =
      scratch_.copies.emplace_back(Scratch::Copy{{}, functor, functor.arity(), true, false});
  for (const Word word : arguments) {
    scratch_.words.push_back(word);
    copy.ground = copy.ground && !word.is(Kind::open) && !word.is(Kind::variable);
  }
  return finish_structure().term;
}

Word Terms::new_list(const std::vector<Word>& elements) {
  Word list = nil_word;
  for (std::size_t i = elements.size(); i-- > 0;)
    list = new_structure(cons_functor, {elements[i], list});
  return list;
}

Word Terms::rename(Word variable, Mode mode) {
  if (mode == Mode::fresh) {
    if (const WordMap::Entry* known = scratch_.visited.find(variable)) return known->value;
    const Word copy = new_variable();
    scratch_.visited.add(variable, copy);
    return copy;
  }
  const Word copy = variable.is(Kind::pm)
                        ? new_variable()
                        : Word{Kind::variable, variable.address().with(memory_.allocate())};
  scratch_.bindings.add(variable, copy, mode == Mode::shared ? final : unified);
  return copy;
}

/// Gives the stored term, or starts the copy of a structure.
std::optional<Terms::Stored> Terms::begin_store(Word term, Mode mode) {
  bool unchanged = true;
  while (is_variable(term)) {
    if (const WordMap::Entry* entry = last_binding(term)) {
      unchanged = false;
      term = entry->value;
      if (entry->state == final) return Stored{term};
      continue;
    }
    if (mode == Mode::own && term.is(Kind::variable)) return Stored{term};
    const Word value =
        term.is(Kind::variable) || is_set(term) ? memory_.read(term.address()) : Word::unk();
    if (value.is(Kind::unk)) return Stored{rename(term, mode)};
    // Other branches may see the variable bound otherwise.
    unchanged = unchanged && !memory_.code().variant;
    if (term.is(Kind::pm)) scratch_.bindings.add(term, value, read_only);
    term = value;
  }
  if (term.is(Kind::am) || (term.is(Kind::open) && mode != Mode::own))
    return begin_structure(term, unchanged);
  return Stored{term, unchanged};
}

std::optional<Terms::Stored> Terms::begin_structure(Word structure, bool unchanged) {
  if (const WordMap::Entry* known = scratch_.visited.find(structure)) {
    if (known->value.is(Kind::unk)) throw Trouble(cyclic_term);
    return Stored{known->value, unchanged && known->value.bits() == structure.bits()};
  }
  const Word name = first_word(structure);
  if ((name.bits() & found_ground) != 0)
    return Stored{{Kind::ground, structure.address()}, unchanged};
  scratch_.visited.add(structure, Word::unk());
  // Reached through a binding of this firing, it does not make its holder ground for others.
  if (!unchanged && !scratch_.copies.empty()) scratch_.copies.back().unchanged = false;
  scratch_.copies.push_back({structure, name, 0, true, structure.is(Kind::open)});
  return std::nullopt;
}

/// The arguments of the innermost copy are on the stack.
Terms::Stored Terms::finish_structure() {
  const Scratch::Copy copy = scratch_.copies.back();
  scratch_.copies.pop_back();
  const std::size_t first = scratch_.words.size() - copy.done;
  Stored stored{{Kind::ground, copy.source.address()}, copy.unchanged};
  if (copy.unchanged) {
    memory_.write(at(copy.source, 0), Word{Kind::functor, copy.functor.bits() | found_ground});
  } else {
    const ProcessId object = memory_.allocate();
    stored.term = {copy.ground ? Kind::ground : Kind::open, at(object, 0)};
    memory_.write_part(at(object, 0), copy.functor);
    for (std::uint32_t n = 1; n <= copy.done; ++n)
      memory_.write_part(at(object, n), scratch_.words[first + n - 1]);
  }
  scratch_.words.resize(first);
  if (!copy.source.is(Kind::spare)) scratch_.visited.find(copy.source)->value = stored.term;
  return stored;
}

Word Terms::store(Word term, Mode mode) {
  scratch_.copies.clear();
  scratch_.words.clear();
  if (mode == Mode::fresh) scratch_.visited.clear();
  std::optional<Stored> stored = begin_store(term, mode);
  while (!scratch_.copies.empty()) {
    Scratch::Copy& copy = scratch_.copies.back();
    if (stored) {
      scratch_.words.push_back(stored->term);
      copy.ground = copy.ground && !stored->term.is(Kind::open) && !stored->term.is(Kind::variable);
      copy.unchanged = copy.unchanged && stored->unchanged;
      ++copy.done;
    }
    stored = copy.done == copy.functor.arity()
                 ? finish_structure()
                 : begin_store(argument(copy.source, copy.done + 1), mode);
  }
  if (mode == Mode::fresh) scratch_.visited.clear();
  return stored.value_or(Stored{}).term;
}

}  // namespace tyne::isa::logic
