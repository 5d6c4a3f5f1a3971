// Everything that travels between the parts of the machine.
#pragma once

#include <cstdint>
#include <string>

#include "isa/instruction.h"

namespace tyne::isa {

enum class TokenKind : std::uint8_t { control, data, demand };

/// What pays for work that is not yet needed: an object, whose one word counts the firings left.
enum class Budget : std::uint32_t { needed };  // NOLINT(performance-enum-size)
constexpr Address address_of(Budget budget) {
  return {static_cast<ProcessId>(budget), Location{0}};
}

/// Millichamp 4.3.
struct Token {
  TokenKind kind = TokenKind::control;
  /// In a forked store, the firings of its thread since that last gave way. Where goals run side by
  /// side, those since the branch last looked whether it is wanted.
  std::uint16_t age = 0;
  StoreId store{};
  Address destination;
  /// A data token's argument; a demand's return address, or spare if it wants no answer.
  Word word;
  /// The sender, for messages.
  Location origin{};
  /// Of a demand.
  Budget budget = Budget::needed;
};

/// What a control token carries to an instruction that has fired before and had to wait.
inline constexpr Word wake_word = Word::boolean(true);

/// An enabled instruction on its way to a processor.
struct Firing {
  /// The slot is that of the token which enabled it.
  Address address;
  StoreId store{};
  /// Whether the bank still holds the cell, and so must be told when the firing ends.
  bool holds_cell = false;
  std::uint16_t age = 0;
  Instruction instruction;
  Budget budget = Budget::needed;
};

/// The part of the machine that serves a request.
enum class Unit : std::uint8_t { active_memory, passive_memory, console };

/// What a request asks for, and the word that it gets in reply. `unk` means "there is none".
enum class Operation : std::uint8_t {
  // Active memory.
  read_slot,  ///< the word in a cell's slot
  rewrite,  ///< makes the cell wait as `instruction`; false if another use has taken it. If `word`
            ///< is true, it also waits to be demanded again
  finish,   ///< ends a firing with its result; a demand still to be answered, as `am` if there are
            ///< more and else as `prop`
  create,   ///< nothing; the cell is made, as `cell`, with a demand from `word` if that is an `am`
  inspect,  ///< nothing; `cell` receives the instruction
  claim,    ///< a `sig` if nothing has demanded the cell: `cell` receives its instruction, and it
            ///< answers with `word` from now on. Otherwise its answer, if it has one.
  bind,     ///< the word that a write-once cell holds; if there is none, it is bound to `word`
  peek,     ///< the word that a write-once cell holds
  reserve,  ///< the same; a `sig` if there was no such cell, which now awaits the history whose
            ///< `memo` is at location `word`
  result,   ///< the answer that a demand would get, if the cell is retained
  new_process,   ///< an address in a fresh process
  free_process,  ///< nothing; the bank that numbered the process may use its number again
  // Passive memory. Only what is read and written has versions.
  read,         ///< the word at a location
  write,        ///< nothing
  take_credit,  ///< true, or false if there is none and `word` now waits for one
  give_credit,  ///< the waiter that gets the credit, or spare
  exchange,     ///< the word that `word` replaces
  await,        ///< the word at a location; if there is none, `word` is left there
  add,          ///< the sum of an integer and `word`, which replaces it
  erase,        ///< nothing; the location is unwritten again
  // The console.
  print,         ///< nothing
  answer,        ///< nothing; `text` is printed as a value
  write_text,    ///< nothing
  tally,         ///< nothing; a value has been written
  read_number,   ///< the next number of standard input
  scan_number,   ///< the same, if there is one
  read_history,  ///< the value of history `address.location()` at time `word`; of lists, the index
                 ///< of the first element
  read_element,  ///< the element of those lists at index `word`; nil after the last of each
  halt,          ///< nothing; `word` is an error if the input ran out
};

constexpr Unit unit_of(Operation operation) {
  if (operation < Operation::read) return Unit::active_memory;
  return operation < Operation::print ? Unit::passive_memory : Unit::console;
}

struct Request {
  Operation operation = Operation::read;
  StoreId store{};
  Address address;
  Word word;
  /// The firing that asks. It stays where it is until the reply comes.
  const Firing* firing = nullptr;
  /// What it prints, and the instruction that it sends or receives, likewise.
  const std::string* text = nullptr;
  Instruction* cell = nullptr;
  /// Whether the passive word, once written, is the same in every store for as long as it lives.
  bool lasting = false;
};

/// The cell or word that it is for; the default if it goes to the console.
inline Address address_of(const Request& request) {
  return unit_of(request.operation) == Unit::console ? Address{} : request.address;
}

std::string to_string(const Request& request);
std::string to_string(const Token& token, const Atoms& atoms);

}  // namespace tyne::isa
