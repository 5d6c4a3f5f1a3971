#include "isa/program.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/text.h"

namespace tyne::isa {

Program::Program(base::SourcePtr source, Directives directives, std::vector<Procedure> procedures,
                 Atoms atoms)
    : source_(std::move(source)),
      directives_(std::move(directives)),
      procedures_(std::move(procedures)),
      atoms_(std::move(atoms)) {
  std::uint32_t next = 0;
  for (const Procedure& procedure : procedures_) {
    index_.resize(raw(procedure.start), gap);
    for (std::uint32_t i = 0; i < procedure.size; ++i) index_.push_back(next++);
  }
  code_.reserve(next);
  origins_.reserve(next);
}

void Program::append(const Instruction& instruction, Origin origin) {
  is_graph_ = is_graph_ || (directives_.logic ? !is_logic(instruction.opcode)
                                              : is_reduction(instruction.opcode) ||
                                                    instruction.opcode == Opcode::search);
  opcodes_.set(raw(instruction.opcode));
  code_.push_back(instruction);
  origins_.push_back(std::move(origin));
}

std::size_t Program::procedure_of(Location location) const {
  const auto after = std::ranges::upper_bound(procedures_, location, {}, &Procedure::start);
  return static_cast<std::size_t>(after - procedures_.begin()) - 1;
}

std::string Program::function_of(Location location) const {
  if (const std::string& function = origin(location).function; !function.empty()) return function;
  const std::size_t number = procedure_of(location);
  if (!procedures_[number].name.empty()) return procedures_[number].name;
  return number == 0 ? "main" : fmt::format("procedure {}", number);
}

std::uint32_t Program::line_of(Location location) const {
  const Origin& from = origin(location);
  return from.source ? 0 : source_->line_of(from.position);
}

base::Remark Program::remark(Location location, std::string text) const {
  const Origin& from = origin(location);
  return {from.source ? from.source : source_, from.position, std::move(text)};
}

std::string Program::whence(Location location) const {
  const Origin& from = origin(location);
  std::string text =
      base::printable(fmt::format("{}line {}{}{}", from.source ? from.source->name() + " " : "",
                                  (from.source ? from.source : source_)->line_of(from.position),
                                  from.label.empty() ? "" : ": ", from.label));
  std::ranges::replace(text, '{', '(');
  std::ranges::replace(text, '}', ')');
  return text;
}

std::vector<Location> Program::initial_instructions() const {
  std::vector<Location> initial;
  for (std::uint32_t i = 0; i < procedures_.front().size; ++i) {
    if (code_[i].count == 0 && code_[i].fires_unasked()) initial.push_back(Location{i});
  }
  return initial;
}

std::vector<ProcessId> Program::named_processes() const {
  std::vector<ProcessId> named{main_process};
  for (const Instruction& instruction : code_) {
    for (unsigned n = 1; n <= slot_count; ++n) {
      const Word word = instruction[slot(n)];
      if (word.is_address() && word.address().process() != own_process) {
        named.push_back(word.address().process());
      }
    }
  }
  return named;
}

}  // namespace tyne::isa
