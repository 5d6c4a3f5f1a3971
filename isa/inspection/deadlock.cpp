#include "isa/inspection/deadlock.h"

#include <fmt/format.h>

#include <map>

#include "base/text.h"

namespace tyne::isa {
namespace {

constexpr std::size_t max_notes = 10;

std::string name_of(const Program& program, Address address, const Cell* cell) {
  Opcode opcode = Opcode::bv;
  if (cell != nullptr && (program.is_graph() || is_object(address.process()))) {
    if (const auto kept = KeptValue::in(program, address, cell->instruction))
      return to_string(program, *kept);
    opcode = cell->instruction.opcode;
  } else if (!is_object(address.process())) {
    opcode = program.at(address.location()).opcode;
  }
  return fmt::format("{} at ({}/{})",
                     opcode == Opcode::bv ? "the write-once cell" : row(opcode).name,
                     raw(address.process()), raw(address.location()));
}

/// Why the producer has not answered.
std::string_view excuse(const Cell* producer, bool at_rest) {
  if (producer == nullptr || producer->instruction.count == 0) {
    if (at_rest) return "ended without a result";
    if (producer != nullptr && producer->state == Cell::State::executing) return "is enabled";
    return "has the demand or its answer on the way";
  }
  if (producer->instruction.opcode == Opcode::bv) return "nothing has bound";
  for (unsigned n = 1; n <= slot_count; ++n) {
    if (producer->instruction[slot(n)].is_awaiting()) return "is itself waiting";
  }
  return producer->begun ? "called a procedure that has not returned" : "still lacks a token";
}

std::string describe_wait(const Program& program, const Stores& stores, CellKey key,
                          const Instruction& instruction, bool at_rest) {
  std::string text = name_of(program, key.address(), stores.find(key));
  std::string_view joint = " waits for ";
  for (unsigned n = 1; n <= slot_count; ++n) {
    if (!instruction[slot(n)].is_awaiting()) continue;
    const Address producer = instruction[slot(n)].address();
    const Cell* cell = stores.find({producer, key.store()});
    text += fmt::format("{}{}, which {}", joint, name_of(program, producer, cell),
                        excuse(cell, at_rest));
    joint = "; and for ";
  }
  return text;
}

/// A history that is fed is the cause if one is awaited; otherwise some value awaits itself.
std::optional<base::Remark> blame_history(const Program& program, const Stores& stores) {
  std::optional<KeptValue> blamed;
  for (const auto& [key, cell] : stores.cells()) {
    if (cell->instruction.count == 0 || cell->demands.empty()) continue;
    const auto kept = KeptValue::in(program, key.address(), cell->instruction);
    if (kept && (!blamed || (kept->site.is_fed() && !blamed->site.is_fed()))) blamed = kept;
  }
  if (!blamed) return std::nullopt;
  return program.remark(
      blamed->site.location,
      fmt::format("deadlock: {} {}", to_string(program, *blamed),
                  blamed->site.is_fed()
                      ? "is demanded before the data-driven loop has computed it (rule 5)"
                      : "is awaited by a circle of definitions, which can give no value"));
}

}  // namespace

std::vector<Wait> find_waits(const Program& program, const Stores& stores) {
  std::vector<Wait> demanding;
  std::vector<Wait> lacking;
  for (const auto& [key, cell] : stores.cells()) {
    const Instruction& instruction = cell->instruction;
    if (cell->state != Cell::State::waiting || instruction.count == 0) continue;
    std::string slots;
    bool demands = false;
    for (unsigned n = 1; n <= slot_count; ++n) {
      demands = demands || instruction[slot(n)].is_awaiting();
      if (instruction[slot(n)].is(Kind::unk))
        slots += fmt::format("{}slot {}", slots.empty() ? ": " : ", ", n);
    }
    if (demands) {
      demanding.push_back(
          {instruction.origin, describe_wait(program, stores, key, instruction, false)});
    } else {
      lacking.push_back({instruction.origin,
                         fmt::format("{} waits for {}{}", name_of(program, key.address(), cell),
                                     base::counted(instruction.count, "token"), slots)});
    }
  }
  demanding.insert(demanding.end(), lacking.begin(), lacking.end());
  return demanding;
}

std::optional<base::Diagnostic> find_deadlock(const Program& program, const Stores& stores) {
  std::map<CellKey, const Cell*> waiting;
  for (const ActiveStore* store : stores.active) {
    for (const CellKey key : store->demanders()) waiting[key] = store->find(key);
  }
  if (waiting.empty()) return std::nullopt;

  base::Diagnostic report;
  report.error = program.remark(
      waiting.begin()->second->instruction.origin,
      fmt::format("deadlock: all activity has ended with {} waiting for the answer to a demand",
                  base::counted(waiting.size(), "instruction")));
  if (program.uses(Opcode::memo)) {
    if (const auto history = blame_history(program, stores)) {
      report.error = *history;
      // The instructions on the way from one value to the next would drown the values.
      std::erase_if(waiting, [](const auto& entry) {
        const Word awaited = entry.second->instruction[Slot{1}];
        return !awaited.is_awaiting() || !is_object(awaited.address().process());
      });
    }
  }
  for (const auto& [key, cell] : waiting) {
    if (report.notes.size() == max_notes) {
      report.notes.push_back({nullptr, {}, fmt::format("and {} more", waiting.size() - max_notes)});
      break;
    }
    report.notes.push_back(program.remark(
        cell->instruction.origin, describe_wait(program, stores, key, cell->instruction, true)));
  }
  return report;
}

}  // namespace tyne::isa
