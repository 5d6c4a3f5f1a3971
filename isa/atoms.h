// The names of a logic program's atoms.
#pragma once

#include <deque>
#include <map>
#include <string>
#include <string_view>

#include "isa/word.h"

namespace tyne::isa {

/// The empty list, which as in SWI-Prolog is not the atom '[]'.
inline constexpr AtomId nil_atom{0};
inline constexpr Word nil_word = Word::atom(nil_atom);
/// '[|]', the name of a list's cell.
inline constexpr AtomId cons_atom{1};
inline constexpr Word cons_functor = Word::functor(cons_atom, 2);

class Atoms {
 public:
  AtomId intern(std::string_view text) {
    const auto found = numbers_.find(text);
    if (found != numbers_.end()) return found->second;
    const auto atom = static_cast<AtomId>(texts_.size());
    bytes_ += text.size();
    numbers_.emplace(texts_.emplace_back(text), atom);
    return atom;
  }

  /// Atoms are never collected, so a run must stop making them once this is true.
  [[nodiscard]] bool crowded() const {
    return texts_.size() > most || bytes_ > most_mebibytes << 20U;
  }
  static constexpr std::size_t most = 4'000'000;
  static constexpr std::size_t most_mebibytes = 64;

  /// It stays where it is when other atoms are added.
  [[nodiscard]] const std::string& text(AtomId atom) const { return texts_[raw(atom)]; }

 private:
  std::deque<std::string> texts_{"[]", "[|]"};
  std::map<std::string, AtomId, std::less<>> numbers_{{"[|]", cons_atom}};
  std::size_t bytes_ = 0;
};

}  // namespace tyne::isa
