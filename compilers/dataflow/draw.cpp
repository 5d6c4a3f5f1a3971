#include "compilers/dataflow/draw.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "compilers/common/dot.h"

namespace tyne::compilers::dataflow {
namespace {

using base::raw;
using isa::Opcode;

bool is_gate(const Node& node) {
  return node.role == Role::operation &&
         (node.opcode == Opcode::tgate || node.opcode == Opcode::fgate);
}

bool has_literal(const Node& node) {
  return std::ranges::any_of(
      node.inputs, [](const Operand& input) { return std::holds_alternative<isa::Word>(input); });
}

class Artist {
 public:
  explicit Artist(const Graph& graph) : graph_(graph) {}

  std::string draw() {
    for (group_ = 0; group_ < graph_.templates.size(); ++group_) {
      const Template& each = graph_.templates[group_];
      dot_.group(group_, each.name);
      for (std::size_t i = 0; i < each.nodes.size(); ++i) {
        if (i > 0 || uses_start(each)) draw_node(each.nodes[i], {group_, i});
        draw_arcs(each.nodes[i], {group_, i});
      }
    }
    return dot_.text();
  }

 private:
  static bool uses_start(const Template& each) {
    return std::ranges::any_of(each.nodes, [](const Node& node) {
      return std::ranges::count(node.triggers, start_arc.node, &Arc::node) > 0;
    });
  }

  [[nodiscard]] std::string literal_text(isa::Word word) const {
    if (word == isa::nil_word) return "nil";
    return word.is(isa::Kind::atom) ? "'" + graph_.atoms.text(word.name()) : value_text(word);
  }

  [[nodiscard]] std::string operands_text(const Node& node) const {
    std::string text;
    for (const Operand& input : node.inputs) {
      const auto* word = std::get_if<isa::Word>(&input);
      if (word != nullptr && word->is(isa::Kind::spare)) continue;
      text += (text.empty() ? "" : ", ") + (word != nullptr ? literal_text(*word) : "·");
    }
    return text;
  }

  [[nodiscard]] std::string parameter_name(const Node& activation, std::size_t i) const {
    if (has_computed_callee(activation.role)) return i == 0 ? "function" : std::to_string(i);
    const Template& callee = graph_.templates[raw(activation.callee)];
    return callee[callee.parameters[i]].origin.label;
  }

  [[nodiscard]] std::string activation_label(const Node& node) const {
    std::string label = "Incr";
    if (node.role == Role::apply || node.role == Role::call) label = "Apply";
    if (node.role == Role::iapply) label = "IApply";
    if (!has_computed_callee(node.role) &&
        (node.role != Role::incr || raw(node.callee) != group_)) {
      label += " " + graph_.templates[raw(node.callee)].name;
    }
    for (std::size_t i = 0; i < node.inputs.size(); ++i) {
      if (const auto* word = std::get_if<isa::Word>(&node.inputs[i])) {
        label += fmt::format("\n{} = {}", parameter_name(node, i), literal_text(*word));
      }
    }
    return label;
  }

  [[nodiscard]] std::pair<std::string, std::string> appearance(const Node& node) const {
    const std::string filled = "style=\"filled,rounded\", fillcolor=";
    const std::string operands = has_literal(node) ? " " + operands_text(node) : "";
    if (activates(node.role)) return {activation_label(node), filled + "\"#fde8c8\""};
    if (is_gate(node)) {
      return {(node.opcode == Opcode::tgate ? "T" : "F") + operands,
              "shape=circle, margin=0.02, width=0.3"};
    }
    switch (node.role) {
      case Role::start: return {"start", "shape=plaintext"};
      case Role::parameter:
        return {node.origin.label, is_bound(node) ? "" : filled + "\"#d6e8f7\""};
      case Role::branch:
        return {"?" + operands, "shape=diamond, style=solid, margin=0.02, width=0.5"};
      case Role::merge: return {"Merge", "shape=ellipse, margin=0.02"};
      case Role::result: return {"Return" + operands, filled + "\"#d5efdc\""};
      case Role::credits: return {"credits" + operands, ""};
      case Role::take: return {"take", ""};
      default: break;
    }
    if (node.opcode == Opcode::distl)
      return {has_literal(node) ? operands_text(node) : "Ident", ""};
    if (node.opcode == Opcode::closure) {
      return {"closure " + graph_.templates[std::get<isa::Word>(node.inputs[0]).bits()].name, ""};
    }
    if (node.opcode == Opcode::value || node.opcode == Opcode::feed) {
      const std::string& history =
          graph_.histories[std::get<isa::Word>(node.inputs[2]).bits() - 1].name;
      return {(node.opcode == Opcode::value ? "demand " : "feed ") + history,
              filled + "\"#e8dcf2\""};
    }
    if (node.opcode == Opcode::instance) return {"instance", filled + "\"#e8dcf2\""};
    return {std::string(row(node.opcode).name) + operands, ""};
  }

  void draw_node(const Node& node, Dot::Id id) {
    const auto [label, style] = appearance(node);
    dot_.node(id, label, is_bound(node) ? "color=gray60, fontcolor=gray45" : style);
  }

  void draw_arc(Arc arc, const Node& node, Dot::Id id, std::string label, std::string style) {
    const Node& from = graph_.templates[group_][arc.node];
    if (from.role == Role::branch) {
      static constexpr std::array ports{"error", "T", "F"};
      label = ports[raw(arc.port)];
      if (arc.port == Port::value) style = "style=dotted";
    }
    if (is_bound(from) || is_bound(node)) style += " color=gray70, fontcolor=gray45";
    dot_.edge({group_, raw(arc.node)}, id, label, style);
  }

  void draw_arcs(const Node& node, Dot::Id id) {
    for (std::size_t i = 0; i < node.inputs.size(); ++i) {
      const auto* arc = std::get_if<Arc>(&node.inputs[i]);
      if (arc == nullptr) continue;
      const bool predicate = i == 0 && (is_gate(node) || node.role == Role::branch);
      const bool ordered = node.role == Role::operation && !is_gate(node) &&
                           node.inputs.size() > 1 && !has_literal(node);
      std::string label = ordered ? std::to_string(i + 1) : "";
      if (activates(node.role)) label = parameter_name(node, i);
      draw_arc(*arc, node, id, label, predicate ? "arrowhead=empty" : "");
    }
    for (const Arc trigger : node.triggers) {
      const bool drawn = std::ranges::any_of(node.inputs, [&](const Operand& input) {
        const auto* arc = std::get_if<Arc>(&input);
        return arc != nullptr && arc->node == trigger.node;
      });
      if (!drawn) draw_arc(trigger, node, id, "", "style=dashed");
    }
  }

  const Graph& graph_;
  Dot dot_;
  std::size_t group_ = 0;
};

}  // namespace

std::string draw(const Graph& graph) { return Artist(graph).draw(); }

}  // namespace tyne::compilers::dataflow
