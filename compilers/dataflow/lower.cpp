#include "compilers/dataflow/lower.h"

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <set>
#include <span>

#include "isa/assembly/linker.h"

namespace tyne::compilers::dataflow {
namespace {

using base::raw;
using isa::Kind;
using isa::Opcode;
using isa::Reference;
using isa::Word;
using Targets = std::vector<Reference>;

/// A `send` has four slots for destinations.
constexpr std::size_t send_room = 4;

/// The code of one template. Every activation is sent a link, the address for its result, which
/// also serves as its start.
class Procedure {
 public:
  /// Makes the instructions with their inputs, and notes where each arc must lead.
  Procedure(const Template& graph, std::uint32_t number)
      : graph_(graph), number_(number), first_(graph.nodes.size()), targets_(graph.nodes.size()) {
    if (graph.computed) add_heading();
    for (std::size_t i = 0; i < graph.nodes.size(); ++i) {
      first_[i] = size();
      add_instructions(graph.nodes[i]);
    }
    // Before the merges, whose consumers are not those of one arc alone.
    for (const Named& named : graph.names) add_symbol(named);
    // A merge needs no instruction: its inputs go straight to its consumer. Those come after it.
    for (std::size_t i = graph.nodes.size(); i-- > 0;) {
      const Node& node = graph.nodes[i];
      if (node.role != Role::merge) continue;
      for (const Reference& target : fan_out(targets_[i][0], 1, node.origin)) {
        for (const Operand& input : node.inputs) targets(std::get<Arc>(input)).push_back(target);
      }
    }
    for (const NodeId id : graph.parameters) {
      entries_.push_back(fan_out(targets({id}), send_room, graph[id].origin));
    }
    entries_.push_back(fan_out(targets(start_arc), send_room, graph.nodes[0].origin));
    for (std::size_t i = 0; graph.computed && i < entries_.size(); ++i) {
      append(static_cast<std::uint32_t>(1 + (i + 1) % entries_.size()), entries_[i]);
    }
  }

  /// Fills in the outputs, which for an activation lie in its callee.
  void connect(const std::vector<Procedure>& all) {
    for (std::size_t i = 0; i < graph_.nodes.size(); ++i) {
      const Node& node = graph_.nodes[i];
      const auto& [values, when_true, when_false] = targets_[i];
      if (node.role == Role::branch) {
        append_one(first_[i], when_true);
        append_one(first_[i], when_false);
      }
      if (node.role == Role::operation || node.role == Role::branch) append(first_[i], values);
      if (node.role == Role::credits) append(first_[i] + 1, values);
      if (node.role == Role::take) append_one(first_[i], values);
      if (has_computed_callee(node.role)) {
        connect_call(node, first_[i], values);
      } else if (activates(node.role)) {
        connect_activation(node, first_[i], values, all[raw(node.callee)]);
      }
    }
  }

  isa::DraftProcedure finish() {
    for (isa::Symbol& symbol : symbols_) symbol.scope.until = isa::Location{size()};
    return {graph_.name, std::move(code_), std::move(symbols_)};
  }

 private:
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(code_.size()); }
  Targets& targets(Arc arc) { return targets_[raw(arc.node)][raw(arc.port)]; }
  [[nodiscard]] Reference data_to(std::uint32_t offset, std::size_t slot) const {
    return {Kind::am, number_, offset, static_cast<isa::Slot>(slot)};
  }
  [[nodiscard]] Reference signal_to(std::uint32_t offset) const {
    return {Kind::sig, number_, offset};
  }

  static isa::Symbol::Place place_of(const Reference& target) {
    return {isa::Location{target.offset}, target.slot};
  }
  void add_place(std::size_t symbol, const Reference& target) {
    symbols_[symbol].places.push_back(place_of(target));
    carried_[place_of(target)].push_back(symbol);
  }

