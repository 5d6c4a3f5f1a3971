#include "compilers/eta/builtins.h"

#include <array>
#include <utility>

namespace tyne::compilers::eta {
namespace {

using isa::Opcode;
using isa::Word;
using Kind = Builtin::Kind;

// clang-format off
constexpr auto table = std::to_array<Builtin>({
  {"lambda", Language::lambda, Kind::special},
  {"let", Language::lambda, Kind::special},
  {"letrec", Language::lambda, Kind::special},
  {"quote", Language::lambda, Kind::special},
  {"nil", Language::lambda, Kind::constant},
  {"true", Language::lambda, Kind::constant},
  {"false", Language::lambda, Kind::constant},
  {"if", Language::lambda, Kind::form, 3, Shape::choice},
  {"and", Language::lambda, Kind::folding, 2, Shape::choice},
  {"or", Language::lambda, Kind::folding, 2, Shape::choice},
  {"not", Language::lambda, Kind::function, 1, Shape::operation, Opcode::logical_not},
  {"+", Language::lambda, Kind::folding, 2, Shape::operation, Opcode::add},
  {"-", Language::lambda, Kind::folding, 2, Shape::operation, Opcode::sub},
  {"*", Language::lambda, Kind::folding, 2, Shape::operation, Opcode::mul},
  {"/", Language::lambda, Kind::folding, 2, Shape::operation, Opcode::div},
  {"mod", Language::lambda, Kind::function, 2, Shape::operation, Opcode::rem},
  {"=", Language::lambda, Kind::function, 2, Shape::operation, Opcode::same},
  {"<", Language::lambda, Kind::function, 2, Shape::relation, Opcode::lt},
  {"<=", Language::lambda, Kind::function, 2, Shape::relation, Opcode::le},
  {">", Language::lambda, Kind::function, 2, Shape::relation, Opcode::gt},
  {">=", Language::lambda, Kind::function, 2, Shape::relation, Opcode::ge},
  {"null?", Language::lambda, Kind::function, 1, Shape::operation, Opcode::same},
  {"cons", Language::lambda, Kind::function, 2, Shape::tuple},
  {"car", Language::lambda, Kind::function, 1, Shape::operation, Opcode::select},
  {"cdr", Language::lambda, Kind::function, 1, Shape::operation, Opcode::select},
  {"list", Language::lambda, Kind::variadic, 0, Shape::list},
  {"tuple", Language::lambda, Kind::variadic, 0, Shape::tuple},
  {"select", Language::lambda, Kind::function, 2, Shape::operation, Opcode::select},
  {"replace", Language::lambda, Kind::function, 3, Shape::replace},
  {"tuple-length", Language::lambda, Kind::function, 1, Shape::operation, Opcode::length},
  {"new", Language::delta, Kind::form, 0, Shape::operation, Opcode::variable},
  {"allocate", Language::delta, Kind::function, 1, Shape::operation, Opcode::allocate},
  {"do", Language::delta, Kind::variadic, 1, Shape::parallel},
  {"==", Language::delta, Kind::function, 2, Shape::operation, Opcode::equate},
  {"input", Language::delta, Kind::library},
  {"output", Language::delta, Kind::library, 1},
  {"=?", Language::eta, Kind::function, 2, Shape::operation, Opcode::attempt},
  {"=?=", Language::eta, Kind::function, 2, Shape::operation, Opcode::attempt},
  {"after", Language::eta, Kind::form, 2, Shape::after},
  {"after2", Language::eta, Kind::form, 3, Shape::after},
  {"scan", Language::library, Kind::form, 0, Shape::operation, Opcode::scan},
  {"write", Language::library, Kind::form, 1, Shape::operation, Opcode::output},
});
// clang-format on

constexpr std::string_view library_text = R"(((input
  (letrec ((read (lambda (tail)
                   (let ((number (scan)))
                     (if (null? number)
                         (== tail nil)
                         (let ((rest (new)))
                           (do (== tail (cons number rest)) (read rest))))))))
    (let ((stream (new))) (do (read stream) stream))))
 (output
  (lambda (stream)
    (if (null? stream) nil (after (write (car stream)) (output (cdr stream)))))))
)";

constexpr Word nil = isa::nil_word;

Term beside(const Term& place, decltype(Term::form) form) {
  return {place.position, std::move(form), place.library};
}

Term tested(const Term& place, Term operand) {
  Compound test{Shape::operation, {}, Opcode::test};
  test.parts.push_back(std::move(operand));
  return beside(place, std::move(test));
}

/// An operand starts only if those before it have not decided.
Term connect(bool decider, const Term& place, std::vector<Term> operands) {
  Term rest = tested(place, std::move(operands.back()));
  for (std::size_t i = operands.size() - 1; i-- > 0;) {
    Compound choice{Shape::choice, {}};
    choice.parts.push_back(std::move(operands[i]));
    choice.parts.push_back(beside(place, Word::boolean(decider)));
    choice.parts.insert(choice.parts.end() - (decider ? 0 : 1), std::move(rest));
    rest = beside(place, std::move(choice));
  }
  return rest;
}

}  // namespace

std::span<const Builtin> builtins() { return table; }

Term expand(const Builtin& builtin, const Term& place, std::vector<Term> operands) {
  const std::string_view name = builtin.name;
  if (builtin.kind == Kind::constant)
    return beside(place, name == "nil" ? nil : Word::boolean(name == "true"));
  if (name == "and" || name == "or") return connect(name == "or", place, std::move(operands));
  if (name == "not") operands[0] = tested(place, std::move(operands[0]));
  if (name == "null?" || name == "list" || name == "scan") operands.push_back(beside(place, nil));
  if (name == "write") operands.push_back(beside(place, Word::spare()));
  if (name == "car" || name == "cdr") {
    operands.insert(operands.begin(), beside(place, Word::integer(name == "car" ? 1 : 2)));
  }
  const bool negates = name == "-" && operands.size() == 1;
  return beside(
      place, Compound{builtin.shape, std::move(operands), negates ? Opcode::neg : builtin.opcode});
}

base::SourcePtr library_source() {
  static const base::SourcePtr source = base::make_source("<library>", library_text);
  return source;
}

}  // namespace tyne::compilers::eta
