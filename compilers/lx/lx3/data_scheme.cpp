#include "compilers/lx/lx3/data_scheme.h"

#include <algorithm>
#include <map>

#include "compilers/dataflow/builder.h"

namespace tyne::compilers::lx {
namespace {

using dataflow::Arc;
using dataflow::Operand;
using dataflow::Port;
using dataflow::TemplateId;
using isa::Opcode;
using isa::Word;

struct Region : dataflow::Region {
  /// Where values come from that it does not compute: through a gate if there is a predicate,
  /// and otherwise, at the top of a loop, through a simple circulator.
  Region* outer = nullptr;
  std::map<ValueId, Arc> arcs;
  /// At the top of a loop: the first value of each parameter, and its next.
  std::vector<Operand> firsts;
  std::vector<Operand> nexts;
};

class GraphBuilder : dataflow::Builder {
 public:
  GraphBuilder(const Analysis& analysis, std::uint32_t loop_bound)
      : Builder({analysis.source, analysis.directives, {}, {}, analysis.histories}),
        analysis_(analysis),
        loop_bound_(loop_bound) {}

  dataflow::Graph run() {
    for (const Function& function : analysis_.functions)
      add_template(function.name, function.origin);
    for (std::size_t i = 0; i < analysis_.functions.size(); ++i) {
      function_ = &analysis_.functions[i];
      Region top;
      top.holder = static_cast<TemplateId>(i);
      for (const ValueId id : function_->parameters) bind(top, id, add_parameter(top, origin(id)));
      name_constants(top);
      build(top, function_->body);
      if (i > 0)
        add(top,
            {dataflow::Role::result, {operand(top, function_->result)}, {}, function_->origin});
    }
    return std::move(graph());
  }

 private:
  [[nodiscard]] const isa::Origin& origin(ValueId id) const { return (*function_)[id].origin; }

  Arc bind(Region& region, ValueId id, Arc arc) {
    for (const isa::Symbol& name : (*function_)[id].names)
      template_of(region).names.push_back({name, arc});
    return region.arcs[id] = arc;
  }
  void name_constants(const Region& top) {
    for (const isa::Symbol& constant : constants_of(*function_))
      template_of(top).names.push_back({constant});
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
    if (!region.predicate) return bind(region, id, add_circulator(region, outer, origin(id)));
    return region.arcs[id] = gate(region, outer, origin(id));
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
      const Arc built = std::visit(
          base::Overloaded{[&](const Primitive& primitive) {
                             return add(region, {dataflow::Role::operation,
                                                 operands(region, primitive.operands),
                                                 {},
                                                 value.origin,
                                                 primitive.opcode});
                           },
                           [&](const Call& call) {
                             return add(region, {dataflow::Role::apply,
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
      bind(region, step.value, built);
    }
  }

  static Region side(Region& outer, const Operand& predicate, Arc branch, Port port) {
    return {{outer.holder, predicate, {branch.node, port}}, &outer, {}, {}, {}};
  }

  /// Builds one side of a branch, and gives its value on an arc.
  Arc arm(Region region, const Block& block, ValueId result, const isa::Origin& origin) {
    build(region, block);
    return on_arc(region, operand(region, result), origin);
  }

  Arc build(Region& region, const Choice& choice, const Step& step) {
    const isa::Origin& at = origin(step.value);
    const Operand predicate = operand(region, choice.condition);
    const Arc branch = add(region, {dataflow::Role::branch, {predicate}, {}, at});
    const Arc yes =
        arm(side(region, predicate, branch, Port::when_true), step.blocks[0], choice.yes, at);
    const Arc no =
        arm(side(region, predicate, branch, Port::when_false), step.blocks[1], choice.no, at);
    return add(region, {dataflow::Role::merge, {yes, no, branch}, {}, at});
  }

  Arc build(Region& region, const Loop& loop, const Step& step) {
    const isa::Origin& at = origin(step.value);
    Region top;
    top.holder = add_template(function_->name + "_" + at.label, at);
    top.outer = &region;
    for (const Circulator& circulator : loop.circulators) {
      bind(top, circulator.current,
           add_circulator(top, operand(region, circulator.first), origin(circulator.current)));
    }
    // Running ahead would feed values early, and so hide a breach of rule 5 for some bounds.
    std::optional<Arc> credits;
    if (std::ranges::none_of(loop.feeds, [&](ValueId id) { return (*function_)[id].varies; })) {
      const Arc counter =
          add(region, {dataflow::Role::credits, {Word::integer(loop_bound_ - 1)}, {}, at});
      credits = add_circulator(top, counter, at.relabelled(dataflow::credits_label));
    }
    build_iteration(top, loop, step, credits);
    return add(region, {dataflow::Role::iapply, top.firsts, {}, at, {}, top.holder});
  }

  /// Values are printed in order because the right to print circulates too.
  Arc build_print(Region& top, ValueId shown, const isa::Origin& at) {
    const Operand value = operand(top, shown);
    const Arc turn = add_circulator(top, Word::integer(0), at.relabelled("print turn"));
    const Arc printed = add(top, {dataflow::Role::operation, {value}, {turn}, at, Opcode::print});
    top.nexts.back() = printed;
    return printed;
  }

  /// Without credits, the next iteration starts when this one has done all its work.
  void build_iteration(Region& top, const Loop& loop, const Step& step,
                       std::optional<Arc> credits) {
    const isa::Origin& at = origin(step.value);
    build(top, step.blocks[0]);
    std::vector<Arc> work;  // all that must be done before the iteration gives its credit back
    if (loop.shown) work.push_back(build_print(top, *loop.shown, at));

    std::optional<Region> gated;
    std::vector<Arc> goes_on;
    if (loop.stop) {
      const Operand predicate = operand(top, *loop.stop);
      const Arc branch = add(top, {dataflow::Role::branch, {predicate}, {}, at});
      const Arc last =
          arm(side(top, predicate, branch, Port::when_true), step.blocks[1], loop.result, at);
      add(top, {dataflow::Role::result,
                {add(top, {dataflow::Role::merge, {last, branch}, {}, at})},
                work,
                at});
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
      if (arc != nullptr && template_of(top)[arc->node].role != dataflow::Role::parameter)
        work.push_back(*arc);
    }
    if (credits) {
      goes_on = {add(top, {dataflow::Role::take, {*credits}, goes_on, at})};
      add(top, {dataflow::Role::operation, {*credits}, work, at, Opcode::give});
    } else {
      goes_on.insert(goes_on.end(), work.begin(), work.end());
      for (const ValueId feed : loop.feeds) {
        if (top.arcs.contains(feed)) goes_on.push_back(top.arcs.at(feed));
      }
    }
    add(top, {dataflow::Role::incr, top.nexts, goes_on, at, {}, top.holder});
  }

  const Analysis& analysis_;
  std::uint32_t loop_bound_;
  const Function* function_ = nullptr;
};

}  // namespace

dataflow::Graph build_graph(const Analysis& analysis, std::uint32_t loop_bound) {
  return GraphBuilder(analysis, loop_bound).run();
}

}  // namespace tyne::compilers::lx
