#include "hw/processor/cache.h"

#include <algorithm>
#include <bit>

namespace tyne::hw {
namespace {

using isa::Operation;
using isa::Word;

/// All of a value's cell but its slots.
struct Heading {
  isa::Location origin;
  isa::Opcode opcode;
  std::uint8_t marked;
  std::uint8_t slots;
  bool waited;
};

}  // namespace

Cache::Cache(const Setup& setup, const isa::Program& program)
    : program_(program),
      ways_(std::min(setup[keys::cache_ways], setup[keys::cache_words])),
      set_count_(setup[keys::cache_words] / ways_) {}

std::optional<Cache::Part> Cache::part_of(const isa::Request& request) {
  switch (request.operation) {
    case Operation::read: return request.lasting ? std::optional(Part::word) : std::nullopt;
    case Operation::peek: return Part::bound;
    // Apart from `bound`, since the bank must hear once that the value is still wanted.
    case Operation::reserve: return Part::kept;
    case Operation::claim:
    case Operation::result: return Part::result;
    case Operation::inspect: return Part::heading;
    default: return std::nullopt;
  }
}

std::optional<Word> Cache::answer(const isa::Request& request) {
  const Tag tag{request.address.with(isa::Slot{1}), request.store,
                part_of(request).value_or(Part::word)};
  const Entry* entry = find(set_of(tag), tag);
  if (entry == nullptr) return std::nullopt;
  if (tag.part != Part::heading) return entry->word;
  return read_cell(tag, entry->word, *request.cell) ? std::optional(Word::spare()) : std::nullopt;
}

std::uint32_t Cache::learn(const isa::Request& request, Word reply) {
  const isa::Address address = request.address.with(isa::Slot{1});
  if (request.lasting) {
    const Word word = request.operation == Operation::write ? request.word : reply;
    return word.is(isa::Kind::unk) ? 0 : keep({address, {}, Part::word, true}, word);
  }
  const auto tag = [&](Part part) {
    const bool defined = !is_object(address.process()) && program_.contains(address.location()) &&
                         program_.is_value(program_.at(address.location()));
    return Tag{address, request.store, part, defined};
  };
  const auto keep_final = [&](Part part, Word word) {
    return is_final(word) ? keep(tag(part), word) : 0;
  };
  switch (request.operation) {
    case Operation::inspect: return keep_cell(tag(Part::heading), *request.cell);
    case Operation::create: return keep_cell({address, {}, Part::heading, true}, *request.cell);
    case Operation::bind:
      return keep_final(Part::bound, reply.is(isa::Kind::unk) ? request.word : reply);
    case Operation::finish:
      if (!program_.is_node(request.firing->instruction)) return 0;
      return request.word == Word{isa::Kind::cell, address}
                 ? keep_cell(tag(Part::heading), request.firing->instruction)
                 : keep_final(Part::result, request.word);
    default: break;
  }
  const std::optional<Part> part = part_of(request);
  return part ? keep_final(*part, reply) : 0;
}

Cache::Set Cache::set_of(const Tag& tag) {
  std::uint64_t set = base::scramble(tag.address.bits()) % set_count_ + base::raw(tag.part);
  if (set >= set_count_) set %= set_count_;
  const std::size_t page_size = std::size_t{std::min(sets_a_page, set_count_)} * ways_;
  std::size_t& end = pages_[{1 + set / sets_a_page}];
  if (end == 0) entries_.resize(end = entries_.size() + page_size);
  return {&entries_[end - page_size + set % sets_a_page * ways_], ways_};
}

Cache::Entry* Cache::find(Set set, const Tag& tag) {
  for (auto entry = set.begin(); entry != set.end() && entry->tag.address != isa::Address{};
       ++entry) {
    const Tag& held = entry->tag;
    if (held.address != tag.address || held.part != tag.part ||
        (!held.in_all_stores && held.store != tag.store))
      continue;
    std::rotate(set.begin(), entry, entry + 1);
    return set.data();
  }
  return nullptr;
}

std::uint32_t Cache::keep(const Tag& tag, Word word) {
  const Set set = set_of(tag);
  if (find(set, tag) != nullptr) return 0;
  std::ranges::copy_backward(set.first(set.size() - 1), set.end());
  set.front() = {tag, word};
  return 1;
}

std::uint32_t Cache::keep_cell(Tag tag, const isa::Instruction& instruction) {
  if (!program_.is_value(instruction)) return 0;
  const auto slots = static_cast<std::uint8_t>(last_used_slot(instruction));
  const Heading heading{instruction.origin, instruction.opcode, instruction.marked, slots,
                        instruction.waited};
  std::uint32_t words = keep(tag, {isa::Kind::integer, std::bit_cast<std::uint64_t>(heading)});
  for (unsigned n = 1; n <= slots; ++n) {
    tag.part = static_cast<Part>(base::raw(Part::heading) + n);
    words += keep(tag, instruction[isa::slot(n)].relocated(tag.address.process()));
  }
  tag.part = Part::result;
  return words + keep(tag, {isa::Kind::cell, tag.address});
}

bool Cache::read_cell(Tag tag, Word heading, isa::Instruction& instruction) {
  const auto [origin, opcode, marked, slots, waited] = std::bit_cast<Heading>(heading.bits());
  isa::Instruction found;
  found.opcode = opcode;
  found.retain = found.demands = true;
  found.marked = marked;
  found.waited = waited;
  found.origin = origin;
  for (unsigned n = 1; n <= slots; ++n) {
    tag.part = static_cast<Part>(base::raw(Part::heading) + n);
    const Entry* entry = find(set_of(tag), tag);
    if (entry == nullptr) return false;
    found.set(isa::slot(n), entry->word);
  }
  instruction = found;
  return true;
}

}  // namespace tyne::hw
