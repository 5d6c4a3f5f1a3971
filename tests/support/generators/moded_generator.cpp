// Random Prolog programs that are well moded: each relation has two inputs and a result.
#include <fmt/format.h>

#include "base/random.h"
#include "tests/support/generators/prolog_model.h"

namespace tyne::tests::prolog {
namespace {

class ModedGenerator {
 public:
  explicit ModedGenerator(std::uint64_t seed) : random_(seed) {}

  Model program() {
    const Tree head{"H"};
    const Tree tail{"T"};
    const Tree other{"X"};
    const Tree rest{"R"};
    const Tree cell{".", {head, tail}};
    Model model;
    model.rules = {{{"in", {head, cell}}, {"true"}},
                   {{"in", {other, cell}}, {"in", {other, tail}}},
                   {{"cat", {{"[]"}, other, other}}, {"true"}},
                   {{"cat", {cell, other, {".", {head, rest}}}}, {"cat", {tail, other, rest}}}};
    for (const std::uint64_t count = 2 + random_.below(3); relations_ < count; ++relations_) {
      for (std::uint64_t clauses = 1 + random_.below(3); clauses > 0; --clauses)
        model.rules.push_back(rule());
    }
    known_.clear();
    const std::string last = fmt::format("p{}", relations_ - 1);
    model.question = {
        ",",
        {{last, {list(), list(), {"A"}}}, {last, {chance(2) ? Tree{"A"} : list(), list(), {"B"}}}}};
    return model;
  }

 private:
  bool chance(std::uint64_t one_in) { return random_.below(one_in) == 0; }

  Tree fresh() {
    known_.push_back({fmt::format("V{}", variables_++)});
    return known_.back();
  }

  Tree ground(int depth = 1) {
    if (!known_.empty() && !chance(4)) return known_[random_.below(known_.size())];
    if (depth == 0 || chance(2)) return {std::string(1, "ab12"[random_.below(4)])};
    return chance(2) ? list(0) : Tree{"f", {ground(0), ground(0)}};
  }

  Tree list(int depth = 1) {
    Tree all{"[]"};
    for (std::uint64_t left = 1 + random_.below(2); left > 0; --left)
      all = {".", {ground(depth), all}};
    return all;
  }

  Tree pattern() {
    if (!chance(5)) return fresh();
    return chance(4) ? ground() : Tree{chance(4) ? "f" : ".", {pattern(), pattern()}};
  }

  Rule rule() {
    known_.clear();
    Tree head{fmt::format("p{}", relations_), {pattern(), pattern()}};
    Tree body = goals(1);
    if (chance(4)) body = {",", {body, {",", {{"!"}, goals(0)}}}};
    head.parts.push_back(ground());
    return {head, body};
  }

  Tree goals(int depth) {
    const Tree first = goal(depth);
    return chance(2) ? first : Tree{",", {first, goals(depth)}};
  }

  /// What it binds is forgotten, but for `result`, if there is one.
  Tree apart(int depth, const std::optional<Tree>& result) {
    const std::vector<Tree> before = known_;
    Tree body = goals(depth - 1);
    if (result) body = {",", {body, {"=", {*result, ground()}}}};
    known_ = before;
    return body;
  }

  Tree goal(int depth) {
    switch (random_.below(depth > 0 ? 10 : 7)) {
      case 0: return {chance(3) ? "==" : "\\=", {ground(), ground()}};
      case 1: {
        const Tree whole = list();
        return {"cat", {fresh(), fresh(), whole}};
      }
      case 2: {
        const Tree whole = list();
        return {"in", {pattern(), whole}};
      }
      case 7: return chance(2) ? Tree{"\\+", {apart(depth, {})}} : Tree{"once", {goals(depth - 1)}};
      case 8:
      case 9: {
        const Tree result{fmt::format("V{}", variables_++)};
        Tree left = apart(depth, result);
        if (chance(2)) left = {"->", {apart(depth, {}), left}};
        Tree choice{";", {left, apart(depth, result)}};
        known_.push_back(result);
        return choice;
      }
      default:
        if (relations_ == 0) return {"cat", {list(), ground(), fresh()}};
        return {fmt::format("p{}", random_.below(relations_)),
                {ground(), ground(), chance(8) ? ground() : fresh()}};
    }
  }

  base::Random random_;
  std::uint64_t relations_ = 0;
  std::uint64_t variables_ = 0;
  std::vector<Tree> known_;
};

}  // namespace

Model generate_well_moded(std::uint64_t seed) { return ModedGenerator(seed).program(); }

}  // namespace tyne::tests::prolog
