// The state of active memory and the token-matching rule, for both engines. docs/machine.md has
// the table of what each token does in each state.
#pragma once

#include <cstdint>
#include <vector>

#include "isa/memory/cell.h"
#include "isa/memory/kept_values.h"
#include "isa/memory/process_pool.h"
#include "isa/memory/reachability.h"
#include "isa/packet.h"
#include "isa/program.h"
#include "isa/stores/versions.h"

namespace tyne::isa {

/// The cells of one bank. Each method that takes `enabled` returns true if it put a firing there.
class ActiveStore {
 public:
  /// Bank `index` of `banks`.
  ActiveStore(const Program& program, const StoreTree& tree, std::uint32_t index,
              std::uint32_t banks)
      : program_(program),
        speculates_(program.directives().budget > 0),
        processes_(ProcessPool::of_processes(index, banks)),
        versions_(tree) {}

  /// Enables one of the program's initial instructions.
  Firing start(Location location);
  /// Throws Fault if the instruction awaits no such token.
  bool accept(const Token& token, Firing& enabled);
  bool serve(const Request& request, Word& reply, Firing& enabled);
  /// Whether the token is all that its instruction awaits, so that it has nothing to match.
  [[nodiscard]] bool bypasses(const Token& token) const;

  [[nodiscard]] std::uint64_t cells() const { return cells_.size(); }
  /// The cells that the last collection left.
  [[nodiscard]] std::uint64_t survivors() const { return survivors_; }
  [[nodiscard]] std::uint64_t processes() const { return processes_.in_use(); }
  [[nodiscard]] const Versions& versions() const { return versions_; }
  /// With their cells, into variant stores.
  [[nodiscard]] std::uint64_t demands_copied() const { return demands_copied_; }
  [[nodiscard]] const Cell* find(CellKey key) const { return cells_.find(key); }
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
  [[nodiscard]] bool needs_no_cell(const Token& token) const;
  bool match(const Token& token, Firing& enabled);
  bool accept_demand(const Token& token, Cell& cell, Firing& enabled);
  bool try_enable(Cell& cell, bool by_demand, Firing& enabled);
  [[nodiscard]] Word read_slot(const Request& request) const;
  [[gnu::noinline]] Word result_of(const Request& request);
  bool rewrite(const Request& request, Word& reply, Firing& enabled);
  bool make_cell(const Request& request, Firing& enabled);
  Word claim(const Request& request);
  [[gnu::noinline]] bool bind(const Request& request, Word& reply, Firing& enabled);
  Word reserve(const Request& request);
  /// `origin` is given to a write-once cell. A forked store gets a version of its own, unless the
  /// cell is retained and so never changes.
  Cell& load(CellKey key, Location origin);
  /// The same, if the store has none of its own.
  Cell& load_absent(CellKey key, Location origin);
  /// The key of the version that a store sees.
  [[gnu::noinline]] CellKey nearest(CellKey key);
  [[gnu::noinline]] Cell& copy(CellKey from, CellKey to);
  /// A value goes into the root store, where it needs no search.
  Cell& place(CellKey key, const Instruction& instruction);
  bool finish(const Request& request, Word& reply, Firing& enabled);

  // In early_demands.cpp.
  [[gnu::noinline]] bool match_on_budget(const Token& token, Firing& enabled);
  [[gnu::noinline]] bool rewrite_on_budget(const Request& request, Word& reply, Firing& enabled);

  const Program& program_;
  bool speculates_;
  CellTable cells_;
  std::vector<Reachability::Holder> holders_;  // of each of its places, during a collection
  ProcessPool processes_;
  Versions versions_;
  std::uint64_t demands_copied_ = 0;
  std::uint64_t survivors_ = 0;
};

}  // namespace tyne::isa
