// What a logic opcode keeps in passive memory, and its access to it. Each word is a request.
#pragma once

#include <stdexcept>

#include <optional>
#include <string>
#include "isa/logic/code.h"
#include "isa/logic/counters.h"
#include "isa/stores/record.h"

namespace tyne::isa::logic {

/// An error of the program, such as an unbound operand. It becomes a fault only when the branch is
/// the leftmost of all; an opcode throws it before it has changed anything.
class Trouble : public std::runtime_error {
 public:
  explicit Trouble(const std::string& message, Word its_culprit = Word::spare())
      : std::runtime_error(message), culprit(its_culprit) {}

  /// The term, or the functor, that an error term names.
  Word culprit;
  /// What is thrown, if that is not to be made from the message.
  Word ball{};
  /// Where it arose, if that was in another search.
  std::optional<Location> origin{};
};

/// The heading of an activation record.
enum class Heading : std::uint8_t {
  link = 1,  ///< where the clause returns to: a Link
  bindings,  ///< what it has done to its caller's variables: a structure of pairs. With
             ///< variant stores, the store of the call if its later clauses may yet start
  branch,    ///< its place in the search: see search.h
  retry,     ///< until its cut, the call whose later clauses are due if it fails
};

/// The address of a goal in its caller's process, or of a frame that stands for a clause which has
/// made its last call. The slot carries two flags.
class Link {
 public:
  Link() = default;
  explicit Link(Word word) : word_(word.is_address() ? word : Word::spare()) {}
  static Link to_goal(Address goal) { return Link(Word{Kind::sig, goal.with(Slot{1})}); }
  static Link to_frame(ProcessId frame) {
    return Link(Word{Kind::pm, Address{frame, Location{0}}});
  }

  [[nodiscard]] Word word() const { return word_; }
  [[nodiscard]] bool is_goal() const { return word_.is(Kind::sig); }
  [[nodiscard]] bool is_frame() const { return word_.is(Kind::pm); }
  [[nodiscard]] ProcessId process() const { return word_.address().process(); }
  [[nodiscard]] Location goal() const { return word_.address().location(); }

  /// Other branches may return there too, so it must be copied and not changed.
  [[nodiscard]] bool shared() const { return (flags() & 1U) != 0; }
  /// The call has later clauses that wait for this one to fail.
  [[nodiscard]] bool has_alternative() const { return (flags() & 2U) != 0; }
  [[nodiscard]] Link with_shared(bool shared) const { return with(shared ? 1 : 0); }
  [[nodiscard]] Link with_alternative() const { return with(2); }
  [[nodiscard]] Link without_alternative() const { return from_flags(flags() & 1U); }

 private:
  [[nodiscard]] unsigned flags() const { return raw(word_.address().slot()) - 1U; }
  [[nodiscard]] Link with(unsigned flag) const { return from_flags(flags() | flag); }
  [[nodiscard]] Link from_flags(unsigned flags) const {
    return word_.is_address() ? Link(Word{word_.kind(), word_.address().with(slot(flags + 1))})
                              : *this;
  }

  Word word_;
};

// Beyond any variable, the question's record has what all branches share.
inline constexpr std::uint32_t first_meter = 1U << 21U;
inline constexpr std::uint32_t meter_count = 3;
inline constexpr std::uint32_t first_of_database = first_meter + meter_count;

/// The two words of a frame.
enum class FrameWord : std::uint8_t { link, bindings };

/// Word `field` of a record or an object.
template <class Field>
Address at(ProcessId object, Field field) {
  return {object, Location{static_cast<std::uint32_t>(field)}};
}
template <class Field>
Address at(Word object, Field field) {
  return at(object.address().process(), field);
}

class Memory {
 public:
  explicit Memory(Execution& execution) : x_(execution), code_(execution.program().logic()) {}

  [[nodiscard]] Execution& execution() const { return x_; }
  [[nodiscard]] const Code& code() const { return code_; }
  [[nodiscard]] const Step& step(Location location) const {
    return code_.steps[x_.program().index(location)];
  }
  [[nodiscard]] Scratch& scratch() const { return x_.machine().scratch; }
  [[nodiscard]] ProcessId self() const { return x_.self().process(); }

  /// `unk` if the location is unwritten.
  [[nodiscard]] Word read(Address address) const { return x_.ask(Operation::read, address); }
  /// A record has versions. A structure, and all that orders the search, is the same for all.
  void write(Address address, Word word) const {
    write_in(is_object(address.process()) ? root_store : x_.store(), address, word);
  }
  void write_in(StoreId store, Address address, Word word) const {
    ++written_;
    x_.ask_in(store, Operation::write, address, word);
  }
  /// Of a new structure.
  void write_part(Address address, Word word) const {
    ++written_;
    x_.ask_lasting(Operation::write, root_store, address, word);
  }
  // With copy-down these ask for nothing.
  void note_store(Address address, StoreId store) const {
    if (store != root_store) write(address, store_word(store));
  }
  [[nodiscard]] StoreId noted_store(Address address) const {
    return code_.variant ? store_in(read(address)) : root_store;
  }
  [[nodiscard]] StoreId fork(StoreId parent) const {
    return code_.variant ? fork_store(x_, parent, 0) : root_store;
  }

  [[nodiscard]] ProcessId allocate() const { return x_.allocate(); }
  /// Pays for a look into this processor's copy of definition memory.
  void look_up() const { x_.machine().compute(LatencyClass::move); }

  void count(const Counter& counter, std::uint64_t amount = 1) const { x_.count(counter, amount); }
  /// How many words this firing has written.
  [[nodiscard]] std::uint64_t written() const { return written_; }

 private:
  Execution& x_;
  const Code& code_;
  mutable std::uint64_t written_ = 0;
};

}  // namespace tyne::isa::logic
