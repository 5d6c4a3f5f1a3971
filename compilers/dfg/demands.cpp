#include "compilers/dfg/demands.h"

#include <ranges>

namespace tyne::compilers::dfg {
namespace {

using dataflow::Arc;
using dataflow::Operand;
using isa::Opcode;
using isa::Word;

/// It arrives when all its elements are in it.
Arc filled_with(const Make& make, Arc tuple, const std::vector<Operand>& elements) {
  for (std::size_t i = 0; i < elements.size(); ++i)
    tuple =
        make(Opcode::put, {Word::integer(static_cast<std::int64_t>(i) + 1), tuple, elements[i]});
  return tuple;
}

Arc tuple_of(const Make& make, const std::vector<Operand>& elements) {
  return filled_with(make, make(Opcode::tuple, {Word::integer(std::ssize(elements))}), elements);
}

}  // namespace

Arc build_on_record(const Make& make, const Operation& operation,
                    const std::vector<Operand>& inputs) {
  const Word number = Word::integer(operation.number);
  if (operation.form == Form::record) {
    std::vector<Operand> all = inputs;
    all.resize(static_cast<std::size_t>(operation.number), Word::integer(0));
    return tuple_of(make, all);
  }
  if (operation.form == Form::part) {
    const bool of_list = operation.name == "LHd" || operation.name.starts_with("LT");
    return make(Opcode::select, {number, of_list ? make(Opcode::heap, {inputs[0]}) : inputs[0]});
  }
  const Word first = Word::integer(1);
  const Operand time =
      operation.opcode == Opcode::add
          ? Operand{make(Opcode::add, {make(Opcode::select, {first, inputs[0]}), number})}
          : Operand{number};
  return filled_with(make, make(Opcode::replace, {first, inputs[0]}), {time});
}

std::optional<Arc> fill_heap_node(const Make& make, std::uint32_t number, const TemplateText& text,
                                  const base::SourcePtr& source) {
  std::vector<Arc> entries;
  for (const Line& line : text.lines | std::views::values) {
    const bool is_entry = line.operation->form == Form::entry;
    if (is_entry != (text.lines.begin()->second.operation->form == Form::entry))
      throw base::Error(source, line.position, "a heap node has either instructions or entries");
    if (!is_entry) continue;
    if (line.inputs.size() != 2 || !line.inputs[0].constant || !line.inputs[1].constant ||
        !line.outputs.empty())
      throw base::Error(
          source, line.position,
          "Entry takes an identifier and a new identifier, such as =12 =6, and has no output");
    entries.push_back(tuple_of(make, {line.inputs[0].constant.value_or(Word{}), Word::integer(0),
                                      line.inputs[1].constant.value_or(Word{})}));
  }
  if (entries.empty()) return std::nullopt;
  Arc rest = make(Opcode::tuple, {Word::integer(2)});
  for (std::size_t i = entries.size(); i-- > 1;) rest = tuple_of(make, {entries[i], rest});
  return filled_with(make, make(Opcode::heap, {Word::integer(number)}), {entries[0], rest});
}

}  // namespace tyne::compilers::dfg
