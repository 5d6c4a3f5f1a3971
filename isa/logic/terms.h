// Terms, as one firing sees them: unifying, comparing and copying.
//
// A term is a number, an atom, a `variable`, or an `open` or `ground` structure in passive memory;
// or, within the firing, a variable of a record (`pm`) or a structure of the code over such
// variables (`am`). Bindings are made in the context's scratch, so a failure leaves no trace and a
// caller's terms can be unified where they lie. `store` then turns a term into one that can be
// kept.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <set>
#include <vector>

#include "isa/logic/search.h"

namespace tyne::isa::logic {

inline constexpr const char* cyclic_term = "a term contains itself; Tyne has no cyclic terms";

inline bool is_variable(Word term) { return term.is(Kind::variable) || term.is(Kind::pm); }
inline bool is_structure(Word term) {
  return term.is(Kind::open) || term.is(Kind::ground) || term.is(Kind::am);
}
inline bool is_number(Word term) { return term.is(Kind::integer) || term.is(Kind::real); }

class Terms {
 public:
  enum class Mode : std::uint8_t {
    /// The terms are this branch's alone: they stay where they are.
    own,
    /// Others may see them: what is not ground is copied, and a variable is bound to its copy.
    shared,
    /// As `copy_term`: what is not ground is copied, and no variable is bound.
    fresh,
  };

  /// Where a unification failed.
  struct Clash {
    std::array<Word, 2> terms;
    /// For each, its functor if that was read, and otherwise the term itself.
    std::array<Word, 2> keys;
    /// Nothing was left to unify: it is at the root or, in a list, not within an element.
    bool last = false;
  };

  explicit Terms(Search& search);

  [[nodiscard]] const Memory& memory() const { return memory_; }

  /// Makes the variables of a record known, as they are just before `step`. At most two.
  void open_record(ProcessId record, const Step& step);
  Word argument(ProcessId record, const Step& step, std::size_t i);

  /// Follows bindings to a variable that is unbound, or to what is no variable.
  Word resolve(Word term);
  Word functor(Word structure);
  /// `n` counts from 1.
  Word argument(Word structure, std::uint32_t n);

  bool unify(Word a, Word b);
  /// Of the last `unify`, which must have failed.
  [[nodiscard]] const Clash& clash() const { return clash_; }
  /// Negative, zero or positive, in the standard order.
  int compare(Word a, Word b);

  /// Throws Trouble if the term is cyclic.
  Word store(Word term, Mode mode);
  /// A walk of `root` reports how many structures it has met. Throws Trouble if it could not end.
  void note_walk(Word root, std::size_t structures);
  Word new_variable();
  /// The arguments must have been stored.
  Word new_structure(Word functor, const std::vector<Word>& arguments);
  Word new_list(const std::vector<Word>& elements);

  /// Makes `variable` stand for a term that has been stored.
  void substitute(Word variable, Word stored);
  /// The variables that have been bound, in order; `store` may add more. Those of a record that
  /// were only read are spare.
  [[nodiscard]] std::size_t bindings() const { return scratch_.bindings.size(); }
  [[nodiscard]] Word bound(std::size_t i) const;
  /// Starts again with no bindings.
  void forget();

 private:
  struct Record {
    ProcessId process{};
    const Clause* clause = nullptr;
    Location now{};
  };
  /// A stored term, and whether it is ground where it lay.
  struct Stored {
    Word term;
    bool unchanged = false;
  };

  [[nodiscard]] bool is_set(Word slot) const;
  const WordMap::Entry* last_binding(Word variable);
  Word first_word(Word structure);
  bool seen_before(Word a, Word b);
  int compare_roots(Word a, Word b);
  bool push_arguments(Word a, Word b);

  std::optional<Stored> begin_store(Word term, Mode mode);
  std::optional<Stored> begin_structure(Word structure, bool unchanged);
  Word rename(Word variable, Mode mode);
  Stored finish_structure();

  Search& search_;
  const Memory& memory_;
  Scratch& scratch_;
  std::array<Record, 2> records_{};
  std::size_t open_records_ = 0;
  Clash clash_;
  std::size_t pairs_taken_ = 0;
  std::unique_ptr<std::set<std::pair<std::uint64_t, std::uint64_t>>> pairs_seen_;
};

}  // namespace tyne::isa::logic
