#include "compilers/dfg/lower.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "base/text.h"
#include "compilers/dataflow/builder.h"
#include "compilers/dfg/demands.h"

namespace tyne::compilers::dfg {
namespace {

using base::raw;
using dataflow::Arc;
using dataflow::NodeId;
using dataflow::Operand;
using dataflow::Port;
using dataflow::Role;
using dataflow::TemplateId;
using isa::Opcode;
using isa::Word;

/// Until all arcs are known, an input is an arc from a node numbered from here.
constexpr std::uint32_t first_inlet = 1U << 31U;

bool only_triggered(Form form) {
  return form == Form::constant || form == Form::start || form == Form::pair || form == Form::null;
}

/// They are the `Ident`s with a null input at the start of a template.
std::uint32_t parameters_of(const TemplateText& text) {
  std::uint32_t count = 0;
  for (const auto& [number, line] : text.lines) {
    if (number != count || line.operation->name != "Ident" || line.inputs.size() != 1 ||
        line.inputs[0].place != 0 || line.inputs[0].constant)
      break;
    ++count;
  }
  return count;
}

/// Whether an `Incr` passes parameter 0 on as it is, as in the thesis it does the template's
/// number.
bool passes_number_on(const TemplateText& text) {
  if (parameters_of(text) == 0) return false;
  return std::ranges::any_of(text.lines.at(0).outputs, [&](const Link& output) {
    const auto target = text.lines.find(output.instruction);
    return output.place == 1 && target != text.lines.end() &&
           target->second.operation->form == Form::incr;
  });
}

class GraphBuilder : dataflow::Builder {
 public:
  explicit GraphBuilder(const Text& text)
      : Builder({text.source, text.directives, {}}), text_(text) {}

  dataflow::Graph run() && {
    const TemplateText& first = text_.templates.at(0);
    const isa::Origin start{first.position, "start"};
    add_template("main", start);
    for (std::uint32_t i = 0; i <= text_.templates.rbegin()->first; ++i)
      add_template(fmt::format("template_{}", i), start);
    std::vector<Arc> filled;
    for (const auto& [number, each] : text_.templates) {
      origin_ = {each.position, fmt::format("heap node {}", number)};
      if (const std::optional<Arc> list = fill_heap_node(make_, number, each, text_.source))
        filled.push_back(*list);
      for (const auto& entry : each.lines)
        has_heap_ = has_heap_ || entry.second.operation->form >= Form::record;
    }
    add({},
        {Role::apply, {parameters_of(first), Word::integer(0)}, filled, start, {}, TemplateId{1}});
    for (const auto& [number, each] : text_.templates) {
      if (passes_number_on(each)) numbered_loops_[parameters_of(each)].push_back(number);
    }
    for (const auto& [number, each] : text_.templates) build(TemplateId{number + 1}, each);
    for (const auto& entry : text_.templates)
      graph().templates[entry.first + 1].computed = computed_;
    return std::move(graph());
  }

 private:
  [[noreturn]] void fail(base::Position position, std::string message) const {
    throw base::Error(text_.source, position, std::move(message));
  }

  void build(TemplateId id, const TemplateText& text) {
    region_ = {id};
    lines_ = &text.lines;
    inlets_.clear();
    numbers_.clear();
    template_of(region_).nodes[0].origin.position = text.position;
    for (std::uint32_t i = 0; i < parameters_of(text); ++i) {
      const Arc parameter =
          add_parameter(region_, {text.lines.at(i).position, fmt::format("argument {}", i + 1)});
      arcs_into(inlet(i, 1)).emplace_back(parameter);
    }
    for (const auto& [number, line] : text.lines) {
      origin_ = {line.position, fmt::format("{} {}", number, line.operation->name)};
      build(number, line);
    }
    join_inlets();
  }

  Arc inlet(std::uint32_t instruction, std::uint32_t place) {
    const Form form = lines_->at(instruction).operation->form;
    if (only_triggered(form) || form == Form::merge) place = 1;
    const auto [found, fresh] = numbers_.emplace(std::pair{instruction, place}, inlets_.size());
    if (fresh) inlets_.push_back({lines_->at(instruction).position, {}});
    return {static_cast<NodeId>(first_inlet + found->second)};
  }
  std::vector<Operand>& arcs_into(Arc inlet) {
    return inlets_[raw(inlet.node) - first_inlet].second;
  }

  /// An input with several arcs, or none, is a merge.
  void join_inlets() {
    std::vector<Arc> sources;
    sources.reserve(inlets_.size());
    for (const auto& [position, arcs] : inlets_) {
      sources.push_back(arcs.size() == 1
                            ? std::get<Arc>(arcs[0])
                            : add(region_, {Role::merge, arcs, {}, {position, "merge"}}));
    }
    const auto resolve = [&](Arc& arc) {
      if (raw(arc.node) >= first_inlet) arc = sources[raw(arc.node) - first_inlet];
    };
    for (dataflow::Node& each : template_of(region_).nodes) {
      std::ranges::for_each(each.triggers, resolve);
      for (Operand& input : each.inputs) {
        if (auto* arc = std::get_if<Arc>(&input)) resolve(*arc);
      }
    }
  }

