// The state of active memory and the token-matching rule, for both engines. docs/machine.md has
// the table of what each token does in each state.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "base/flat_map.h"
#include "base/ring.h"
#include "isa/kept_values.h"
#include "isa/packet.h"
#include "isa/process_pool.h"
#include "isa/program.h"
#include "isa/reachability.h"
#include "isa/stores/versions.h"

namespace tyne::isa {

/// The cells of one bank. Each method that takes `enabled` returns true if it put a firing there.
class ActiveStore {
 public:
  enum class State : std::uint8_t {
    waiting,    ///< for tokens, or for a first demand
    executing,  ///< in the ready queue or in a processor
    retained,   ///< holds a result
    resting,    ///< evaluated by name: holds its operands for the next demand
  };

  struct Cell {
    Instruction instruction;
    State state = State::waiting;
    /// Whether this use has fired before, and so goes on as soon as its count is zero.
    bool begun = false;
    /// Of a kept value: whether it was made or asked for since the last collection.
    bool used = false;
    /// Return addresses that are in no slot, oldest first.
    base::Ring<Address> demands;
    /// By name: the instruction as each further demand fires it.
    std::unique_ptr<Instruction> repeat;
  };

  /// Bank `index` of `banks`.
  ActiveStore(const Program& program, const StoreTree& tree, std::uint32_t index,
              std::uint32_t banks)
      : program_(program), processes_(ProcessPool::of_processes(index, banks)), versions_(tree) {}

  /// Enables one of the program's initial instructions.
  Firing start(Location location);
  /// Throws Fault if the instruction awaits no such token.
  bool accept(const Token& token, Firing& enabled);
  bool serve(const Request& request, Word& reply, Firing& enabled);

  [[nodiscard]] std::uint64_t cells() const { return index_.size(); }
  [[nodiscard]] std::uint64_t processes() const { return processes_.in_use(); }
  [[nodiscard]] const Versions& versions() const { return versions_; }
  [[nodiscard]] const Cell* find(CellKey key) const;
  /// What a write-once cell holds; `unk` if nothing yet.
  [[nodiscard]] Word peek(CellKey key) const;
  // These come in no particular order.
  [[nodiscard]] std::vector<CellKey> keys() const;
  /// The cells that await the answer to a demand, outside forked stores.
  [[nodiscard]] std::vector<CellKey> demanders() const;

  /// Tells `retirement` of the kept values here.
  void survey(Retirement& retirement) const;
  /// Drops those that it does not spare; returns how many.
  std::uint64_t retire(Retirement& retirement);
  void trace(Reachability& graph);
  void sweep(const Reachability& graph);

 private:
  Cell& create(CellKey key, const Instruction& instruction);
  void erase(CellKey key);
  bool match(const Token& token, Firing& enabled);
  bool accept_demand(const Token& token, Cell& cell, Firing& enabled);
  bool try_enable(CellKey key, Cell& cell, bool by_demand, Firing& enabled);
  [[nodiscard]] Word read_slot(const Request& request) const;
  bool rewrite(const Request& request, Word& reply, Firing& enabled);
  bool make_cell(const Request& request, Firing& enabled);
  Word claim(const Request& request);
  bool bind(const Request& request, Word& reply, Firing& enabled);
  Word reserve(const Request& request);
  /// `origin` is given to a write-once cell. A forked store gets a version of its own, unless the
  /// cell is retained and so never changes.
  Cell& load(CellKey key, Location origin);
  /// The key of the version that a store sees.
  CellKey nearest(CellKey key);
  Cell& copy(CellKey from, CellKey to);
  /// A value goes into the root store, where it needs no search.
  Cell& place(CellKey key, const Instruction& instruction);
  [[nodiscard]] bool is_value(const Instruction& instruction) const {
    return program_.is_node(instruction) && instruction.count == 0 && instruction.is_value();
  }
  bool finish(const Request& request, Word& reply, Firing& enabled);

  const Program& program_;
  base::FlatMap<CellKey, std::uint32_t> index_;  // into `cells_`
  std::vector<Cell> cells_;
  /// Of each of `cells_`, so that a collection can go through them in the order of the host's
  /// memory.
  struct Place {
    CellKey key;  // the default if it is unused
    Reachability::Holder holder{};
  };
  std::vector<Place> places_;
  std::vector<std::uint32_t> unused_;
  ProcessPool processes_;
  Versions versions_;
};

}  // namespace tyne::isa
