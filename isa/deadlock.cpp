#include "isa/deadlock.h"

#include <fmt/core.h>

#include <map>

#include "base/text.h"

namespace tyne::isa {
namespace {

constexpr std::size_t max_notes = 10;

std::string name_of(const Program& program, Address address, const ActiveStore::Cell* cell) {
  const Instruction& instruction =
      cell != nullptr && program.is_graph() ? cell->instruction : program.at(address.location());
  return fmt::format("{} at ({}/{})", row(instruction.opcode).name, raw(address.process()),
                     raw(address.location()));
}

/// Why the producer has not answered.
std::string_view excuse(const ActiveStore::Cell* producer) {
  if (producer == nullptr || producer->instruction.count == 0) return "ended without a result";
  if (producer->instruction.opcode == Opcode::bv)
    return "is a logical variable that nothing has bound";
  for (unsigned n = 1; n <= slot_count; ++n) {
    if (producer->instruction[slot(n)].is_awaiting()) return "is itself waiting";
  }
  return producer->begun ? "called a procedure that has not returned" : "still lacks a token";
}

const ActiveStore::Cell* find_cell(const Stores& stores, CellKey key) {
  for (const ActiveStore* store : stores.active) {
    if (const ActiveStore::Cell* cell = store->find(key)) return cell;
  }
  return nullptr;
}

std::string describe_wait(const Program& program, const Stores& stores, CellKey key,
                          const Instruction& instruction) {
  std::string text = name_of(program, key.address(), find_cell(stores, key));
  std::string_view joint = " waits for ";
  for (unsigned n = 1; n <= slot_count; ++n) {
    if (!instruction[slot(n)].is_awaiting()) continue;
    const Address producer = instruction[slot(n)].address();
    const ActiveStore::Cell* cell = find_cell(stores, {producer, key.store()});
    text += fmt::format("{}{}, which {}", joint, name_of(program, producer, cell), excuse(cell));
    joint = "; and for ";
  }
  return text;
}

}  // namespace

std::optional<base::Diagnostic> find_deadlock(const Program& program, const Stores& stores) {
  std::map<CellKey, const ActiveStore::Cell*> waiting;
  for (const ActiveStore* store : stores.active) {
    for (const CellKey key : store->demanders()) waiting[key] = store->find(key);
  }
  if (waiting.empty()) return std::nullopt;

  base::Diagnostic report;
  report.error = program.remark(
      waiting.begin()->second->instruction.origin,
      fmt::format("deadlock: all activity has ended with {} waiting for the answer to a demand",
                  base::counted(waiting.size(), "instruction")));
  for (const auto& [key, cell] : waiting) {
    if (report.notes.size() == max_notes) {
      report.notes.push_back({nullptr, {}, fmt::format("and {} more", waiting.size() - max_notes)});
      break;
    }
    report.notes.push_back(program.remark(cell->instruction.origin,
                                          describe_wait(program, stores, key, cell->instruction)));
  }
  return report;
}

}  // namespace tyne::isa
