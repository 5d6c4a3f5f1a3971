// The word: a whole instruction argument, which slots, tokens and passive memory all hold
// (Millichamp 4.1, 4.2).
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "isa/address.h"

namespace tyne::isa {

enum class Kind : std::uint8_t {
  spare,
  unk,
  functor,  ///< the first word of a structure
  // The kinds of `litv`.
  integer,
  real,
  boolean,
  character,
  atom,
  error,
  // The kinds that hold an address.
  pm,
  am,
  prop,
  sig,
  cell,      ///< a pair or a partial application in active memory
  variable,  ///< a logical variable: a passive location or a cell that is written once
  open,      ///< a structure that may contain variables
  ground,    ///< a structure that is known to contain none
  // An object of write-once cells, from location 1. The location in the word is its length.
  tuple,    ///< each cell is given a value by a computation
  array,    ///< each cell is a logical variable
  closure,  ///< as `tuple`, with the number of a procedure in place of the length
  /// What a demand for a history carries: an instance, and a time in place of the location.
  moment,
};

/// Why an operation gave no value. Where faults are deferred, it travels in an `error` word.
enum class Failure : std::uint8_t {
  overflow,
  real_overflow,
  division_by_zero,
  end_of_input,
  unification,
  empty_list
};

enum class AtomId : std::uint32_t {};
class Atoms;

class Word {
 public:
  constexpr Word() = default;
  constexpr Word(Kind kind, std::uint64_t bits) : bits_(bits), kind_(kind) {}
  constexpr Word(Kind kind, Address address) : Word(kind, address.bits()) {}

  static constexpr Word spare() { return {}; }
  static constexpr Word unk() { return {Kind::unk, 0}; }
  /// An `unk` that remembers whom it has sent a demand to, for the deadlock report.
  static constexpr Word awaiting(Address producer) { return {Kind::unk, producer}; }
  static constexpr Word integer(std::int64_t value) {
    return {Kind::integer, static_cast<std::uint64_t>(value)};
  }
  static constexpr Word real(double value) {
    return {Kind::real, std::bit_cast<std::uint64_t>(value)};
  }
  static constexpr Word boolean(bool value) { return {Kind::boolean, value ? 1U : 0U}; }
  static constexpr Word character(char32_t value) { return {Kind::character, value}; }
  static constexpr Word atom(AtomId atom) { return {Kind::atom, raw(atom)}; }
  static constexpr Word functor(AtomId name, std::uint32_t arity) {
    return {Kind::functor, std::uint64_t{arity} << 32U | raw(name)};
  }
  static constexpr Word error(Failure failure, Location origin) {
    return {Kind::error, std::uint64_t{raw(failure)} << 32U | raw(origin)};
  }

  [[nodiscard]] constexpr Kind kind() const { return kind_; }
  [[nodiscard]] constexpr std::uint64_t bits() const { return bits_; }
  [[nodiscard]] constexpr bool is(Kind kind) const { return kind_ == kind; }
  [[nodiscard]] constexpr bool is_literal() const {
    return kind_ >= Kind::integer && kind_ <= Kind::error;
  }
  [[nodiscard]] constexpr bool is_address() const { return kind_ >= Kind::pm; }
  [[nodiscard]] constexpr bool is_awaiting() const { return kind_ == Kind::unk && bits_ != 0; }

  [[nodiscard]] constexpr std::int64_t as_integer() const {
    return static_cast<std::int64_t>(bits_);
  }
  [[nodiscard]] constexpr double as_real() const { return std::bit_cast<double>(bits_); }
  [[nodiscard]] constexpr Address address() const { return Address{bits_}; }
  /// Of an atom or a functor.
  [[nodiscard]] constexpr AtomId name() const { return static_cast<AtomId>(bits_); }
  [[nodiscard]] constexpr std::uint32_t arity() const {
    return static_cast<std::uint32_t>(bits_ >> 32U);
  }
  [[nodiscard]] constexpr Failure failure() const { return static_cast<Failure>(bits_ >> 32U); }
  [[nodiscard]] constexpr Location origin() const { return static_cast<Location>(bits_); }

  [[nodiscard]] constexpr Word relocated(ProcessId process) const {
    return is_address() ? Word{kind_, address().relocated(process)} : *this;
  }

  constexpr bool operator==(const Word&) const = default;

 private:
  std::uint64_t bits_ = 0;
  Kind kind_ = Kind::spare;
};

/// Whether it is a value, and not a way to one.
constexpr bool is_final(Word word) {
  return word.is_literal() || (word.kind() >= Kind::cell && !word.is(Kind::variable));
}

/// The argument type as the assembly writes it: "litv", "pm" and so on.
std::string_view argument_type(Kind kind);
/// The name of a kind of literal in a declaration: "int", "real", "bool" or "char".
std::string_view type_name(Kind kind);
std::string_view describe(Failure failure);

/// A literal as `print` writes it, and any other word as the assembly does.
std::string value_text(Word word);
/// Any word as the assembly writes it.
std::string to_string(Word word);
std::string to_string(Word word, const Atoms& atoms);

/// A literal of this kind, or nothing if `text` is none or is out of range.
std::optional<Word> parse_value(Kind kind, std::string_view text);

/// Only Prolog has these, and writes them so.
inline constexpr std::array<std::pair<std::string_view, double>, 2> special_reals{
    {{"1.0Inf", std::numeric_limits<double>::infinity()},
     {"1.5NaN", std::numeric_limits<double>::quiet_NaN()}}};

}  // namespace tyne::isa