  void add_symbol(const Named& named) {
    const std::size_t number = symbols_.size();
    isa::Symbol& symbol = symbols_.emplace_back(named.symbol);
    if (!named.value) return;
    if (const auto* word = std::get_if<Word>(&*named.value)) {
      symbol.home = isa::Symbol::Home::constant;
      symbol.value = *word;
      return;
    }
    const Arc arc = std::get<Arc>(*named.value);
    const auto parameter = std::ranges::find(graph_.parameters, arc.node);
    if (graph_.computed && parameter != graph_.parameters.end())
      add_place(
          number,
          data_to(static_cast<std::uint32_t>(2 + (parameter - graph_.parameters.begin())), 1));
    for (const Reference& target : targets(arc)) {
      if (target.kind == Kind::am) add_place(number, target);
    }
    if (symbol.places.empty()) {
      symbol.reason = "is the operand of no instruction here, so nothing holds it";
    } else {
      symbol.home = isa::Symbol::Home::token;
    }
  }

  /// A relay holds the names that it passes on.
  void name_relay(std::span<const Reference> served, const Reference& relay) {
    std::set<std::size_t> passed;
    for (const Reference& target : served) {
      const auto found = carried_.find(place_of(target));
      if (target.kind == Kind::am && found != carried_.end())
        passed.insert(found->second.begin(), found->second.end());
    }
    for (const std::size_t symbol : passed) add_place(symbol, relay);
  }

  void emit(Opcode opcode, const std::vector<Operand>& inputs, const std::vector<Arc>& triggers,
            const isa::Origin& origin) {
    isa::Draft draft{opcode, 0, {}, origin};
    for (const Operand& input : inputs) {
      const auto* arc = std::get_if<Arc>(&input);
      draft.arguments.emplace_back(arc != nullptr ? Word::unk() : std::get<Word>(input));
      if (arc != nullptr) targets(*arc).push_back(data_to(size(), draft.arguments.size()));
      if (std::get<Word>(draft.arguments.back()).is(Kind::unk)) ++draft.count;
    }
    for (const Arc trigger : triggers) {
      if (number_ == 0 && trigger.node == start_arc.node) continue;  // the loader starts it
      targets(trigger).push_back(signal_to(size()));
      ++draft.count;
    }
    code_.push_back(std::move(draft));
  }

  void add_instructions(const Node& node) {
    switch (node.role) {
      case Role::operation: emit(node.opcode, node.inputs, node.triggers, node.origin); break;
      case Role::branch: emit(Opcode::cond, node.inputs, node.triggers, node.origin); break;
      case Role::take: emit(Opcode::take, node.inputs, node.triggers, node.origin); break;
      case Role::result:
        emit(Opcode::distl, {node.inputs[0], start_arc}, node.triggers, node.origin);
        break;
      case Role::credits: add_credits(node); break;
      case Role::apply:
      case Role::iapply:
      case Role::incr: add_activation(node); break;
      case Role::call:
      case Role::tail_call: add_call(node); break;
      default: break;
    }
  }

  /// What `enter` needs: the number of parameters, and a known place for the link and for each.
  void add_heading() {
    const auto parameters = static_cast<std::int64_t>(graph_.parameters.size());
    emit(Opcode::distl, {Word::integer(parameters)}, {}, graph_.nodes[0].origin);
    emit(Opcode::distl, {Word::unk()}, {}, graph_.nodes[0].origin.relabelled("link"));
    for (const NodeId id : graph_.parameters)
      emit(Opcode::distl, {Word::unk()}, {}, graph_[id].origin);
  }

  /// An `enter`, then a `pass` for each argument.
  void add_call(const Node& node) {
    const auto arguments = static_cast<std::int64_t>(node.inputs.size() - 1);
    const Operand link = node.role == Role::tail_call ? Operand{start_arc} : Operand{Word::spare()};
    emit(Opcode::enter, {node.inputs[0], Word::integer(arguments), link}, node.triggers,
         node.origin);
    for (std::int64_t i = 1; i <= arguments; ++i) {
      emit(Opcode::pass, {node.inputs[static_cast<std::size_t>(i)], Word::unk(), Word::integer(i)},
           {}, node.origin);
    }
  }

  void connect_call(const Node& node, std::uint32_t first, const Targets& consumers) {
    Targets passes;
    for (std::uint32_t i = 1; i < node.inputs.size(); ++i) passes.push_back(data_to(first + i, 2));
    append(first, passes);
    for (const Reference& link : fan_out(consumers, 1, node.origin))
      code_[first].arguments[2] = link;
  }

  /// The counter's address leaves only after the counter is set.
  void add_credits(const Node& node) {
    const Reference counter{Kind::pm, number_, size()};
    emit(Opcode::distl, node.inputs, node.triggers, node.origin);
    code_.back().arguments.insert(code_.back().arguments.end(), {counter, signal_to(size())});
    code_.push_back({Opcode::distl, 1, {counter}, node.origin});
  }

