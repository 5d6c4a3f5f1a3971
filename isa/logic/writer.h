// Terms as text, as SWI-Prolog writes them. Each word of the term is read through the ports.
#pragma once

#include <string>

#include "isa/logic/terms.h"
#include "isa/logic/variants.h"

namespace tyne::isa::logic {

/// Where the terms to write are. A structure is any word for which `is_structure` holds.
class TermSource {
 public:
  TermSource(const Atoms& its_atoms, const Operators& its_operators)
      : atoms(its_atoms), operators(its_operators) {}
  virtual ~TermSource() = default;

  virtual Word resolve(Word term) = 0;
  virtual Word functor(Word structure) = 0;
  virtual Word argument(Word structure, std::uint32_t n) = 0;
  virtual std::uint64_t number_of(Word variable) = 0;
  virtual void note_walk(Word /*root*/, std::size_t /*structures*/) {}

  const Atoms& atoms;
  const Operators& operators;
};

// These two throw Trouble if the term is cyclic or its text is enormous.
std::string term_text(TermSource& source, Word term, Style style);
std::string term_text(Terms& terms, Word term, Style style);
/// The start of a term, for a message.
std::string brief(Terms& terms, Word term);

std::string atom_text(const Atoms& atoms, AtomId atom, bool quoted);
std::string number_text(Word number);

}  // namespace tyne::isa::logic