  void lead(Arc arc, const Link& link) {
    if (link.place == 0) return;
    const auto found = lines_->find(link.instruction);
    if (found == lines_->end())
      fail(link.position, fmt::format("this template has no instruction {}", link.instruction));
    const Line& target = found->second;
    const std::size_t inputs =
        std::max<std::size_t>(target.operation->inputs, target.inputs.size());
    if (!only_triggered(target.operation->form)) {
      if (link.place > inputs)
        fail(link.position, fmt::format("instruction {} has {}", link.instruction,
                                        base::counted(inputs, "input")));
      if (link.place <= target.inputs.size() && target.inputs[link.place - 1].constant) {
        fail(link.position,
             fmt::format("input {} of instruction {} is a constant, so no arc can lead there",
                         link.place, link.instruction));
      }
    }
    arcs_into(inlet(link.instruction, link.place)).emplace_back(arc);
  }

  std::vector<Operand> operands(std::uint32_t number, const Line& line) {
    const Operation& operation = *line.operation;
    const bool lenient = operation.form == Form::merge || operation.name == "Ident";
    if (operation.inputs != 0 && (line.inputs.size() > operation.inputs ||
                                  (line.inputs.size() < operation.inputs && !lenient))) {
      fail(line.position,
           fmt::format("{} takes {}, but has {}", operation.name,
                       base::counted(operation.inputs, "input"), line.inputs.size()));
    }
    std::vector<Operand> all;
    for (const Link& input : line.inputs) {
      if (input.constant && operation.form == Form::merge)
        fail(input.position, "Merge takes no constant");
      all.push_back(input.constant ? Operand{*input.constant}
                                   : inlet(number, static_cast<std::uint32_t>(all.size() + 1)));
    }
    if (all.empty() && lenient) all.emplace_back(inlet(number, 1));
    return all;
  }

  static std::vector<Arc> arcs_among(const std::vector<Operand>& inputs) {
    std::vector<Arc> arcs;
    for (const Operand& input : inputs) {
      if (const auto* arc = std::get_if<Arc>(&input)) arcs.push_back(*arc);
    }
    return arcs;
  }

  Arc operation(Opcode opcode, std::vector<Operand> inputs, std::vector<Arc> triggers = {}) {
    return add(region_, {Role::operation, std::move(inputs), std::move(triggers), origin_, opcode});
  }

  void build(std::uint32_t number, const Line& line) {
    const Form form = line.operation->form;
    if (form == Form::null || form == Form::entry) return;
    const std::vector<Operand> inputs = operands(number, line);
    if (form == Form::steer) return build_switch(line, inputs);
    const Arc arc = only_triggered(form) ? build_triggered(line, inputs) : build_node(line, inputs);
    for (const Link& output : line.outputs) {
      if (output.place != 0 && (form == Form::result || form == Form::incr)) {
        fail(output.position, fmt::format("{} has no output", line.operation->name));
      }
      lead(arc, output);
    }
  }

  Arc build_triggered(const Line& line, const std::vector<Operand>& inputs) {
    std::vector<Arc> trigger = arcs_among(inputs);
    if (!trigger.empty()) trigger.resize(1);
    if (line.operation->form == Form::start)
      return operation(Opcode::scan, {Word::spare()}, trigger);
    if (line.operation->form == Form::pair)
      return operation(Opcode::tuple, {Word::integer(2)}, trigger);
    if (line.inputs.empty() || !line.inputs[0].constant)
      fail(line.position, "the first input of Con is its constant, such as =1");
    return operation(Opcode::distl, {inputs[0]}, trigger);
  }

  Arc build_node(const Line& line, std::vector<Operand> inputs) {
    const Opcode opcode = line.operation->opcode;
    switch (line.operation->form) {
      case Form::merge: return operation(opcode, {inputs[0]});
      case Form::result: return add(region_, {Role::result, inputs, {}, origin_});
      case Form::fin: return operation(Opcode::output, {inputs[0], Word::spare()});
      case Form::relation: {
        const Arc truth = operation(opcode, inputs);
        return only_steers(line) ? truth : operation(Opcode::to_bool, {truth});
      }
      case Form::left:
      case Form::right:
        if (has_heap_) inputs[0] = operation(Opcode::heap, {inputs[0]});
        inputs.emplace(inputs.begin(), Word::integer(line.operation->form == Form::left ? 1 : 2));
        return operation(opcode, inputs);
      case Form::lists:
      case Form::prompt:
      case Form::plain: return operation(opcode, inputs);
      case Form::record:
        if (inputs.size() != 2 && std::ssize(inputs) != line.operation->number)
          fail(line.position,
               "DCons takes a number and an instance, and may take an instance and a list of "
               "actual parameters too");
        [[fallthrough]];
      case Form::part:
      case Form::renumber: return build_on_record(make_, *line.operation, inputs);
      default: return build_activation(line, std::move(inputs));
    }
  }

