#include "isa/inspection/result.h"

#include <unordered_set>
#include <utility>
#include <vector>

#include "isa/memory/collection.h"

namespace tyne::isa {
namespace {

/// Sharing can make the text of a small structure exponentially long.
constexpr std::size_t longest_text = 100'000'000;

/// It keeps a stack of its own, since a list is a tuple nested as deep as it is long.
class Writer {
 public:
  Writer(const Atoms& atoms, Gaps gaps, const std::function<Word(Address)>& peek)
      : atoms_(atoms), gaps_(gaps), peek_(peek) {}

  Shown run(Word value) && {
    write(value);
    while (!open_.empty() && !shown_.gap && !shown_.too_long) {
      advance();
      shown_.too_long = shown_.text.size() > longest_text;
    }
    return std::move(shown_);
  }

 private:
  void advance() {
    auto& [tuple, written] = open_.back();
    if (written == raw(tuple.address().location())) {
      shown_.text += ')';
      inside_.erase(tuple.bits());
      open_.pop_back();
      return;
    }
    shown_.text += ' ';
    const Address cell{tuple.address().process(), Location{++written}};
    const Word element = tuple.is(Kind::array) ? Word{Kind::variable, cell} : peek_(cell);
    if (element.is(Kind::unk)) {
      shown_.gap = cell;
    } else {
      write(element);
    }
  }

  void write(Word word) {
    while (word.is(Kind::variable)) {
      const Word bound = peek_(word.address());
      if (bound.is(Kind::unk)) {
        if (gaps_ == Gaps::stop) shown_.gap = word.address();
        shown_.text += '_';
        return;
      }
      word = bound;
    }
    if (!word.is(Kind::tuple) && !word.is(Kind::array)) {
      shown_.text += leaf_text(word);
    } else if (inside_.insert(word.bits()).second) {
      shown_.text += "(tuple";
      open_.emplace_back(word, 0);
    } else {
      shown_.text += "...";
    }
  }

  [[nodiscard]] std::string leaf_text(Word word) const {
    if (word.is(Kind::atom)) return word.name() == nil_atom ? "nil" : atoms_.text(word.name());
    if (word.is(Kind::closure)) return "<function>";
    return value_text(word);
  }

  const Atoms& atoms_;
  Gaps gaps_;
  const std::function<Word(Address)>& peek_;
  Shown shown_;
  std::vector<std::pair<Word, std::uint32_t>> open_;  // tuples, and how many elements are written
  std::unordered_set<std::uint64_t> inside_;          // the same tuples
};

}  // namespace

Shown show_value(Word value, const Atoms& atoms, Gaps gaps,
                 const std::function<Word(Address)>& peek) {
  return Writer(atoms, gaps, peek).run(value);
}

Shown show_result(const Program& program, const Stores& stores) {
  const auto peek = [&](Address address) {
    const Cell* cell = stores.find({address, {}});
    return cell != nullptr ? cell->instruction[Slot{1}] : Word::unk();
  };
  for (PassiveStore* store : stores.passive) {
    const Word result = store->serve({Operation::read, {}, result_address, {}});
    if (!result.is(Kind::unk)) return show_value(result, program.atoms(), Gaps::show, peek);
  }
  return {"", result_address};
}

Location result_site(const Program& program) {
  std::uint32_t index = 0;
  while (program.at(program.location(index)).opcode != Opcode::result) ++index;
  return program.location(index);
}

}  // namespace tyne::isa
