// What the machine forgets and the debugger needs: who called each process, and which values its
// instructions have consumed. It is kept from the events of the run, and so costs no cycle.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <unordered_map>
#include <vector>

#include "isa/program.h"
#include "isa/symbols.h"
#include "traces/events/event.h"

namespace tyne::sim::debugger {

/// One call of a procedure, or one iteration of a loop.
struct Activation {
  struct Value {
    /// `unk` while its token is on the way.
    isa::Word word = isa::Word::unk();
    base::Cycles consumed{};
  };

  Activation() = default;
  Activation(const Activation&) = delete;
  Activation& operator=(const Activation&) = delete;
  ~Activation();

  isa::ProcessId process{};
  /// The one that gets its result, and the call there.
  std::shared_ptr<Activation> caller;
  isa::Location site{};
  /// How many activations have handed that call on, by tail calls or as iterations.
  std::uint64_t handed_on = 0;
  std::map<const isa::Symbol*, Value> values;
  /// Whether it began in firings that a measured window skips, which have no events.
  bool began_unseen = false;

  // The process numbers are used again, so a call is known by its maker's number and its place.
  std::uint64_t number = 0;
  std::pair<std::uint64_t, isa::Location> made_by{};
};

/// What the ledger makes of one event.
struct Entry {
  /// That of the firing, or the one that the packet is for. Null if there is none.
  std::shared_ptr<Activation> activation{};
  /// The names that get their values by it.
  std::vector<const isa::Symbol*> gains{};
  /// Of the firing, or of the one that sends the packet.
  isa::StoreId store{};
};

class Ledger {
 public:
  explicit Ledger(const isa::Program& program);

  /// For a run that starts again.
  void clear();
  /// Of a `fire` or a `send`.
  Entry note(const traces::Event& event, const isa::Firing& firing);
  /// `count` is of the collections so far.
  void note_collection(base::Cycles cycle, std::uint64_t count);

  /// Null if no call has made that process.
  [[nodiscard]] std::shared_ptr<Activation> activation(isa::ProcessId process) const;
  /// Whether storage that was live then may since have been freed, in a run that has had `count`.
  [[nodiscard]] bool collected_since(base::Cycles cycle, std::uint64_t count) const;
  /// Of a logic program: whether no other instruction has been seen to fire in its process since.
  [[nodiscard]] bool rests_at(isa::Address goal) const;

 private:
  /// What a context is firing.
  struct Busy {
    isa::Address address;
    isa::StoreId store{};
    std::shared_ptr<Activation> activation{};
    /// Whether its result has gone out before, from this firing or an earlier one.
    bool answered = false;
  };
  using Names = std::vector<const isa::Symbol*>;

  Entry note_firing(const traces::Event& event, const isa::Firing& firing);
  Entry note_token(const traces::Event& event, Busy& sender);
  void note_call(const Busy& sender, isa::ProcessId callee);
  void note_operands(const isa::Firing& firing, base::Cycles now, Entry& entry) const;
  [[nodiscard]] const Names& names_at(isa::Location location) const;

  const isa::Program& program_;
  /// By each of their places, or for a word by each of its arrivals.
  std::unordered_map<isa::Location, Names> names_;
  std::unordered_map<isa::ProcessId, std::shared_ptr<Activation>> activations_;
  std::unordered_map<isa::ProcessId, isa::Location> last_fired_;
  std::map<std::pair<traces::ComponentId, std::uint16_t>, Busy> contexts_;
  std::uint64_t made_ = 0;
  std::optional<base::Cycles> collected_;
  std::uint64_t collections_ = 0;
};

/// What brings `symbol` to an instruction that is firing or waiting; nothing if it has not come.
std::optional<isa::Word> token_in(const isa::Program& program, const isa::Symbol& symbol,
                                  isa::Location location, const isa::Instruction& instruction);

}  // namespace tyne::sim::debugger
