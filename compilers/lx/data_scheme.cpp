#include "compilers/lx/data_scheme.h"

#include <algorithm>
#include <map>

namespace tyne::compilers::lx {
namespace {

using base::raw;
using dataflow::Arc;
using dataflow::Node;
using dataflow::Operand;
using dataflow::Port;
using dataflow::Role;
using dataflow::TemplateId;
using isa::Opcode;
using isa::Word;

/// The part of a template that fires together: all of it, or one side of a branch.
struct Region {
  TemplateId holder{};
  /// Where values come from that it does not compute: through a gate if there is a predicate,
  /// and otherwise, at the top of a loop, through a simple circulator.
  Region* outer = nullptr;
  std::optional<Operand> predicate;
  Arc trigger = dataflow::start_arc;
  std::map<ValueId, Arc> arcs;
  /// At the top of a loop: the first value of each parameter, and its next.
  std::vector<Operand> firsts;
  std::vector<Operand> nexts;
};

class GraphBuilder {
 public:
  GraphBuilder(const Analysis& analysis, std::uint32_t loop_bound)
      : analysis_(analysis),
        loop_bound_(loop_bound),
        graph_{analysis.source, analysis.directives, {}} {}

  dataflow::Graph run() {
    for (const Function& function : analysis_.functions)
      add_template(function.name, function.origin);
    for (std::size_t i = 0; i < analysis_.functions.size(); ++i) {
      function_ = &analysis_.functions[i];
      Region top;
      top.holder = static_cast<TemplateId>(i);
      for (const ValueId id : function_->parameters) top.arcs[id] = add_parameter(top, origin(id));
      build(top, function_->body);
      if (i > 0) add(top, {Role::result, {operand(top, function_->result)}, {}, function_->origin});
    }
    return std::move(graph_);
  }

 private:
  [[nodiscard]] const isa::Origin& origin(ValueId id) const { return (*function_)[id].origin; }
  dataflow::Template& template_of(const Region& region) {
    return graph_.templates[raw(region.holder)];
  }

  TemplateId add_template(std::string name, const isa::Origin& origin) {
    graph_.templates.push_back({std::move(name), {{Role::start, {}, {}, origin}}, {}});
    return static_cast<TemplateId>(graph_.templates.size() - 1);
  }

  /// A node that would wait for nothing waits for its region's trigger.
  Arc add(const Region& region, Node node) {
    const bool fed =
        !activates(node.role) && std::ranges::any_of(node.inputs, [](const Operand& input) {
          return std::holds_alternative<Arc>(input);
        });
    if (!fed && node.triggers.empty() && node.role != Role::parameter) {
      node.triggers.push_back(region.trigger);
    }
    std::vector<Node>& nodes = template_of(region).nodes;
    nodes.push_back(std::move(node));
    return {static_cast<dataflow::NodeId>(nodes.size() - 1)};
  }

  Arc add_parameter(const Region& region, const isa::Origin& origin) {
    const Arc arc = add(region, {Role::parameter, {}, {}, origin});
    template_of(region).parameters.push_back(arc.node);
    return arc;
  }

  /// A parameter of a loop. Until its next value is set, it passes on what it receives.
  Arc add_circulator(Region& top, const Operand& first, const isa::Origin& origin) {
    const Arc arc = add_parameter(top, origin);
    top.firsts.push_back(first);
    top.nexts.emplace_back(arc);
    return arc;
  }

  Operand operand(Region& region, ValueId id) {
    if (const auto* constant = std::get_if<Constant>(&(*function_)[id].form)) return constant->word;
    if (const auto found = region.arcs.find(id); found != region.arcs.end()) return found->second;
    if (region.outer == nullptr) base::broken_invariant();
    const Operand outer = operand(*region.outer, id);
    if (!region.predicate) return region.arcs[id] = add_circulator(region, outer, origin(id));
    const Opcode gate = region.trigger.port == Port::when_true ? Opcode::tgate : Opcode::fgate;
    return region.arcs[id] =
               add(region, {Role::operation, {*region.predicate, outer}, {}, origin(id), gate});
  }

  std::vector<Operand> operands(Region& region, const std::vector<ValueId>& ids) {
    std::vector<Operand> all;
    all.reserve(ids.size());
    for (const ValueId id : ids) all.push_back(operand(region, id));
    return all;
  }

  void build(Region& region, const Block& block) {
    for (const Step& step : block) {
      const Value& value = (*function_)[step.value];
      region.arcs[step.value] = std::visit(
          base::Overloaded{[&](const Primitive& primitive) {
                             return add(region, {Role::operation,
                                                 operands(region, primitive.operands),
                                                 {},
                                                 value.origin,
                                                 primitive.opcode});
                           },
                           [&](const Call& call) {
                             return add(region, {Role::apply,
                                                 operands(region, call.arguments),
                                                 {},
                                                 value.origin,
                                                 {},
                                                 TemplateId{call.function}});
                           },
                           [&](const Choice& choice) { return build(region, choice, step); },
                           [&](const Loop& loop) { return build(region, loop, step); },
                           [](const auto& /*never placed*/) -> Arc { base::broken_invariant(); }},
          value.form);
    }
  }

