// What the compilers that make data-flow graphs have in common.
#pragma once

#include <optional>
#include <string>
#include <utility>

#include "compilers/dataflow/graph.h"

namespace tyne::compilers::dataflow {

/// The part of a template that fires together: all of it, or one side of a branch.
struct Region {
  TemplateId holder{};
  /// Of that branch.
  std::optional<Operand> predicate{};
  Arc trigger = start_arc;
};

class Builder {
 public:
  explicit Builder(Graph graph) : graph_(std::move(graph)) {}

  Graph& graph() { return graph_; }
  Template& template_of(const Region& region) { return graph_.templates[base::raw(region.holder)]; }
  Node& node(const Region& region, Arc arc) {
    return template_of(region).nodes[base::raw(arc.node)];
  }

  TemplateId add_template(std::string name, const isa::Origin& origin);
  /// A node that would wait for nothing waits for its region's trigger. Throws base::Error as soon
  /// as the graph is too large for a program.
  Arc add(const Region& region, Node node);
  Arc add_parameter(const Region& region, const isa::Origin& origin);
  /// Lets a value into one side of a branch.
  Arc gate(const Region& side, const Operand& value, const isa::Origin& origin);
  /// A constant gets a node.
  Arc on_arc(const Region& region, const Operand& value, const isa::Origin& origin);

 private:
  Graph graph_;
  std::size_t instructions_ = 0;
};

}  // namespace tyne::compilers::dataflow
