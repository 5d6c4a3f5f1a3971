// Dennis data-flow graphs, in the acyclic form of Wendelborn's chapter 3: a template is activated
// as a process, and a loop activates its template once for each iteration.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "isa/assembly/linker.h"

namespace tyne::compilers::dataflow {

enum class NodeId : std::uint32_t {};
enum class TemplateId : std::uint32_t {};

/// Only a branch has more than one output.
enum class Port : std::uint8_t { value, when_true, when_false };

struct Arc {
  NodeId node{};
  Port port = Port::value;
};

using Operand = std::variant<isa::Word, Arc>;

enum class Role : std::uint8_t {
  start,  ///< a trigger for each activation; it is node 0 of its template
  parameter,
  operation,  ///< one opcode: arithmetic, a gate, a constant
  branch,     ///< triggers one port by its predicate; an error leaves by `Port::value`
  merge,      ///< passes on whichever of its inputs arrives
  apply,      ///< activates a function and gives its result
  iapply,     ///< activates a loop's first iteration and gives its result
  incr,       ///< activates the next iteration, which answers in place of this one
  call,       ///< as `apply`, of the closure or the template's number that is its first input
  tail_call,  ///< as `call`, and it answers in place of this activation
  result,     ///< returns its input
  credits,    ///< the address of a new counter, set to its input
  take,       ///< triggers when it has taken a credit from the counter
};

struct Node {
  Role role = Role::operation;
  std::vector<Operand> inputs;
  /// Arcs that it waits for, whatever they carry. An activation waits for these alone: each of
  /// its inputs enters the new process when it arrives.
  std::vector<Arc> triggers;
  isa::Origin origin;
  isa::Opcode opcode = isa::Opcode::distl;
  TemplateId callee{};
};

/// A name of the source, of which lowering finds the places.
struct Named {
  isa::Symbol symbol;
  /// Nothing if the symbol is complete as it is.
  std::optional<Operand> value{};
};

struct Template {
  std::string name;
  std::vector<Node> nodes;
  std::vector<NodeId> parameters;
  /// Whether a `call` may activate it.
  bool computed = false;
  std::vector<Named> names{};

  const Node& operator[](NodeId id) const { return nodes[base::raw(id)]; }
};

struct Graph {
  base::SourcePtr source;
  isa::Directives directives;
  /// The first is activated when the machine starts.
  std::vector<Template> templates;
  isa::Atoms atoms{};
  /// The demand-driven part of a hybrid program: procedures from number 1, which come before
  /// those of the other templates.
  std::vector<isa::DraftProcedure> histories{};
  std::vector<base::Remark> warnings{};
};

inline constexpr Arc start_arc{};
/// The label of the parameter that carries the address of a loop's counter. It is no LX name.
inline constexpr std::string_view credits_label = "loop bound";

/// Whether the node serves only to bound a loop.
inline bool is_bound(const Node& node) {
  return node.role == Role::credits || node.role == Role::take ||
         (node.role == Role::operation && node.opcode == isa::Opcode::give) ||
         (node.role == Role::parameter && node.origin.label == credits_label);
}

constexpr bool activates(Role role) { return role >= Role::apply && role <= Role::tail_call; }
constexpr bool has_computed_callee(Role role) {
  return role == Role::call || role == Role::tail_call;
}

}  // namespace tyne::compilers::dataflow
