// Which processes can still be reached. A process's cells and words live or die together, except
// that each node of a graph in the main body, and each body of a supercombinator, counts as a
// process of its own.
#pragma once

#include <cstdint>
#include <vector>

#include "base/flat_map.h"
#include "isa/packet.h"
#include "isa/program.h"

namespace tyne::isa {

class Reachability {
 public:
  /// A process that has cells or words, or a gate.
  enum class Holder : std::uint32_t {};

  /// The first `dense` numbers of processes, and of structures and cells, are found without
  /// hashing.
  Reachability(const Program& program, std::size_t dense)
      : program_(program),
        loaded_(program.is_graph() ? program.procedures()[0].size : 0),
        dense_(2 * dense, absent) {}

  /// The number under which a cell lives or dies.
  [[nodiscard]] ProcessId owner(Address cell) const {
    const bool single =
        cell.process() == main_process &&
        (raw(cell.location()) < loaded_.size() ? program_.is_node(program_.at(cell.location()))
                                               : program_.has_bodies());
    return single ? static_cast<ProcessId>(raw(first_node) + raw(cell.location())) : cell.process();
  }

  void reserve(std::size_t items) {
    nodes_.reserve(items);
    edges_.reserve(2 * items);
  }
  Holder holder(ProcessId process);
  Holder holder(Address cell) { return holder(owner(cell)); }
  /// A cell hides its prototype; any other prototype keeps alive what it refers to.
  void note_loaded(Address cell) {
    if (owner(cell) != cell.process()) loaded_[raw(cell.location())] = true;
  }

  void add_root(ProcessId process) { roots_.push_back(process); }
  void add_root(Address cell) { add_root(owner(cell)); }
  void add_root(const Firing& firing);
  void add_reference(Holder holder, Word word) {
    if ((!word.is_address() && !word.is_awaiting()) || word.address().process() == own_process)
      return;
    edges_.push_back({word.is(Kind::pm) ? word.address().process() : owner(word.address()),
                      nodes_[raw(holder)].last_edge});
    nodes_[raw(holder)].last_edge = static_cast<std::uint32_t>(edges_.size() - 1);
  }
  /// Of an instruction that runs in `process`.
  void add_references(Holder holder, const Instruction& instruction, ProcessId process);

  /// A holder that is no process. It lives if so many of the links to it come from what lives.
  Holder add_gate(std::uint8_t needs) {
    nodes_.push_back({.needs = needs});
    return static_cast<Holder>(nodes_.size() - 1);
  }
  void add_link(Holder from, Holder gate) {
    links_.push_back({gate, nodes_[raw(from)].last_link});
    nodes_[raw(from)].last_link = static_cast<std::uint32_t>(links_.size() - 1);
  }

  /// Follows the references from the roots. It comes after all the above and before all below.
  void mark();

  [[nodiscard]] bool is_live(Holder holder) const { return nodes_[raw(holder)].needs == 0; }
  [[nodiscard]] bool is_live(ProcessId process) const;

 private:
  static constexpr std::uint32_t none = 0xFFFFFFFF;
  static constexpr Holder absent{none};

  struct Key {
    ProcessId process = own_process;

    [[nodiscard]] std::uint64_t hash() const { return raw(process) * base::golden; }
    bool operator==(const Key&) const = default;
  };
  struct Node {
    std::uint32_t last_edge = none;
    std::uint32_t last_link = none;
    std::uint8_t needs = 1;
  };
  template <class Target>
  struct Edge {
    Target target;
    std::uint32_t previous;  // of the same holder
  };

  /// Its place in `dense_`; beyond the end if it has none.
  [[nodiscard]] std::size_t place_of(ProcessId process) const {
    const std::size_t half = dense_.size() / 2;
    if (is_object(process)) return half + (raw(process) - raw(first_object));
    return raw(process) < half ? raw(process) : dense_.size();
  }
  void add_prototypes();
  void reach(Holder holder);

  const Program& program_;
  std::vector<bool> loaded_;   // for each instruction of the main body of a graph
  std::vector<Holder> dense_;  // the processes, and then the objects
  base::FlatMap<Key, Holder> numbers_;
  std::vector<Node> nodes_;
  std::vector<Edge<ProcessId>> edges_;
  std::vector<Edge<Holder>> links_;
  std::vector<Holder> gates_;  // that a link has reached
  std::vector<ProcessId> roots_;
};

}  // namespace tyne::isa
