#include "sim/debugger/values.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "isa/inspection/result.h"
#include "isa/logic/writer.h"
#include "isa/tag.h"

namespace tyne::sim::debugger {
namespace {

using isa::Kind;
using isa::Word;

/// A value may be cyclic, or share its parts exponentially.
constexpr std::size_t most_parts = 1000;
constexpr std::string_view cut_mark = "...";

std::string literal_text(Word word) {
  return word.is(Kind::error) ? fmt::format("<{}>", describe(word.failure())) : value_text(word);
}

std::string links_text(const Snapshot& memory, Word list) {
  std::vector<std::string> elements;
  for (; list.is(Kind::ground) && elements.size() < most_parts;
       list = memory.word({list.address().process(), isa::Location{1}}))
    elements.push_back(literal_text(memory.word(list.address())));
  if (list != isa::nil_word) elements.emplace_back(cut_mark);
  return fmt::format("[{}]", fmt::join(elements, ","));
}

/// An element that is not there yet reads as this variable, which nothing binds.
constexpr Word never_bound{Kind::variable, isa::Address{isa::definition_memory, isa::Location{0}}};

std::string tuple_text(const Snapshot& memory, Word value) {
  std::size_t parts = 0;
  const auto peek = [&](isa::Address address) {
    if (address == never_bound.address()) return Word::unk();
    const Word held = ++parts > most_parts ? Word::unk() : memory.bound(address);
    return held.is(Kind::unk) ? never_bound : held;
  };
  std::string text = isa::show_value(value, memory.atoms, isa::Gaps::show, peek).text;
  if (parts <= most_parts) return text;
  // What was not read would pass for unbound.
  text.resize(text.find_last_not_of("_) ") + 1);
  return fmt::format("{} {}", text, cut_mark);
}

class GraphWriter {
 public:
  explicit GraphWriter(const Snapshot& memory)
      : memory_(memory),
        haskell_(memory.program.uses(isa::Opcode::report)),
        ccore_(memory.program.uses(isa::Opcode::solution)) {}

  /// `nested` if it is an operand of a constructor.
  std::string text(Word word, bool nested) {
    if (++parts_ > most_parts) return std::string(cut_mark);
    const Part part = read(word);
    if (!part.text.empty()) return part.text;
    if (is_link(part)) return list_text(part);
    if (part.fields.empty()) {
      const std::string leaf = leaf_text(part.head);
      return haskell_ && nested && leaf.starts_with('-') ? "(" + leaf + ")" : leaf;
    }
    return constructor_text(part, nested);
  }

 private:
  /// A literal or a constructor with its fields; a pair, whose head is spare; or else some text.
  struct Part {
    Word head{};
    std::vector<Word> fields{};
    std::string text{};
  };

  [[nodiscard]] Part read(Word word) const {
    for (std::size_t steps = 0; steps < most_parts; ++steps) {
      if (word.is_literal()) return {word};
      if (word.is(Kind::ground)) return {.text = term_text(memory_, word, {})};
      if (word.is(Kind::variable)) {
        word = memory_.bound(word.address());
        if (word.is(Kind::unk)) return {.text = "_"};
        continue;
      }
      const auto node =
          word.is_address() || word.is_awaiting() ? memory_.node(word.address()) : std::nullopt;
      if (!node) break;
      if (node->is_value()) return part_of(*node);
      if (node->opcode != isa::Opcode::distl && node->opcode != isa::Opcode::i) break;
      word = (*node)[isa::Slot{1}];
    }
    return {.text = std::string(unevaluated_mark)};
  }

  static Part part_of(const isa::Instruction& node) {
    if (node.opcode == isa::Opcode::pair && !node[isa::Slot{2}].is(Kind::spare))
      return {{}, {node[isa::Slot{1}], node[isa::Slot{2}]}};
    if (!node.is_constructed()) return {.text = "<function>"};
    Part part{node[isa::Slot{1}]};
    for (unsigned n = 2; n < node.first_output(); ++n) part.fields.push_back(node[isa::slot(n)]);
    return part;
  }

  [[nodiscard]] isa::Tag tag_of(Word head) const {
    return head.is(Kind::atom) ? isa::Tag::read(memory_.atoms.text(head.name())) : isa::Tag{"?"};
  }
  [[nodiscard]] bool is_link(const Part& part) const {
    return part.fields.size() == 2 && (part.head.is(Kind::spare) ||
                                       (haskell_ && tag_of(part.head).name == isa::list_tag.name));
  }