  /// Whether a comparison's 1 or 0 need not become a boolean.
  [[nodiscard]] bool only_steers(const Line& line) const {
    return std::ranges::all_of(line.outputs, [&](const Link& output) {
      const auto target = lines_->find(output.instruction);
      if (output.place != 1 || target == lines_->end()) return false;
      const Operation& user = *target->second.operation;
      return user.form == Form::steer || user.opcode == Opcode::tgate ||
             user.opcode == Opcode::fgate;
    });
  }

  void build_switch(const Line& line, const std::vector<Operand>& inputs) {
    if (line.outputs.size() > 3)
      fail(line.outputs[3].position,
           "Switch has one output for true, one for false and one for an error");
    for (std::size_t i = 0; i < line.outputs.size(); ++i) {
      if (line.outputs[i].place == 0) continue;
      lead(i == 2 ? add(region_, {Role::branch, {inputs[0]}, {}, origin_})
                  : operation(i == 0 ? Opcode::tgate : Opcode::fgate, inputs),
           line.outputs[i]);
    }
  }

  /// As in the thesis, it waits for all its inputs.
  Arc build_activation(const Line& line, std::vector<Operand> inputs) {
    const std::vector<Arc> triggers = arcs_among(inputs);
    const Form form = line.operation->form;
    if (form != Form::incr && inputs.empty())
      fail(line.position,
           fmt::format("the first input of {} is the number of a template", line.operation->name));
    const Word* first = inputs.empty() ? nullptr : std::get_if<Word>(inputs.data());
    if (form != Form::incr && first == nullptr) return build_call(form, inputs, triggers);
    const std::uint32_t callee =
        form == Form::incr ? raw(region_.holder) - 1 : template_named(line.inputs[0], *first);
    const std::uint32_t takes = parameters_of(text_.templates.at(callee));
    // A loop has its own number as parameter 0 if it has room for it (figure A3.6).
    const bool numbered =
        form != Form::incr || (first != nullptr && *first == Word::integer(callee));
    if (form == Form::apply || (numbered && takes != inputs.size())) inputs.erase(inputs.begin());
    if (takes != inputs.size()) {
      fail(line.position,
           fmt::format(
               "template {} takes {}, one for each 'Ident 0.0' at its start, but is given {}",
               callee, base::counted(takes, "argument"),
               line.inputs.size() - (form == Form::incr ? 0 : 1)));
    }
    Role role = form == Form::apply ? Role::apply : Role::iapply;
    if (form == Form::incr) role = Role::incr;
    return add(region_, {role, inputs, triggers, origin_, {}, static_cast<TemplateId>(callee + 1)});
  }

  [[nodiscard]] std::uint32_t template_named(const Link& input, Word number) const {
    if (!number.is(isa::Kind::integer) || number.bits() > text_.templates.rbegin()->first ||
        !text_.templates.contains(static_cast<std::uint32_t>(number.bits()))) {
      fail(input.position, fmt::format("there is no template {}", value_text(number)));
    }
    return static_cast<std::uint32_t>(number.bits());
  }

  /// Of the template whose number arrives at the first input.
  Arc build_call(Form form, std::vector<Operand> inputs, const std::vector<Arc>& triggers) {
    computed_ = true;
    const Operand number = inputs[0];
    inputs[0] = operation(Opcode::add, {number, Word::integer(1)});
    const std::optional<Arc> wants_number =
        form == Form::iapply ? is_numbered_loop(number, inputs.size()) : std::nullopt;
    if (!wants_number) return add(region_, {Role::call, inputs, triggers, origin_});
    const NodeId branch = add(region_, {Role::branch, {*wants_number}, triggers, origin_}).node;
    const Arc without = add(region_, {Role::call, inputs, {{branch, Port::when_false}}, origin_});
    inputs.insert(inputs.begin() + 1, number);
    const Arc with = add(region_, {Role::call, inputs, {{branch, Port::when_true}}, origin_});
    return add(region_, {Role::merge, {with, without}, {}, origin_});
  }

  /// Whether it is the number of a loop that takes it among so many parameters; nothing if there
  /// is no such loop.
  std::optional<Arc> is_numbered_loop(const Operand& number, std::size_t parameters) {
    std::optional<Arc> any;
    for (const std::uint32_t loop : numbered_loops_[parameters]) {
      const Arc same = operation(Opcode::eq, {number, Word::integer(loop)});
      any = any ? operation(Opcode::logical_or, {*any, same}) : same;
    }
    return any;
  }

  const Text& text_;
  bool computed_ = false;
  /// Whether a number may stand for a pair. Only a graph with demands as data pays for that.
  bool has_heap_ = false;
  Make make_ = [this](Opcode opcode, std::vector<Operand> inputs) {
    return operation(opcode, std::move(inputs));
  };
  std::map<std::size_t, std::vector<std::uint32_t>> numbered_loops_;  // by how many parameters
  // Of the template being built.
  dataflow::Region region_;
  const std::map<std::uint32_t, Line>* lines_ = nullptr;
  std::vector<std::pair<base::Position, std::vector<Operand>>> inlets_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::size_t>
      numbers_;  // by instruction and place
  isa::Origin origin_;
};

}  // namespace

dataflow::Graph build_graph(const Text& text) { return GraphBuilder(text).run(); }

}  // namespace tyne::compilers::dfg
