#include "sim/debugger/ledger.h"

#include <algorithm>
#include <utility>

namespace tyne::sim::debugger {
namespace {

using Home = isa::Symbol::Home;
using isa::Opcode;

struct CallSite {
  isa::Location start{};
  /// Whether the callee is given the caller's own link.
  bool tail = false;
};

/// The call that this instruction is a part of, as the data-flow compilers lay one out.
std::optional<CallSite> call_site(const isa::Program& program, isa::Location part) {
  const Opcode opcode = program.at(part).opcode;
  if (opcode == Opcode::call) return CallSite{part};
  if (opcode != Opcode::send && opcode != Opcode::pass && opcode != Opcode::enter)
    return std::nullopt;
  const auto is = [&](isa::Location at, Opcode wanted) {
    return program.contains(at) && program.at(at).opcode == wanted;
  };
  isa::Location start = part;
  while (start != isa::Location{} && (is(start, Opcode::send) || is(start, Opcode::pass)))
    start = isa::Location{base::raw(start) - 1};
  if (is(start, Opcode::enter))
    return CallSite{start, program.at(start)[isa::Slot{3}].is(isa::Kind::unk)};
  if (!is(start, Opcode::new_process)) return std::nullopt;
  while (is(part + 1, Opcode::send)) part = part + 1;
  return CallSite{start, program.at(part)[isa::Slot{1}].is(isa::Kind::unk)};
}

}  // namespace

// A chain of callers is as long as the program's recursion is deep.
Activation::~Activation() {
  while (caller && caller.use_count() == 1) caller = std::exchange(caller->caller, nullptr);
}

std::optional<isa::Word> token_in(const isa::Program& program, const isa::Symbol& symbol,
                                  isa::Location location, const isa::Instruction& instruction) {
  // One that has had to wait has other words in its slots.
  if (instruction.waited || instruction.opcode != program.at(location).opcode) return std::nullopt;
  for (const auto [at, slot] : symbol.places) {
    if (at == location && !instruction[slot].is(isa::Kind::unk)) return instruction[slot];
  }
  return std::nullopt;
}

Ledger::Ledger(const isa::Program& program) : program_(program) {
  for (const isa::Symbol& symbol : program.symbols().all) {
    for (const isa::Location arrival : symbol.arrivals) names_[arrival].push_back(&symbol);
    if (symbol.home == Home::word) continue;
    for (const isa::Symbol::Place& place : symbol.places) names_[place.location].push_back(&symbol);
  }
}

void Ledger::clear() {
  activations_.clear();
  last_fired_.clear();
  contexts_.clear();
  collected_.reset();
  made_ = collections_ = 0;
  (activations_[isa::main_process] = std::make_shared<Activation>())->process = isa::main_process;
}

void Ledger::note_collection(base::Cycles cycle, std::uint64_t count) {
  collected_ = cycle;
  collections_ = count;
}

bool Ledger::collected_since(base::Cycles cycle, std::uint64_t count) const {
  return count != collections_ || (collected_ && *collected_ >= cycle);
}

std::shared_ptr<Activation> Ledger::activation(isa::ProcessId process) const {
  const auto found = activations_.find(process);
  return found != activations_.end() ? found->second : nullptr;
}

bool Ledger::rests_at(isa::Address goal) const {
  const auto found = last_fired_.find(goal.process());
  return found == last_fired_.end() || found->second == goal.location();
}

const Ledger::Names& Ledger::names_at(isa::Location location) const {
  static const Names none;
  const auto found = names_.find(location);
  return found != names_.end() ? found->second : none;
}

Entry Ledger::note(const traces::Event& event, const isa::Firing& firing) {
  if (event.kind == traces::EventKind::fire) return note_firing(event, firing);
  if (event.packet != traces::PacketKind::data && event.packet != traces::PacketKind::control)
    return {};
  return note_token(event, contexts_[{event.component, event.context}]);
}

Entry Ledger::note_firing(const traces::Event& event, const isa::Firing& firing) {
  const isa::Address address = firing.address;
  if (contexts_.empty()) {
    activations_[isa::main_process]->began_unseen =
        address.process() != isa::main_process || program_.at(event.origin).count > 0;
  }
  const bool is_call = !is_object(address.process()) && !is_logic(firing.instruction.opcode);
  if (is_call && !activations_.contains(address.process())) {
    Activation& made = *(activations_[address.process()] = std::make_shared<Activation>());
    made.process = address.process();
    made.number = ++made_;
    made.began_unseen = true;
  }
  Entry entry{activation(address.process()), {}, firing.store};
  contexts_[{event.component, event.context}] = {address, firing.store, entry.activation,
                                                 !firing.holds_cell};
  if (is_logic(firing.instruction.opcode)) last_fired_[address.process()] = address.location();
  note_operands(firing, event.cycle, entry);
  return entry;
}

void Ledger::note_operands(const isa::Firing& firing, base::Cycles now, Entry& entry) const {
  const isa::Instruction& instruction = firing.instruction;
  const isa::Word first = instruction[isa::Slot{1}];
  if (is_supercombinator(instruction.opcode) && first.is(isa::Kind::sig) &&
      !instruction.is_value()) {
    for (const isa::Symbol* symbol : names_at(first.address().location())) {
      if (symbol->home == Home::operand && !instruction[symbol->places[0].slot].is(isa::Kind::prop))
        entry.gains.push_back(symbol);
    }
  }
  if (is_object(firing.address.process())) return;
  const isa::Location location = firing.address.location();
  for (const isa::Symbol* symbol : names_at(location)) {
    if ((symbol->home == Home::word && !instruction.waited) ||
        (symbol->home == Home::history && instruction.opcode == Opcode::memo &&
         isa::is_final(first)))
      entry.gains.push_back(symbol);
    if (symbol->home != Home::token || !entry.activation) continue;
    if (const std::optional<isa::Word> word = token_in(program_, *symbol, location, instruction))
      entry.activation->values[symbol] = {*word, now};
  }
}

Entry Ledger::note_token(const traces::Event& event, Busy& sender) {
  const isa::Address to = event.address;
  const bool loaded = sender.address != isa::Address{} && !is_object(sender.address.process());
  if (loaded && to.process() != sender.address.process()) note_call(sender, to.process());
  Entry entry{activation(to.process()), {}, sender.store};
  if (event.packet != traces::PacketKind::data) return entry;
  if (loaded && !std::exchange(sender.answered, true)) {
    std::ranges::copy_if(names_at(sender.address.location()), std::back_inserter(entry.gains),
                         [&](const isa::Symbol* symbol) { return symbol->home == Home::node; });
  }
  if (!entry.activation) return entry;
  for (const isa::Symbol* symbol : names_at(to.location())) {
    if (symbol->home == Home::token &&
        std::ranges::count(symbol->places, isa::Symbol::Place{to.location(), to.slot()}) > 0 &&
        entry.activation->values.try_emplace(symbol).second)
      entry.gains.push_back(symbol);
  }
  return entry;
}

void Ledger::note_call(const Busy& sender, isa::ProcessId callee) {
  const std::optional<CallSite> site = call_site(program_, sender.address.location());
  if (!site || !sender.activation) return;
  const Activation& maker = *sender.activation;
  std::shared_ptr<Activation>& made = activations_[callee];
  const std::pair call(maker.number, site->start);
  if (made && made->made_by == call) return;
  made = std::make_shared<Activation>();
  made->process = callee;
  made->number = ++made_;
  made->made_by = call;
  made->caller = site->tail ? maker.caller : sender.activation;
  made->site = site->tail ? maker.site : site->start;
  made->handed_on = site->tail ? maker.handed_on + 1 : 0;
}

}  // namespace tyne::sim::debugger
