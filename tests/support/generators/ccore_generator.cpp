// Random CCore programs. A variable is unified only with a normal form or, if its type has no
// fields, with another variable: binding it to a constructor with unevaluated fields would let the
// schedule decide whether they are ever evaluated.
#include <fmt/format.h>

#include <array>

#include "base/random.h"
#include "base/text.h"
#include "base/utility.h"
#include "tests/support/generators/ccore_model.h"

namespace tyne::tests::ccore {
namespace {

enum class Sort : std::uint8_t { integer, truth, hue, natural, list, row, function };
using enum Sort;

struct Shape {
  std::string_view name;
  std::vector<Sort> fields{};
};

struct Facts {
  std::string_view equality;
  std::string_view normaliser;
  std::vector<Shape> shapes{};
};

const Facts& facts(Sort sort) {
  static const std::array<Facts, base::raw(function)> all{
      {{"eqsInt", "normInt"},
       {"eqsBool", "normBool", {{"True"}, {"False"}}},
       {"eqsHue", "normHue", {{"Red"}, {"Green"}, {"Blue"}}},
       {"eqsNat", "normNat", {{"Z"}, {"S", {natural}}}},
       {"eqsList eqsInt", "normList normInt", {{"Nil"}, {"Cons", {integer, list}}}},
       {"eqsRow", "normRow", {{"Gap"}, {"Row", {integer, truth, hue, natural, integer}}}}}};
  return all.at(base::raw(sort));
}

constexpr std::string_view common = R"(data Hue = Red | Green | Blue;
data Nat = Z | S(Nat);
data Row = Gap | Row(Int, Bool, Hue, Nat, Int);
data Answer a b c = Answer(a, b, c);
size n = caser n of { Z => 0 | S(m) => +(1, size m) };
nth n xs = caser xs of { Cons(x, r) => if ==(n, 0) x (nth -(n, 1) r) };
)";

class Generator {
 public:
  explicit Generator(std::uint64_t seed) : random_(seed) {}

  std::string program() {
    std::string text(common);
    for (std::uint64_t n = random_.below(4); n > 0; --n) {
      const Sort sort = any_sort();
      const std::string right = expression(sort, 2);
      text += fmt::format("{} = {};\n", introduce(sort), right);
    }
    text += "main =";
    for (std::uint64_t n = 1 + random_.below(3); n > 0; --n)
      text += fmt::format(" let {} = free in", introduce(one_in(6) ? integer : constructed_sort()));
    const Name last = scope_.back();
    const std::string first = expression(data_sort(), 4);
    const std::string second =
        last.sort == integer || one_in(4) ? constraint(last, 2) : expression(data_sort(), 3);
    return text + fmt::format("\n  Answer({}, {}, {});\n", first, second, last.text);
  }

 private:
  struct Name {
    std::string text;
    Sort sort;
  };

  bool one_in(std::uint64_t n) { return random_.below(n) == 0; }
  Sort any_sort() { return one_in(4) ? function : data_sort(); }
  Sort data_sort() { return one_in(4) ? integer : static_cast<Sort>(random_.below(6)); }
  Sort constructed_sort() { return static_cast<Sort>(1 + random_.below(5)); }

  std::string introduce(Sort sort) {
    return scope_.emplace_back(Name{fmt::format("v{}", ++names_), sort}).text;
  }

  /// Every piece is an atom. The order in which pieces are drawn is fixed by statements, since
  /// that of a call's arguments differs between compilers.
  std::string expression(Sort sort, int depth) {
    if (depth <= 0) return leaf(sort);
    const std::size_t outer = scope_.size();
    const std::string text = compound(sort, depth - 1);
    scope_.resize(outer);
    return "(" + text + ")";
  }

  std::string pair(std::string_view pattern, Sort first, Sort second, int depth) {
    const std::string left = expression(first, depth);
    return fmt::format(fmt::runtime(pattern), left, expression(second, depth));
  }

  std::string argument(Sort sort, int depth) {
    const std::string text = expression(sort, depth);
    return one_in(3) ? "(seq " + text + ")" : text;
  }

  std::string leaf(Sort sort) {
    std::vector<std::string> names;
    for (const Name& name : scope_) {
      if (name.sort == sort) names.push_back(name.text);
    }
    if (!names.empty() && !one_in(4)) return names[random_.below(names.size())];
    if (one_in(5)) return pair("(amb {} {})", sort, sort, 0);
    if (sort == function) return one_in(2) ? "(amb 1)" : "(\\x. +(x, x))";
    if (one_in(sort == integer ? 60 : 6)) return "free";
    if (sort == integer) return std::to_string(random_.below(3));
    return std::string(facts(sort).shapes[sort <= hue ? random_.below(2) : 0].name);
  }

  std::string compound(Sort sort, int depth) {
    switch (random_.below(12)) {
      case 0: return pair("amb {} {}", sort, sort, depth);
      case 1:
      case 2: return binding(sort, depth);
      case 3:
      case 4:
      case 5: return analysis(sort, depth);
      case 6: {
        const Name name = scope_.empty() ? Name{"free", hue} : scope_[random_.below(scope_.size())];
        const std::string first = constraint(name, depth);
        return fmt::format("let _ = seq {} in {}", first, expression(sort, depth));
      }
      case 7: return recursion(sort, depth);
      default: return own_form(sort, depth);
    }
  }

