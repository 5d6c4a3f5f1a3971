// The dependency graph of an LX3 program, between attributes of variables (Wendelborn 4.3).
#pragma once

#include <cstdint>
#include <vector>

#include "compilers/lx/demand/hybrid.h"

namespace tyne::compilers::lx {

enum class Attribute : std::uint8_t { first, current, next };

/// A vertex of the graph. Only inductive variables and the program's globals have a first and a
/// next, and `in dd` variables a next; a subject without parameters counts as a variable.
struct Aspect {
  SymbolId symbol{};
  Attribute attribute = Attribute::current;

  [[nodiscard]] std::size_t index() const {
    return std::size_t{base::raw(symbol)} * 3 + base::raw(attribute);
  }
};

/// The aspect that a use of `symbol` stands for. In the first operand of a `fby`, a global is its
/// first value.
Aspect aspect_of(const Checked& program, SymbolId symbol, Attribute attribute, bool at_start);

/// Edges stay within a clause, since all that comes from outside is frozen.
class Dependencies {
 public:
  /// Throws NotLx3 for restrictions 5 and 6.
  Dependencies(const Checked& program, const DemandedPart& demanded);

  /// The aspects of a clause, each after all that it needs; an `asa` comes after its whole loop.
  [[nodiscard]] const std::vector<Aspect>& order(ScopeId scope) const {
    return order_[base::raw(scope)];
  }
  /// Whether it can differ between iterations: it is inductive or auxiliary, not quiescent.
  [[nodiscard]] bool varies(Aspect aspect) const { return vertices_[aspect.index()].varies; }

  /// What `expression` reads in the same iteration.
  [[nodiscard]] std::vector<Aspect> reads(const Expression& expression, ScopeId scope,
                                          bool at_start = false) const;
  /// All that a loop which computes `roots` needs, in order. It ends at other loops' results and
  /// at first values, which are computed before it starts.
  [[nodiscard]] std::vector<Aspect> loop_of(std::vector<Aspect> roots) const;

 private:
  struct Vertex {
    std::vector<Aspect> needs;
    /// Of an `in dd` variable: what its loop must feed, in no order.
    std::vector<Aspect> feeds;
    std::size_t rank = 0;
    bool varies = false;
    enum class Mark : std::uint8_t { unseen, open, done } mark = Mark::unseen;
  };

  void add_reads(const Expression& expression, ScopeId scope, bool at_start,
                 std::vector<Aspect>& found) const;
  void add_captures(ScopeId callee, ScopeId scope, std::vector<Aspect>& found) const;
  std::vector<Aspect> add_vertices(SymbolId id);
  std::vector<Aspect> add_vertices(SymbolId id, const DemandedPart::Entry& entry);
  [[nodiscard]] std::vector<Aspect> reach(std::vector<Aspect> roots) const;
  [[nodiscard]] bool is_loop(Aspect aspect) const;
  void sort_from(Aspect root);
  void place(Aspect aspect);
  [[noreturn]] void refuse_cycle(const std::vector<Aspect>& cycle) const;

  const Checked& program_;
  std::vector<Vertex> vertices_;
  std::vector<std::vector<Aspect>> order_;
};

}  // namespace tyne::compilers::lx
