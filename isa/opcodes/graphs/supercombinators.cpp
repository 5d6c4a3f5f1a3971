// Supercombinators (Båge and Lindstrom 8.2). A firing chooses one body, by at most one constructor,
// and copies it into new cells. It evaluates nothing: every operation in the body is a firing of
// its own.
#include <fmt/format.h>

#include <boost/container/small_vector.hpp>
#include <optional>

#include "isa/body.h"
#include "isa/firing/fault.h"
#include "isa/opcodes/opcodes.h"
#include "isa/stores/narrowing.h"

namespace tyne::isa::opcodes {
namespace {

template <class Element>
using Few = boost::container::small_vector<Element, 12>;

class Instantiation {
 public:
  explicit Instantiation(Execution& execution) : x_(execution), program_(execution.program()) {
    for (unsigned n = 2; n < x_.instruction().first_output(); ++n) add_parameter(x_.operand(n));
  }

  void run() {
    const Word code = x_.operand(1);
    if (!code.is(Kind::sig) || program_.at(code.address().location()).opcode != Opcode::body)
      x_.fault("a supercombinator needs the sig of a body in slot 1");
    const Body first(program_, code.address().location());
    const std::optional<Body> body = first.subject().is(Kind::spare) ? first : choose(first);
    if (body) build(*body);
  }

 private:
  struct Part {
    /// What refers to it.
    Word name;
    /// The `am` of the slot that awaits it, if it starts at once.
    Word consumer;
  };
  struct Demand {
    Address producer;
    Address demander;
  };

  /// A value of the main body is known for one by its address.
  [[nodiscard]] Word settled(Word word) const {
    const bool value = word.is(Kind::prop) && word.address().process() == main_process &&
                       program_.is_value(program_.at(word.address().location()));
    return value ? Word{Kind::cell, word.address()} : word;
  }
  void add_parameter(Word word) { parameters_.push_back(settled(word)); }
  void add_fields(const Instruction& constructor) {
    for (unsigned n = 2; n < constructor.first_output(); ++n) add_parameter(constructor[slot(n)]);
  }
  [[nodiscard]] Word parameter(Word word) const {
    const std::uint32_t number = raw(word.address().location());
    if (number >= parameters_.size())
      x_.fault(fmt::format(
          "a constructor or a call has too few parts: parameter {} of its body is missing",
          number));
    return parameters_[number];
  }

  /// Nothing if the firing has ended without one.
  std::optional<Body> choose(Body body) {
    const unsigned place = 2 + raw(body.subject().address().location());
    Word value = parameter(body.subject());
    if (value.is(Kind::prop)) x_.fault("a supercombinator must be strict in what chooses its body");
    if (value.is(Kind::variable) && !body.tag().is(Kind::spare)) {
      value = parameters_[place - 2] = chase(x_, value);
      if (value.is(Kind::variable)) {
        if (body.shapes().is(Kind::prop)) request_narrowing(x_, value, body.shapes());
        x_.demand_into(place, value.address());
        return std::nullopt;
      }
    }
    if (value.is(Kind::error)) {
      x_.yield_error(value);
      return std::nullopt;
    }
    return body.tag().is(Kind::spare) ? body : matching(body, value);
  }

  Body matching(Body body, Word value) {
    const Word wanted = body.tag();
    const Instruction found = value.is(Kind::cell) ? x_.inspect(value) : Instruction{};
    const Word shape = found.is_constructed() ? found[Slot{1}] : value;
    const bool misfit = shape.is(Kind::cell) || (is_number(shape) && !is_number(wanted));
    while (!misfit) {
      if (body.tag().is(Kind::spare)) return body;
      x_.machine().compute(LatencyClass::integer);
      if (are_same(body.tag(), shape)) {
        if (found.is_constructed()) add_fields(found);
        return body;
      }
      if (body.next().is(Kind::spare)) break;
      body = Body(program_, body.next().address().location());
    }
    x_.fault(mismatch_text(x_, wanted, value));
  }

