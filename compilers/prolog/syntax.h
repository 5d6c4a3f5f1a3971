// Prolog terms. They lie side by side in one forest, since a list is as deep as it is long.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "isa/program.h"

namespace tyne::compilers::prolog {

enum class TermId : std::uint32_t {};
using Terms = std::vector<TermId>;

/// The file that a term stands in. Those that the program includes are numbered after these.
enum class File : std::uint16_t { program, library, query };  // NOLINT(performance-enum-size)

struct Place {
  File file = File::program;
  base::Position position{};
};

struct Term {
  /// A number, an atom or the name of a compound; `unk` for a variable, whose identity is its id.
  isa::Word word;
  Terms arguments;
  Place place;
  bool ground = true;

  [[nodiscard]] bool is_variable() const { return word.is(isa::Kind::unk); }
  [[nodiscard]] bool is_callable() const { return word.is(isa::Kind::atom); }
};

class Forest {
 public:
  /// It stays where it is when terms are added.
  const Term& operator[](TermId id) const { return terms_[base::raw(id)]; }

  TermId variable(Place place) { return make(isa::Word::unk(), {}, place); }
  TermId make(isa::Word word, Terms arguments, Place place);
  TermId make(std::string_view name, Terms arguments, Place place) {
    return make(isa::Word::atom(atoms.intern(name)), std::move(arguments), place);
  }
  TermId nil(Place place) { return make(isa::nil_word, {}, place); }
  TermId list(const Terms& elements, TermId tail);
  /// The same callable term with further arguments.
  TermId extended(TermId goal, const Terms& more);

  /// Of an atom or a compound; otherwise empty.
  [[nodiscard]] std::string_view name(TermId id) const;
  [[nodiscard]] bool is(TermId id, std::string_view name, std::size_t arity) const;
  [[nodiscard]] bool is_nil(TermId id) const;
  /// `n` counts from 0.
  [[nodiscard]] TermId argument(TermId id, std::size_t n) const { return (*this)[id].arguments[n]; }
  /// Appends the elements, and returns what ends the list.
  TermId elements(TermId list, Terms& found) const;
  /// Every occurrence, from left to right.
  [[nodiscard]] Terms variables(const Terms& roots) const;

  [[nodiscard]] base::Remark remark(Place place, std::string text) const {
    return {sources[base::raw(place.file)], place.position, std::move(text)};
  }
  [[noreturn]] void fail(Place place, std::string message) const;
  [[noreturn]] void fail(TermId id, std::string message) const {
    fail((*this)[id].place, std::move(message));
  }

  isa::Atoms atoms;
  /// Of the variables that were written.
  std::map<TermId, std::string> names;
  /// By File.
  std::vector<base::SourcePtr> sources;

 private:
  std::deque<Term> terms_;
};

}  // namespace tyne::compilers::prolog