  std::string binding(Sort sort, int depth) {
    const Sort bound = any_sort();
    const std::string right = argument(bound, depth);
    const std::string name = introduce(bound);
    const std::string body = expression(sort, depth);
    return one_in(2) ? fmt::format("let {} = {} in {}", name, right, body)
                     : fmt::format("(\\{}. {}) {}", name, body, right);
  }

  std::string analysis(Sort sort, int depth) {
    const Sort taken = constructed_sort();
    const bool flexible = !one_in(5);
    const std::string scrutinee = expression(taken, one_in(2) ? 0 : depth);
    std::vector<std::string> arms;
    const std::size_t outer = scope_.size();
    for (const Shape& shape : facts(taken).shapes) {
      if (one_in(12)) continue;
      std::vector<std::string> fields;
      fields.reserve(shape.fields.size());
      for (const Sort field : shape.fields) fields.push_back(introduce(field));
      arms.push_back(fmt::format("{}({}) => {}", shape.name, base::joined(fields, ", "),
                                 expression(sort, depth)));
      scope_.resize(outer);
    }
    if (!flexible && one_in(3)) arms.push_back("_ => " + leaf(sort));
    return fmt::format("case{} {} of {{ {} }}", flexible ? 'f' : 'r', scrutinee,
                       base::joined(arms, " | "));
  }

  std::string constraint(const Name& name, int depth) {
    if (name.sort == function) return "Success";
    const Facts& known = facts(name.sort);
    std::string value = expression(name.sort, depth);
    if (name.sort > hue) value = fmt::format("({} {})", known.normaliser, value);
    std::string one = fmt::format("({} {} {})", known.equality, name.text, value);
    if (scope_.empty() || !one_in(3)) return one;
    const Name other = scope_[random_.below(scope_.size())];
    return fmt::format("pand({}, {})", one, constraint(other, depth - 1));
  }

  /// Only a count that falls, or a ring that is read so far, so that it ends.
  std::string recursion(Sort sort, int depth) {
    if (sort == integer && one_in(2)) {
      const std::uint64_t place = random_.below(4);
      return pair("letrec a = Cons({}, b), c = a, b = Cons({}, c) in ", integer, integer, depth) +
             fmt::format("+(nth {} a, nth 1 b)", place);
    }
    const std::string start = expression(sort, depth);
    const std::string name = introduce(sort);
    return fmt::format(
        "letrec go = \\n. if <(n, 1) {} (on n), on = \\n. let {} = go -(n, 1) in {} in go 2", start,
        name, expression(sort, depth));
  }

  std::string own_form(Sort sort, int depth) {
    if (sort == integer) return number(depth);
    if (sort == function) {
      const std::string wrapped = expression(function, depth);
      const std::string name = introduce(integer);
      return fmt::format("\\{}. {}", name,
                         one_in(2) ? wrapped + " " + name : expression(integer, depth));
    }
    if (sort == truth && one_in(2))
      return pair(one_in(2) ? "==({}, {})" : "<({}, {})", integer, integer, depth);
    if (one_in(8)) return fmt::format("chnf({})", expression(sort, depth));
    const std::vector<Shape>& shapes = facts(sort).shapes;
    const Shape& shape = sort <= hue ? shapes[random_.below(shapes.size())] : shapes.back();
    std::vector<std::string> fields;
    fields.reserve(shape.fields.size());
    for (const Sort field : shape.fields) fields.push_back(argument(field, depth - 1));
    return fmt::format("{}({})", shape.name, base::joined(fields, ", "));
  }

  std::string number(int depth) {
    static constexpr std::array<std::string_view, 3> sums{"+({}, {})", "-({}, {})", "*({}, {})"};
    if (one_in(2)) return pair(sums.at(random_.below(sums.size())), integer, integer, depth);
    if (one_in(5)) return "size " + expression(natural, depth);
    const std::string applied = expression(function, depth);
    return applied + " " + argument(integer, depth);
  }

  base::Random random_;
  std::vector<Name> scope_;
  int names_ = 0;
};

}  // namespace

std::string generate(std::uint64_t seed) { return Generator(seed).program(); }

std::string written_library() {
  return R"(
amb a b = casef free of { True => a | False => b };
if c a b = caser c of { True => a | False => b };
eqsInt a b = if (unify a b) Success Success;
eqsBool = eqsInt;
eqsHue = eqsInt;
eqsNat a b = if (unify a b) Success
  (caser a of { Z => Success | S(m) => caser b of { S(n) => eqsNat m n } });
eqsList f a b = if (unify a b) Success (caser a of { Nil => Success
  | Cons(x, r) => caser b of { Cons(y, s) => pand(f x y, eqsList f r s) } });
eqsRow a b = if (unify a b) Success (caser a of { Gap => Success
  | Row(c, d, e, f, g) => caser b of { Row(h, i, j, k, l) =>
      pand(eqsInt c h, pand(eqsBool d i, pand(eqsHue e j, pand(eqsNat f k, eqsInt g l)))) } });
normInt a = chnf(a);
normNat a = caser a of { Z => Z | S(n) => S(seq (normNat n)) };
normList f a = caser a of { Nil => Nil | Cons(x, r) => Cons(seq (f x), seq (normList f r)) };
normRow a = caser a of { Gap => Gap
  | Row(c, d, e, f, g) => Row(seq chnf(c), seq chnf(d), seq chnf(e), seq (normNat f), seq chnf(g)) };
)";
}

}  // namespace tyne::tests::ccore
