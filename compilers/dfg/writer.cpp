#include "compilers/dfg/writer.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "base/text.h"
#include "compilers/dfg/operations.h"
#include "isa/assembly/directives.h"

namespace tyne::compilers::dfg {
namespace {

using base::raw;
using dataflow::Arc;
using dataflow::Node;
using dataflow::Port;
using dataflow::Role;
using isa::Opcode;
using isa::Word;

/// The number of an instruction.
using Source = std::size_t;
using Input = std::variant<Word, Source>;

struct Line {
  std::string_view name;
  std::string label;
  std::vector<std::string> inputs{};
  std::vector<std::string> outputs{};
};

std::string constant_text(Word word) {
  return fmt::format(fmt::runtime(word.is(isa::Kind::character) ? "=\"{}\"" : "={}"),
                     value_text(word));
}

class TemplateWriter {
 public:
  TemplateWriter(const dataflow::Graph& graph, const dataflow::Template& each, bool defers)
      : graph_(graph), template_(each), defers_(defers) {}

  std::string run() && {
    for (const dataflow::NodeId id : template_.parameters) {
      if (is_bound(template_[id])) continue;
      sources_[{id, Port::value}] = lines_.size();
      lines_.push_back({"Ident", template_[id].origin.label, {"0.0"}});
    }
    if (lines_.empty()) lines_.push_back({"Ident", "", {"0.0"}});
    sources_[{dataflow::start_arc.node, Port::value}] = 0;
    result_ = lines_.size();
    lines_.push_back({"Return", "", {"0.0"}});
    for (std::size_t i = 0; i < template_.nodes.size(); ++i)
      write(static_cast<dataflow::NodeId>(i));
    std::string text;
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      const Line& line = lines_[i];
      const std::string code = fmt::format(
          "{:<3} {:<7} {:<22} : {:<16} {}", i, line.name, base::joined(line.inputs, " "),
          base::joined(line.outputs, " "), line.label.empty() ? "" : "{" + line.label + "}");
      text += fmt::format("{}\n", base::trimmed(code));
    }
    return text + fmt::format("{:<3} End     0\n", lines_.size());
  }

 private:
  /// Gives the input link.
  std::string lead(Source from, Source to, std::size_t place) {
    lines_[from].outputs.push_back(fmt::format("{}.{}", to, place));
    return fmt::format("{}.{}", from, lines_[from].outputs.size());
  }

  Source add(std::string_view name, const std::vector<Input>& inputs) {
    Line line{name, label_};
    for (const Input& input : inputs) {
      const auto* word = std::get_if<Word>(&input);
      line.inputs.push_back(
          word != nullptr ? constant_text(*word)
                          : lead(std::get<Source>(input), lines_.size(), line.inputs.size() + 1));
    }
    lines_.push_back(std::move(line));
    return lines_.size() - 1;
  }

  /// Nothing for the loop bound, or for an error that cannot arise.
  std::optional<Source> source(Arc arc) {
    const Node& node = template_[arc.node];
    if (node.role == Role::take)
      return source(node.triggers.empty() ? dataflow::start_arc : node.triggers[0]);
    const auto found = sources_.find({arc.node, arc.port});
    if (found != sources_.end()) return found->second;
    if (node.role != Role::branch || (arc.port == Port::value && !defers_)) return std::nullopt;
    // An output of a Switch has one link, so an Ident stands behind it.
    const Source steer = switches_.at(arc.node);
    const std::size_t output = arc.port == Port::value ? 2 : raw(arc.port) - 1U;
    std::vector<std::string>& outputs = lines_[steer].outputs;
    outputs.resize(std::max(outputs.size(), output + 1), "0.0");
    outputs[output] = fmt::format("{}.1", lines_.size());
    lines_.push_back({"Ident", lines_[steer].label, {fmt::format("{}.{}", steer, output + 1)}});
    return sources_[{arc.node, arc.port}] = lines_.size() - 1;
  }

  /// A trigger holds back the first input.
  std::vector<Input> inputs_of(const Node& node) {
    std::vector<Input> all;
    for (const dataflow::Operand& input : node.inputs) {
      if (const auto* word = std::get_if<Word>(&input)) {
        all.emplace_back(*word);
      } else if (const std::optional<Source> from = source(std::get<Arc>(input))) {
        all.emplace_back(*from);
      }
    }
    if (all.empty()) all.emplace_back(Word::integer(0));
    for (const Arc trigger : node.triggers) {
      const std::optional<Source> from = source(trigger);
      const bool fed = std::ranges::any_of(
          all, [](const Input& input) { return std::holds_alternative<Source>(input); });
      if (!from || (fed && *from == 0 && template_[trigger.node].role != Role::parameter)) continue;
      all[0] = std::holds_alternative<Word>(all[0])
                   ? add("Con", {all[0], *from})
                   : add("TGate", {add("Con", {Word::boolean(true), *from}), all[0]});
    }
    return all;
  }

  Source write_merge(const std::vector<Input>& inputs) {
    auto merged = std::get<Source>(inputs[0]);
    for (std::size_t i = 1; i < inputs.size(); ++i) merged = add("Merge", {merged, inputs[i]});
    return merged;
  }

  void write(dataflow::NodeId id) {
    const Node& node = template_[id];
    if (node.role == Role::start || node.role == Role::parameter || is_bound(node) ||
        (node.opcode == Opcode::halt && !defers_))
      return;
    label_ = node.origin.label;
    std::vector<Input> inputs = inputs_of(node);
    if (node.role == Role::result) {
      lines_[result_].inputs = {lead(std::get<Source>(inputs[0]), result_, 1)};
    } else if (node.role == Role::branch) {
      switches_[id] = add("Switch", {inputs[0], Word::integer(0)});
      lines_.back().outputs = {"0.0", "0.0"};
    } else {
      sources_[{id, Port::value}] = write(node, std::move(inputs));
    }
  }

  Source write(const Node& node, std::vector<Input> inputs) {
    if (node.role == Role::merge) return write_merge(inputs);
    if (node.role == Role::incr) return add("Incr", inputs);
    if (activates(node.role)) {
      inputs.emplace(inputs.begin(), Word::integer(raw(node.callee)));
      label_ = graph_.templates[raw(node.callee)].name;
      return add(node.role == Role::apply ? "Apply" : "IApply", inputs);
    }
    if (node.opcode == Opcode::distl || node.opcode == Opcode::to_bool)
      return std::get<Source>(inputs[0]);
    const auto* operation = std::ranges::find(operations, node.opcode, &Operation::opcode);
    base::invariant(operation != operations.end());
    return add(operation->name, inputs);
  }

  const dataflow::Graph& graph_;
  const dataflow::Template& template_;
  bool defers_;
  std::vector<Line> lines_;
  std::map<std::pair<dataflow::NodeId, Port>, Source> sources_;
  std::map<dataflow::NodeId, Source> switches_;
  Source result_ = 0;
  std::string label_;
};

}  // namespace

std::string write(const dataflow::Graph& graph) {
  isa::Directives directives = graph.directives;
  if (directives.inputs.empty()) {
    directives.defers_faults = false;
    directives.awaits = 0;
  }
  std::string text = isa::common_directives_text(directives, dfg_format);
  for (std::size_t i = 0; i < graph.templates.size(); ++i) {
    text += fmt::format("*{:<38} {}\n", i, graph.templates[i].name);
    text += TemplateWriter(graph, graph.templates[i], directives.defers_faults).run();
  }
  return text;
}

}  // namespace tyne::compilers::dfg
