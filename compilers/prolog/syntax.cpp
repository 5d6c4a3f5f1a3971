#include "compilers/prolog/syntax.h"

#include <algorithm>

namespace tyne::compilers::prolog {

TermId Forest::make(isa::Word word, Terms arguments, Place place) {
  const bool ground = !word.is(isa::Kind::unk) &&
                      std::ranges::all_of(arguments, [&](TermId id) { return (*this)[id].ground; });
  terms_.push_back({word, std::move(arguments), place, ground});
  return static_cast<TermId>(terms_.size() - 1);
}

TermId Forest::list(const Terms& elements, TermId tail) {
  for (std::size_t i = elements.size(); i-- > 0;) {
    tail = make(isa::Word::atom(isa::cons_atom), {elements[i], tail}, (*this)[elements[i]].place);
  }
  return tail;
}

TermId Forest::extended(TermId goal, const Terms& more) {
  Terms arguments = (*this)[goal].arguments;
  arguments.insert(arguments.end(), more.begin(), more.end());
  return make((*this)[goal].word, std::move(arguments), (*this)[goal].place);
}

std::string_view Forest::name(TermId id) const {
  return (*this)[id].is_callable() ? std::string_view(atoms.text((*this)[id].word.name())) : "";
}

bool Forest::is(TermId id, std::string_view name, std::size_t arity) const {
  return (*this)[id].arguments.size() == arity && this->name(id) == name;
}

bool Forest::is_nil(TermId id) const {
  return (*this)[id].word == isa::nil_word && (*this)[id].arguments.empty();
}

TermId Forest::elements(TermId list, Terms& found) const {
  for (; is(list, "[|]", 2); list = argument(list, 1)) found.push_back(argument(list, 0));
  return list;
}

Terms Forest::variables(const Terms& roots) const {
  Terms found;
  Terms pending(roots.rbegin(), roots.rend());
  while (!pending.empty()) {
    const TermId id = pending.back();
    const Term& term = (*this)[id];
    pending.pop_back();
    if (term.is_variable()) found.push_back(id);
    if (!term.ground) pending.insert(pending.end(), term.arguments.rbegin(), term.arguments.rend());
  }
  return found;
}

void Forest::fail(Place place, std::string message) const {
  throw base::Error(sources[base::raw(place.file)], place.position, std::move(message));
}

}  // namespace tyne::compilers::prolog
