#include "compilers/lx/lx3/control_scheme.h"

#include <algorithm>
#include <utility>

#include "isa/assembly/linker.h"

namespace tyne::compilers::lx {
namespace {

using base::raw;
using isa::Argument;
using isa::Kind;
using isa::Opcode;
using isa::Reference;
using isa::Word;

class Emitter {
 public:
  Emitter(const Function& function, std::uint32_t number)
      : function_(function), number_(number), homes_(function.values.size()) {}

  isa::DraftProcedure main() {
    emit(function_.body);
    // Nothing follows the last instruction.
    for (const auto& [offset, slot] : exits_) code_[offset].arguments[slot] = Word::spare();
    return finish();
  }

  /// The caller passes the arguments by value, and last the address for the result.
  isa::DraftProcedure procedure() {
    const isa::Origin& origin = function_.origin;
    const auto parameters = static_cast<std::uint32_t>(function_.parameters.size()) + 1;
    code_.push_back({Opcode::distl, 0, {Word::integer(parameters)}, origin});
    code_.push_back({Opcode::ret, 2, {Word::unk()}, origin});
    for (const ValueId id : function_.parameters) {
      code_.push_back({Opcode::dist, 1, {Word::unk(), assign_home(id)}, function_[id].origin});
      add_exit();
    }
    const std::uint32_t result_address = size();
    code_.push_back({Opcode::distl, 1, {Word::unk(), Word::spare()}, origin});
    add_exit();

    const std::uint32_t entry = size();
    follow(Opcode::distl, {Word::spare()}, origin);
    code_[entry].count = parameters;
    for (const ValueId id : function_.parameters) hold(id);
    emit(function_.body);

    code_[result_address].arguments[1] = Reference{Kind::am, number_, size(), isa::Slot{2}};
    follow(Opcode::dist, {read(function_.result), Word::unk()}, origin);
    ++code_.back().count;
    join(1);
    return finish();
  }

 private:
  /// A slot that is to signal whatever comes next.
  using Exit = std::pair<std::uint32_t, std::size_t>;

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(code_.size()); }
  Reference new_location() { return {Kind::pm, number_, locations_++}; }
  Reference assign_home(ValueId id) { return homes_[raw(id)] = new_location(); }

  [[nodiscard]] Argument read(ValueId id) const {
    const auto* constant = std::get_if<Constant>(&function_[id].form);
    return constant != nullptr ? Argument{constant->word} : homes_[raw(id)];
  }

  /// Its word has its value from the next instruction on.
  void hold(ValueId id) {
    for (isa::Symbol symbol : function_[id].names) {
      symbol.home = isa::Symbol::Home::word;
      symbol.places = {{isa::Location{homes_[raw(id)].offset}}};
      symbol.arrivals = {symbol.held.from = isa::Location{size()}};
      holding_.push_back(symbols_.size());
      symbols_.push_back(std::move(symbol));
    }
  }
  /// Beyond its block a word may be stale, or another value's. The first `kept` are held on.
  void release(std::size_t kept) {
    for (; holding_.size() > kept; holding_.pop_back())
      symbols_[holding_.back()].held.until = isa::Location{size()};
  }

  isa::DraftProcedure finish() {
    release(0);
    std::ranges::copy(constants_of(function_), std::back_inserter(symbols_));
    for (isa::Symbol& symbol : symbols_) symbol.scope.until = isa::Location{size()};
    return {function_.name, std::move(code_), std::move(symbols_)};
  }

  void add_exit() {
    exits_.emplace_back(size() - 1, code_.back().arguments.size());
    code_.back().arguments.emplace_back(Word::spare());
  }
  void join(std::uint32_t target) {
    for (const auto& [offset, slot] : std::exchange(exits_, {})) {
      code_[offset].arguments[slot] = Reference{Kind::sig, number_, target};
    }
  }

  /// Adds an instruction that runs after what came before, and is followed by what comes next.
  void follow(Opcode opcode, std::vector<Argument> arguments, const isa::Origin& origin) {
    const std::uint32_t count = code_.empty() ? 0 : 1;
    join(size());
    code_.push_back({opcode, count, std::move(arguments), origin});
    add_exit();
  }

  /// If `result` is one of the block's own values, it is computed straight into `target`.
  void emit(const Block& block, std::optional<std::pair<ValueId, Reference>> result = {}) {
    for (const Step& step : block) {
      const Value& value = function_[step.value];
      const Reference home = homes_[raw(step.value)] =
          result && result->first == step.value ? result->second : new_location();
      std::visit(
          base::Overloaded{[&](const Primitive& primitive) { emit(primitive, home, value.origin); },
                           [&](const Call& call) { emit(call, home, value.origin); },
                           [&](const Choice& choice) { emit(choice, home, step); },
                           [&](const Loop& loop) { emit(loop, home, step); },
                           [](const auto& /*never placed*/) { base::broken_invariant(); }},
          value.form);
      hold(step.value);
    }
  }

