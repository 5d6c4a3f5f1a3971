#include "isa/logic/errors.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "isa/logic/writer.h"

namespace tyne::isa::logic {
namespace {

/// By Type.
constexpr std::array<std::string_view, type_names.size()> wanted_texts{"a list",
                                                                       "an atom",
                                                                       "an atom or a number",
                                                                       "a number",
                                                                       "a natural number",
                                                                       "a character",
                                                                       "a character code",
                                                                       "a compound term",
                                                                       "a goal",
                                                                       "one of the known options"};

bool is_option(const Memory& memory, const Relation& relation, Word key) {
  return std::ranges::any_of(relation.clauses, [&](std::uint32_t clause) {
    const std::vector<Word>& head = memory.step(memory.code().clauses[clause].start).arguments;
    if (head.empty() || is_variable(head[0])) return true;
    return key == (is_structure(head[0]) ? memory.code().words[raw(head[0].address().location())]
                                         : head[0]);
  });
}

}  // namespace

void refuse(Terms& terms, std::string_view error, std::string_view wanted, Word term) {
  if (is_variable(term))
    throw Trouble(fmt::format("arguments are not sufficiently instantiated: {} is needed", wanted));
  throw Trouble(
      fmt::format("{} error: {} is needed, but this is {}", error, wanted, brief(terms, term)),
      term);
}

void refuse(Terms& terms, Type wanted, Word term) {
  const std::string_view text = wanted_texts[raw(wanted)];
  const bool integer = term.is(Kind::integer);
  if (wanted == Type::natural && !integer) refuse(terms, "type", "an integer", term);
  if (wanted == Type::code && integer) refuse(terms, "representation", text, term);
  refuse(terms, wanted == Type::natural || wanted == Type::option ? "domain" : "type", text, term);
}

bool may_be(const Memory& memory, Type type, Word key, const Relation* relation) {
  const bool compound = is_structure(key) || key.is(Kind::functor);
  switch (type) {
    case Type::list: return key == nil_word || key == cons_functor || is_structure(key);
    case Type::atom: return key.is(Kind::atom);
    case Type::atomic: return !compound && !is_variable(key);
    case Type::number: return is_number(key);
    case Type::natural: return key.is(Kind::integer) && key.as_integer() >= 0;
    case Type::character:
      return key.is(Kind::atom) &&
             parse_value(Kind::character, memory.execution().atoms().text(key.name())).has_value();
    case Type::code:
      return key.is(Kind::integer) && key.bits() == static_cast<char32_t>(key.bits()) &&
             base::is_scalar(static_cast<char32_t>(key.bits()));
    case Type::compound: return compound;
    case Type::goal: return compound || key.is(Kind::atom);
    case Type::option:
      return is_structure(key) || relation == nullptr || is_option(memory, *relation, key);
  }
  base::broken_invariant();
}

void require(Terms& terms, Type type, Word term) {
  if (!may_be(terms.memory(), type, term)) refuse(terms, type, term);
}

void check_clash(Terms& terms, Type type, const Relation* relation) {
  const Terms::Clash clash = terms.clash();
  const bool first = may_be(terms.memory(), type, clash.keys[0], relation);
  if (clash.last && first != may_be(terms.memory(), type, clash.keys[1], relation))
    refuse(terms, type, clash.terms[first ? 1 : 0]);
}

Elements elements_of(Terms& terms, Word list) {
  Elements found{{}, terms.resolve(list)};
  while (is_structure(found.end) && terms.functor(found.end) == cons_functor) {
    found.all.push_back(terms.resolve(terms.argument(found.end, 1)));
    terms.note_walk(list, found.all.size());
    found.end = terms.resolve(terms.argument(found.end, 2));
  }
  if (found.end != nil_word && !is_variable(found.end)) refuse(terms, Type::list, found.end);
  return found;
}

}  // namespace tyne::isa::logic
