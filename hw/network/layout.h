// How many bits each kind of packet has. docs/network.md draws the layouts.
#pragma once

#include <algorithm>
#include <cstdint>

#include "base/keys.h"
#include "isa/packet.h"

namespace tyne::hw {

enum class Bits : std::uint32_t {};

namespace layout {

inline constexpr std::uint32_t endpoint = 14;
/// Where it goes, and its class.
inline constexpr std::uint32_t header = endpoint + 2;
inline constexpr std::uint32_t context = 8;
inline constexpr std::uint32_t flag = 1;
inline constexpr std::uint32_t address = 64;
inline constexpr std::uint32_t kind = 5;
inline constexpr std::uint32_t value = 64;
inline constexpr std::uint32_t store = 32;
inline constexpr std::uint32_t age = 16;
inline constexpr std::uint32_t token_kind = 2;
inline constexpr std::uint32_t operation = 5;
/// The opcode, the flags `r` and `d`, the marked slots, and the count. A supercombinator has one
/// more slot that can be marked.
inline constexpr std::uint32_t control = 8 + 2 + 4 + 16;
inline constexpr std::uint32_t text_length = 32;
inline constexpr std::uint32_t errand_kind = 4;
inline constexpr std::uint32_t load = 32;

static_assert(3 * base::most_parts + 1 <= 1U << endpoint && isa::opcode_count <= 1U << 8U &&
              base::raw(isa::Kind::moment) < 1U << kind &&
              base::raw(isa::Operation::halt) < 1U << operation);

constexpr std::uint32_t of(isa::Word word) {
  return kind + (word.is(isa::Kind::spare) || word.is(isa::Kind::unk) ? 0 : value);
}

inline std::uint32_t of(const isa::Instruction& instruction) {
  const unsigned empty =
      instruction.slots_holding(isa::Kind::spare) + instruction.slots_holding(isa::Kind::unk);
  return control + (is_supercombinator(instruction.opcode) ? flag : 0) + isa::slot_count * kind +
         (isa::slot_count - empty) * value;
}

/// What a token or an instruction says of the work that it belongs to. A budget takes the place of
/// a store.
constexpr std::uint32_t of(isa::StoreId in, std::uint16_t its_age, isa::Budget budget) {
  if (in != isa::root_store) return store + age;
  if (its_age != 0) return age;
  return budget != isa::Budget::needed ? store : 0;
}

}  // namespace layout

inline Bits bits_of(const isa::Token& token) {
  using namespace layout;
  // A control token says only whether it wakes an instruction that had to wait.
  const std::uint32_t word = token.kind == isa::TokenKind::control ? flag : of(token.word);
  return Bits{header + token_kind + flag + address + word +
              layout::of(token.store, token.age, token.budget)};
}

inline Bits bits_of(const isa::Request& request) {
  using namespace layout;
  std::uint32_t bits = header + endpoint + context + operation + flag + address + of(request.word);
  const bool pays = request.operation == isa::Operation::create && request.word.is(isa::Kind::am) &&
                    request.firing->budget != isa::Budget::needed;
  if (request.store != isa::root_store || pays) bits += store;
  if (request.operation == isa::Operation::create) bits += of(*request.cell);
  const bool ends_as_value = request.operation == isa::Operation::finish &&
                             request.word == isa::Word{isa::Kind::cell, request.address};
  if (request.operation == isa::Operation::rewrite || ends_as_value)
    bits += of(request.firing->instruction);
  if (request.text != nullptr) {
    constexpr std::size_t most_bytes = std::size_t{1} << 28U;
    bits +=
        text_length + 8 * static_cast<std::uint32_t>(std::min(request.text->size(), most_bytes));
  }
  return Bits{bits};
}

/// Of the reply to a request that has been served.
inline Bits bits_of(isa::Word reply, const isa::Request& request) {
  using namespace layout;
  const bool with_cell = request.operation == isa::Operation::inspect ||
                         (request.operation == isa::Operation::claim && reply.is(isa::Kind::sig));
  return Bits{header + context + flag + of(reply) + (with_cell ? of(*request.cell) : 0)};
}

inline constexpr Bits shortest_reply{layout::header + layout::context + layout::flag +
                                     layout::kind};

}  // namespace tyne::hw
