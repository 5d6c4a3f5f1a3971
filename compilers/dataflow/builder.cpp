#include "compilers/dataflow/builder.h"

#include <algorithm>

namespace tyne::compilers::dataflow {
namespace {

/// Its lowering may need more, to fan its outputs out.
std::size_t least_instructions(const Node& node) {
  if (has_computed_callee(node.role)) return node.inputs.size();
  if (activates(node.role)) return node.inputs.size() + 2;
  return node.role == Role::parameter || node.role == Role::merge ? 0 : 1;
}

}  // namespace

TemplateId Builder::add_template(std::string name, const isa::Origin& origin) {
  graph_.templates.push_back({std::move(name), {{Role::start, {}, {}, origin}}, {}});
  return static_cast<TemplateId>(graph_.templates.size() - 1);
}

Arc Builder::add(const Region& region, Node node) {
  const bool fed =
      !activates(node.role) && std::ranges::any_of(node.inputs, [](const Operand& input) {
        return std::holds_alternative<Arc>(input);
      });
  if (!fed && node.triggers.empty() && node.role != Role::parameter && node.role != Role::merge) {
    node.triggers.push_back(region.trigger);
  }
  isa::check_length(instructions_ += least_instructions(node), graph_.source,
                    node.origin.source ? base::Position{} : node.origin.position);
  std::vector<Node>& nodes = template_of(region).nodes;
  nodes.push_back(std::move(node));
  return {static_cast<NodeId>(nodes.size() - 1)};
}

Arc Builder::add_parameter(const Region& region, const isa::Origin& origin) {
  const Arc arc = add(region, {Role::parameter, {}, {}, origin});
  template_of(region).parameters.push_back(arc.node);
  return arc;
}

Arc Builder::gate(const Region& side, const Operand& value, const isa::Origin& origin) {
  if (!side.predicate) base::broken_invariant();
  const isa::Opcode gate =
      side.trigger.port == Port::when_true ? isa::Opcode::tgate : isa::Opcode::fgate;
  return add(side, {Role::operation, {*side.predicate, value}, {}, origin, gate});
}

Arc Builder::on_arc(const Region& region, const Operand& value, const isa::Origin& origin) {
  const auto* arc = std::get_if<Arc>(&value);
  return arc != nullptr ? *arc : add(region, {Role::operation, {value}, {}, origin});
}

}  // namespace tyne::compilers::dataflow
