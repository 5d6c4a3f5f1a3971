// Random Prolog programs with cuts in every position, negation, findall, faults and endless loops.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/random.h"
#include "tests/support/generators/prolog_model.h"

namespace tyne::tests::prolog {
namespace {

std::string text_of(const Tree& tree) {
  std::vector<std::string> parts;
  parts.reserve(tree.parts.size());
  for (const Tree& part : tree.parts) parts.push_back(text_of(part));
  if (parts.empty()) return tree.name;
  if (tree.name == ".") return fmt::format("[{}|{}]", parts[0], parts[1]);
  if (tree.name[0] < 'a' && parts.size() == 2)
    return fmt::format("({} {} {})", parts[0], tree.name, parts[1]);
  return fmt::format("{}({})", tree.name, fmt::join(parts, ", "));
}

class Generator {
 public:
  explicit Generator(std::uint64_t seed) : random_(seed), writes_(chance(4)), faults_(chance(4)) {}

  Model program() {
    Model model;
    const Tree head{"H"};
    const Tree tail{"T"};
    const Tree other{"X"};
    const Tree cell{".", {head, tail}};
    model.rules = {{{"loop"}, {"loop"}},
                   {{"in", {head, cell}}, {"true"}},
                   {{"in", {other, cell}}, {"in", {other, tail}}},
                   {{"cat", {{"[]"}, other, other}}, {"true"}},
                   {{"cat", {cell, other, {".", {head, {"R"}}}}}, {"cat", {tail, other, {"R"}}}}};
    for (std::uint64_t count = 2 + random_.below(4); arities_.size() < count;) {
      const std::size_t arity = chance(8) ? 7 : 1 + random_.below(3);
      for (std::uint64_t clauses = 1 + random_.below(4); clauses > 0; --clauses) {
        model.rules.push_back({{fmt::format("p{}", arities_.size()), terms(arity, 1)},
                               chance(4) ? Tree{"true"} : body(2)});
      }
      arities_.push_back(arity);
    }
    Tree last{fmt::format("p{}", arities_.size() - 1),
              std::vector<Tree>(arities_.back(), Tree{"B"})};
    for (std::size_t i = 0; i < last.parts.size(); ++i)
      last.parts[i] = {i < 2 ? std::string(1, "AB"[i]) : fmt::format("V{}", i)};
    const Tree mention{",", {{"=", {{"A"}, {"A"}}}, {"=", {{"B"}, {"B"}}}}};
    model.question = {",", {mention, chance(2) ? last : Tree{",", {last, body(1)}}}};
    return model;
  }

 private:
  bool chance(std::uint64_t one_in) { return random_.below(one_in) == 0; }
  Tree pick(const std::vector<std::string>& names) { return {names[random_.below(names.size())]}; }
  Tree variable() { return pick({"A", "B", "VC", "VD", "VE", "VF"}); }

  Tree term(int depth) {
    if (!chance(3)) return variable();
    if (depth < 0 || chance(2)) return pick({"a", "b", "0", "1", "[]"});
    return chance(2) ? Tree{".", terms(2, depth - 1)}
                     : Tree{"f", terms(1 + random_.below(2), depth - 1)};
  }

  std::vector<Tree> terms(std::size_t count, int depth) {
    std::vector<Tree> all(count);
    for (Tree& each : all) each = term(depth);
    return all;
  }

  Tree list() {
    Tree result{"[]"};
    for (std::uint64_t n = 1 + random_.below(3); n > 0; --n)
      result = {".", {chance(2) ? pick({"a", "b", "0", "1"}) : term(0), result}};
    return result;
  }

  Tree simple() {
    if (!arities_.empty() && chance(3)) {
      const std::size_t callee = random_.below(arities_.size());
      return {fmt::format("p{}", callee), terms(arities_[callee], 0)};
    }
    if (writes_ && chance(5)) return {"writeln", terms(1, 1)};
    if (faults_ && chance(8)) return {"plus", {term(-1), {"1"}, variable()}};
    if (chance(4)) return {"!"};
    if (chance(3)) return {"in", {term(0), list()}};
    if (chance(4))
      return chance(2) ? Tree{"cat", {list(), term(0), variable()}}
                       : Tree{"cat", {variable(), variable(), list()}};
    if (chance(5)) return pick({"true", "fail", "fail", "loop"});
    if (chance(5)) return {"var", {variable()}};
    return {pick({"=", "=", "=", "\\=", "==", "copy_term"}).name, {variable(), term(1)}};
  }

  Tree body(int depth) {
    Tree first = goal(depth);
    return chance(2) ? first : Tree{",", {first, body(depth)}};
  }

  Tree goal(int depth) {
    if (depth == 0 || !chance(3)) return simple();
    const auto part = [&] { return body(depth - 1); };
    switch (random_.below(8)) {
      case 0:
      case 1:
      case 2: return {";", {part(), part()}};
      case 3: return {";", {{"->", {part(), part()}}, part()}};
      case 4: return {"\\+", {part()}};
      case 5: return {"findall", {term(0), part(), variable()}};
      case 6: return chance(3) ? Tree{"->", {part(), part()}} : Tree{"run", {part()}};
      default: return {pick({"once", "call"}).name, {part()}};
    }
  }

  base::Random random_;
  bool writes_;
  bool faults_;
  std::vector<std::size_t> arities_;
};

}  // namespace

Model generate(std::uint64_t seed) { return Generator(seed).program(); }

std::string source_of(const Model& model) {
  // run/1 hides its goal from the compiler, so that the library has to interpret it.
  std::string text = "run(G) :- G.\n";
  for (const Rule& rule : model.rules)
    text += fmt::format("{} :- {}.\n", text_of(rule.head), text_of(rule.body));
  std::string question = text_of(model.question);
  for (std::size_t at = question.find('V'); at != std::string::npos;
       at = question.find('V', at + 2))
    question.insert(at, "_");
  return fmt::format("{}?- {}.\n", text, question);
}

}  // namespace tyne::tests::prolog