  static Region side(Region& outer, const Operand& predicate, Arc branch, Port port) {
    return {outer.holder, &outer, predicate, {branch.node, port}, {}, {}, {}};
  }

  /// Builds one side of a branch, and gives its value on an arc.
  Arc arm(Region region, const Block& block, ValueId result, const isa::Origin& origin) {
    build(region, block);
    const Operand value = operand(region, result);
    const auto* arc = std::get_if<Arc>(&value);
    return arc != nullptr ? *arc : add(region, {Role::operation, {value}, {}, origin});
  }

  Arc build(Region& region, const Choice& choice, const Step& step) {
    const isa::Origin& at = origin(step.value);
    const Operand predicate = operand(region, choice.condition);
    const Arc branch = add(region, {Role::branch, {predicate}, {}, at});
    const Arc yes =
        arm(side(region, predicate, branch, Port::when_true), step.blocks[0], choice.yes, at);
    const Arc no =
        arm(side(region, predicate, branch, Port::when_false), step.blocks[1], choice.no, at);
    return add(region, {Role::merge, {yes, no, branch}, {}, at});
  }

  Arc build(Region& region, const Loop& loop, const Step& step) {
    const isa::Origin& at = origin(step.value);
    Region top;
    top.holder = add_template(function_->name + "_" + at.label, at);
    top.outer = &region;
    for (const Circulator& circulator : loop.circulators) {
      top.arcs[circulator.current] =
          add_circulator(top, operand(region, circulator.first), origin(circulator.current));
    }
    const Arc counter = add(region, {Role::credits, {Word::integer(loop_bound_ - 1)}, {}, at});
    const Arc credits = add_circulator(top, counter, at.relabelled(dataflow::credits_label));
    build_iteration(top, loop, step, credits);
    return add(region, {Role::iapply, top.firsts, {}, at, {}, top.holder});
  }

  /// Values are printed in order because the right to print circulates too.
  Arc build_print(Region& top, ValueId shown, const isa::Origin& at) {
    const Operand value = operand(top, shown);
    const Arc turn = add_circulator(top, Word::integer(0), at.relabelled("print turn"));
    const Arc printed = add(top, {Role::operation, {value}, {turn}, at, Opcode::print});
    top.nexts.back() = printed;
    return printed;
  }

  void build_iteration(Region& top, const Loop& loop, const Step& step, Arc credits) {
    const isa::Origin& at = origin(step.value);
    build(top, step.blocks[0]);
    std::vector<Arc> work;  // all that must be done before the iteration gives its credit back
    if (loop.shown) work.push_back(build_print(top, *loop.shown, at));

    std::optional<Region> gated;
    std::vector<Arc> goes_on;
    if (loop.stop) {
      const Operand predicate = operand(top, *loop.stop);
      const Arc branch = add(top, {Role::branch, {predicate}, {}, at});
      const Arc last =
          arm(side(top, predicate, branch, Port::when_true), step.blocks[1], loop.result, at);
      add(top, {Role::result, {add(top, {Role::merge, {last, branch}, {}, at})}, work, at});
      gated = side(top, predicate, branch, Port::when_false);
      goes_on.push_back(gated->trigger);
    }

    Region& others = gated ? *gated : top;
    build(others, step.blocks[2]);
    for (std::size_t i = 0; i < loop.circulators.size(); ++i) {
      // Incr lets nothing through until it is triggered, so it is the gate of what passes as it is.
      const ValueId next = loop.circulators[i].next;
      const Operand value = operand(others.arcs.contains(next) ? others : top, next);
      top.nexts[i] = value;
      const auto* arc = std::get_if<Arc>(&value);
      if (arc != nullptr && template_of(top)[arc->node].role != Role::parameter)
        work.push_back(*arc);
    }
    const Arc taken = add(top, {Role::take, {credits}, goes_on, at});
    add(top, {Role::operation, {credits}, work, at, Opcode::give});
    add(top, {Role::incr, top.nexts, {taken}, at, {}, top.holder});
  }

  const Analysis& analysis_;
  std::uint32_t loop_bound_;
  dataflow::Graph graph_;
  const Function* function_ = nullptr;
};

}  // namespace

dataflow::Graph build_graph(const Analysis& analysis, std::uint32_t loop_bound) {
  return GraphBuilder(analysis, loop_bound).run();
}

}  // namespace tyne::compilers::lx