  void build(const Body& body) {
    if (body.is_callers()) origin_ = x_.instruction().origin;
    for (; body[root_].opcode == Opcode::unpack; ++root_) unpack(parameter(body[root_][Slot{1}]));
    name_parts(body);

    // A cell must exist before anything can reach it, so nothing starts until the root is in place.
    Instruction root = copy(body, root_);
    Few<std::pair<Address, Instruction>> ready;
    for (std::uint32_t i = root_ + 1; i < body.size(); ++i) {
      Instruction made = copy(body, i);
      const auto [name, consumer] = parts_[i - root_];
      if (!made.retain) made.set(slot(made.first_output()), consumer);
      if (!made.retain && made.count == 0) {
        ready.emplace_back(name.address(), made);
        continue;
      }
      const bool idle = made.count == 0;
      x_.create_at(name.address(), made, made.retain && !idle ? consumer : Word::spare());
      if (idle && consumer.is(Kind::am)) demands_.push_back({name.address(), consumer.address()});
    }
    settle(root);
    for (auto& [address, instruction] : ready) x_.create_at(address, instruction);
    for (const auto [producer, demander] : demands_) x_.send_demand(producer, demander);
    for (std::uint32_t i = root_ + 1; i < body.size(); ++i) {
      if ((body[i].marked & early_mark) != 0) x_.speculate(parts_[i - root_].name.address());
    }
  }

  void unpack(Word pack) {
    const Instruction found = pack.is(Kind::cell) ? x_.inspect(pack) : Instruction{};
    if (!found.is_constructed()) x_.fault("unpack needs a constructor with fields");
    add_fields(found);
  }

  void name_parts(const Body& body) {
    parts_.push_back({{Kind::prop, x_.self()}, {}});
    for (std::uint32_t i = root_ + 1; i < body.size(); ++i) {
      const Kind kind = body[i].is_value() ? Kind::cell : Kind::prop;
      parts_.push_back({{kind, Address{x_.allocate(), Location{0}}}, {}});
    }
  }

  /// Each word takes a step.
  Instruction copy(const Body& body, std::uint32_t number) {
    Instruction made = body[number];
    made.marked &= static_cast<std::uint8_t>(~early_mark);
    made.origin = origin_.value_or(made.origin);
    const Part self = parts_[number - root_];
    const bool starts = number == root_ ? !made.is_value() : self.consumer.is(Kind::am);
    for (unsigned n = 1; !made.ends_before(n); ++n) {
      x_.machine().compute(LatencyClass::move);
      const Word written = made[slot(n)];
      if (written.is_literal()) continue;
      const Address here = self.name.address().with(slot(n));
      Word word = substituted(body, written);
      if (written.is(Kind::am)) {
        parts_[body.number_of(written) - root_].consumer = {Kind::am, here};
      } else if (starts && word.is(Kind::prop) && made.fetch(n) != Fetch::literal) {
        if (written.is(Kind::pm) || !is_object(word.address().process())) word = x_.recalled(word);
        if (word.is(Kind::prop)) demands_.push_back({word.address(), here});
      } else {
        made.set(slot(n), word);
        continue;
      }
      if (word.is(Kind::prop)) ++made.count;
      made.set(slot(n), word.is(Kind::prop) ? Word::awaiting(word.address()) : word);
    }
    return made;
  }

  [[nodiscard]] Word substituted(const Body& body, Word written) const {
    if (written.is(Kind::pm)) return parameter(written);
    if (written.is(Kind::sig)) return written.relocated(main_process);
    const std::uint32_t number = body.number_of(written);
    return number < body.size() ? parts_[number - root_].name
                                : settled(written.relocated(main_process));
  }

  void settle(const Instruction& root) {
    if (root.opcode == Opcode::i && !root.is_value()) return x_.become(root[Slot{1}]);
    root.count > 0 ? x_.wait_as(root) : x_.become(root);
  }

  Execution& x_;
  const Program& program_;
  std::optional<Location> origin_;
  std::uint32_t root_ = 0;
  Few<Word> parameters_;
  Few<Part> parts_;  // from the root on
  Few<Demand> demands_;
};

}  // namespace

void supercombinator(Execution& x) { Instantiation(x).run(); }

void urge(Execution& x) {
  for (unsigned n = 1; !x.instruction().ends_before(n); ++n) x.speculate(x.operand(n).address());
}

}  // namespace tyne::isa::opcodes