  /// A `new`, then a `send` for each input and one for the link.
  void add_activation(const Node& node) {
    emit(Opcode::new_process, {}, node.triggers, node.origin);
    for (const Operand& input : node.inputs)
      emit(Opcode::send, {input, Word::unk()}, {}, node.origin);
    const Operand link = node.role == Role::incr ? Operand{start_arc} : Operand{Word::spare()};
    emit(Opcode::send, {link, Word::unk()}, {}, node.origin);
  }

  void connect_activation(const Node& node, std::uint32_t first, const Targets& consumers,
                          const Procedure& callee) {
    Targets sends;
    std::uint32_t send = first;
    for (const Targets& entry : callee.entries_) {
      const std::size_t input = send++ - first;
      sends.push_back(data_to(send, 2));
      code_[send].arguments.insert(code_[send].arguments.end(), entry.begin(), entry.end());
      code_[send].origin.label = input < node.inputs.size()
                                     ? callee.graph_[callee.graph_.parameters[input]].origin.label
                                     : "link";
    }
    append(first, sends);
    for (const Reference& link : fan_out(consumers, 1, node.origin))
      code_[send].arguments[0] = link;
  }

  void append(std::uint32_t offset, const Targets& all) {
    const isa::Origin origin = code_[offset].origin;
    const Targets direct = fan_out(all, isa::slot_count - code_[offset].arguments.size(), origin);
    code_[offset].arguments.insert(code_[offset].arguments.end(), direct.begin(), direct.end());
  }

  void append_one(std::uint32_t offset, const Targets& all) {
    const isa::Origin origin = code_[offset].origin;
    const Targets direct = fan_out(all, 1, origin);
    code_[offset].arguments.push_back(direct.empty() ? isa::Argument{Word::spare()} : direct[0]);
  }

  /// At most `room` destinations that reach all of `all`, through a shallow tree of `distl`.
  Targets fan_out(Targets all, std::size_t room, const isa::Origin& origin) {
    std::ptrdiff_t used = 0;
    while (all.size() - static_cast<std::size_t>(used) > room) {
      const std::size_t excess = all.size() - static_cast<std::size_t>(used) - room;
      const auto from = all.begin() + used;
      used += static_cast<std::ptrdiff_t>(std::min<std::size_t>(excess + 1, isa::slot_count - 1));
      const auto to = all.begin() + used;
      const bool data =
          std::any_of(from, to, [](const Reference& r) { return r.kind == Kind::am; });
      isa::Draft relay{Opcode::distl, 1, {data ? Word::unk() : Word::spare()}, origin};
      relay.arguments.insert(relay.arguments.end(), from, to);
      name_relay({from, to}, data_to(size(), 1));
      all.push_back(data ? data_to(size(), 1) : signal_to(size()));
      code_.push_back(std::move(relay));
    }
    return {all.begin() + used, all.end()};
  }

  const Template& graph_;
  std::uint32_t number_;
  std::vector<isa::Draft> code_;
  std::vector<std::uint32_t> first_;             // instruction of each node
  std::vector<std::array<Targets, 3>> targets_;  // of each node's ports
  std::vector<Targets> entries_;                 // of each parameter, then of the link
  std::vector<isa::Symbol> symbols_;
  std::map<isa::Symbol::Place, std::vector<std::size_t>> carried_;  // the symbols at each place
};

}  // namespace

isa::Program lower(const Graph& graph) {
  std::vector<Procedure> procedures;
  procedures.reserve(graph.templates.size());
  for (const Template& each : graph.templates) {
    const std::size_t number = procedures.empty() ? 0 : procedures.size() + graph.histories.size();
    procedures.emplace_back(each, static_cast<std::uint32_t>(number));
  }
  for (Procedure& procedure : procedures) procedure.connect(procedures);
  isa::Listing listing{graph.source, graph.directives, {}, graph.atoms, graph.warnings};
  for (Procedure& procedure : procedures) listing.procedures.push_back(procedure.finish());
  listing.procedures.insert(listing.procedures.begin() + 1, graph.histories.begin(),
                            graph.histories.end());
  return link(listing);
}

}  // namespace tyne::compilers::dataflow
