// Demands, instances and environment tables as data (Wendelborn 5.3.1). Each is a tuple.
#pragma once

#include <functional>
#include <optional>

#include "compilers/dataflow/graph.h"
#include "compilers/dfg/parser.h"

namespace tyne::compilers::dfg {

/// Adds one opcode to the template that is being built.
using Make = std::function<dataflow::Arc(isa::Opcode, std::vector<dataflow::Operand>)>;

/// For the forms `record`, `part` and `renumber`.
dataflow::Arc build_on_record(const Make& make, const Operation& operation,
                              const std::vector<dataflow::Operand>& inputs);

/// If the heap node has entries, makes it their list, and gives what arrives once that is complete.
/// Throws base::Error.
std::optional<dataflow::Arc> fill_heap_node(const Make& make, std::uint32_t number,
                                            const TemplateText& text,
                                            const base::SourcePtr& source);

}  // namespace tyne::compilers::dfg