  [[nodiscard]] std::string leaf_text(Word word) const {
    const bool capitals = haskell_ || ccore_;
    if (word.is(Kind::boolean) && capitals) return word.bits() != 0 ? "True" : "False";
    if (word.is(Kind::character)) return "'" + value_text(word) + "'";
    if (!word.is(Kind::atom)) return literal_text(word);
    if (capitals) return std::string(tag_of(word).name);
    return word == isa::nil_word ? "[]" : fmt::format("\"{}\"", memory_.atoms.text(word.name()));
  }

  std::string list_text(Part link) {
    std::vector<std::string> elements;
    std::string letters;
    bool all_letters = true;
    Word rest;
    for (; is_link(link) && parts_ <= most_parts; link = read(rest)) {
      const Word head = read(link.fields[0]).head;
      all_letters = all_letters && head.is(Kind::character);
      if (all_letters) letters += value_text(head);
      elements.push_back(text(link.fields[0], false));
      rest = link.fields[1];
    }
    const std::string end = text(rest, false);
    if (end == "[]")
      return all_letters ? '"' + letters + '"' : fmt::format("[{}]", fmt::join(elements, ","));
    return haskell_ ? fmt::format("({}:{})", fmt::join(elements, ":"), end)
                    : fmt::format("[{}|{}]", fmt::join(elements, ","), end);
  }

  std::string constructor_text(const Part& part, bool nested) {
    const isa::Tag tag = tag_of(part.head);
    const bool commas = !haskell_ || tag.name.starts_with("(,");
    std::vector<Word> words = part.fields;
    // A constructor without a name, in the last field, holds further ones.
    for (Part more = read(words.back());
         !more.fields.empty() && more.head.is(Kind::atom) && tag_of(more.head).name.empty();
         more = read(words.back())) {
      words.pop_back();
      words.insert(words.end(), more.fields.begin(), more.fields.end());
    }
    std::vector<std::string> fields;
    fields.reserve(words.size());
    for (const Word field : words) fields.push_back(text(field, !commas));
    if (commas) return fmt::format("{}({})", haskell_ ? "" : tag.name, fmt::join(fields, ","));
    const std::string whole = tag.precedence && fields.size() == 2
                                  ? fmt::format("{} {} {}", fields[0], tag.name, fields[1])
                                  : fmt::format("{} {}", tag.name, fmt::join(fields, " "));
    return nested ? "(" + whole + ")" : whole;
  }

  const Snapshot& memory_;
  bool haskell_;
  bool ccore_;
  std::size_t parts_ = 0;
};

class StillTerms final : public isa::logic::TermSource {
 public:
  StillTerms(const Snapshot& memory, const isa::logic::Step& step)
      : TermSource(memory.atoms, memory.program.logic().operators), memory_(memory), step_(step) {}

  Word resolve(Word term) override {
    const isa::logic::Clause& clause = memory_.program.logic().clauses[step_.clause];
    while (isa::logic::is_variable(term)) {
      if (term.is(Kind::pm) &&
          clause.set_at[base::raw(term.address().location())] >= step_.location)
        break;
      const Word value = memory_.word(term.address());
      if (value.is(Kind::unk)) break;
      term = value;
    }
    return term;
  }
  Word functor(Word structure) override {
    return isa::logic::plain_functor(argument(structure, 0));
  }
  Word argument(Word structure, std::uint32_t n) override {
    if (++reads_ > 100 * most_parts)
      throw isa::logic::Trouble("it is cyclic, or too large to show");
    const isa::Address address = structure.address();
    if (!structure.is(Kind::am) && address.process() != isa::definition_memory)
      return memory_.word(isa::logic::at(structure, n));
    return memory_.program.logic().words[base::raw(address.location()) + n].relocated(
        address.process());
  }
  std::uint64_t number_of(Word variable) override {
    return numbers_.try_emplace(variable.bits(), numbers_.size() + 1).first->second;
  }

 private:
  const Snapshot& memory_;
  const isa::logic::Step& step_;
  std::map<std::uint64_t, std::uint64_t> numbers_;
  std::size_t reads_ = 0;
};

}  // namespace

std::string flow_text(const Snapshot& memory, Word value, bool truth) {
  if (memory.program.uses(isa::Opcode::result)) return tuple_text(memory, value);
  if (value == isa::nil_word || value.is(Kind::ground)) return links_text(memory, value);
  return literal_text(truth && value.is(Kind::integer) ? Word::boolean(value.bits() != 0) : value);
}

std::string graph_text(const Snapshot& memory, Word value) {
  return GraphWriter(memory).text(value, false);
}

std::string term_text(const Snapshot& memory, Word term, const isa::logic::Step& step) try {
  StillTerms source(memory, step);
  return isa::logic::term_text(source, term, isa::logic::Style::writeq);
} catch (const isa::logic::Trouble& trouble) {
  return fmt::format("<{}>", trouble.what());
}

}  // namespace tyne::sim::debugger