  void emit_into(const Block& block, ValueId result, Reference target, const isa::Origin& origin) {
    const std::size_t outer = holding_.size();
    emit(block, std::pair(result, target));
    if (std::ranges::count(block, result, &Step::value) == 0) {
      follow(Opcode::dist, {read(result), target}, origin);
    }
    release(outer);
  }

  void emit(const Primitive& primitive, Reference home, const isa::Origin& origin) {
    std::vector<Argument> arguments;
    arguments.reserve(isa::slot_count);
    for (const ValueId operand : primitive.operands) arguments.push_back(read(operand));
    if (primitive.opcode != Opcode::halt) arguments.emplace_back(home);
    follow(primitive.opcode, std::move(arguments), origin);
  }

  void emit(const Call& call, Reference home, const isa::Origin& origin) {
    follow(Opcode::call, {Word::integer(call.function)}, origin);
    for (const ValueId argument : call.arguments) {
      code_.push_back({Opcode::dist, 1, {read(argument), Word::unk()}, origin});
    }
    code_.push_back({Opcode::distl, 1, {home, Word::unk()}, origin});
  }

  /// Adds a `cond` and goes on from its true side, into `yes`. An error in the condition becomes
  /// the value of the whole. Returns the exits of both those ways, and goes on from the false side.
  std::vector<Exit> branch(ValueId condition, const Block& yes, ValueId result, Reference home,
                           const isa::Origin& origin) {
    const std::uint32_t cond = size();
    follow(Opcode::cond, {read(condition), Word::spare(), Word::spare(), home}, origin);
    std::vector<Exit> done = std::exchange(exits_, {{cond, 1}});
    emit_into(yes, result, home, origin);
    done.insert(done.end(), exits_.begin(), exits_.end());
    exits_ = {{cond, 2}};
    return done;
  }

  void emit(const Choice& choice, Reference home, const Step& step) {
    const isa::Origin& origin = function_[step.value].origin;
    const std::vector<Exit> done =
        branch(choice.condition, step.blocks[0], choice.yes, home, origin);
    emit_into(step.blocks[1], choice.no, home, origin);
    exits_.insert(exits_.end(), done.begin(), done.end());
  }

  void emit(const Loop& loop, Reference home, const Step& step) {
    const isa::Origin& origin = function_[step.value].origin;
    for (const Circulator& circulator : loop.circulators) {
      follow(Opcode::dist, {read(circulator.first), assign_home(circulator.current)},
             function_[circulator.current].origin);
    }
    // The first instruction of a program waits for no token, so it cannot be the head of a loop.
    if (code_.empty()) follow(Opcode::distl, {Word::spare()}, origin);
    const std::uint32_t head = size();
    const std::size_t outer = holding_.size();
    for (const Circulator& circulator : loop.circulators) hold(circulator.current);
    emit(step.blocks[0]);
    if (loop.shown) follow(Opcode::print, {read(*loop.shown)}, origin);
    std::vector<Exit> done;
    if (loop.stop) done = branch(*loop.stop, step.blocks[1], loop.result, home, origin);
    emit(step.blocks[2]);
    release(outer);
    advance(loop);
    join(head);
    exits_ = done;
  }

  /// All circulators take their next values at once, so one that is another's next is saved first.
  void advance(const Loop& loop) {
    std::vector<std::pair<Argument, ValueId>> moves;
    for (const Circulator& circulator : loop.circulators) {
      if (circulator.next == circulator.current) continue;
      Argument& source = moves.emplace_back(read(circulator.next), circulator.current).first;
      const Value& next = function_[circulator.next];
      if (next.varies && std::holds_alternative<Given>(next.form)) {
        const Reference saved = new_location();
        follow(Opcode::dist, {std::exchange(source, saved), saved}, next.origin);
      }
    }
    for (const auto& [source, variable] : moves) {
      follow(Opcode::dist, {source, read(variable)}, function_[variable].origin);
    }
  }

  const Function& function_;
  std::uint32_t number_;
  std::vector<isa::Draft> code_;
  std::vector<Reference> homes_;  // the passive location of each value
  std::uint32_t locations_ = 0;
  std::vector<Exit> exits_;
  std::vector<isa::Symbol> symbols_;
  std::vector<std::size_t> holding_;  // those whose words hold their values here, the newest last
};

}  // namespace

isa::Program lower_to_control(const Analysis& analysis) {
  isa::Listing listing{analysis.source, analysis.directives, {}};
  for (const Function& function : analysis.functions) {
    const auto number = static_cast<std::uint32_t>(listing.procedures.size());
    Emitter emitter(function, number);
    listing.procedures.push_back(number == 0 ? emitter.main() : emitter.procedure());
  }
  return link(listing);
}

}  // namespace tyne::compilers::lx
