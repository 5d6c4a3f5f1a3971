#include "compilers/prolog/modes/joining.h"

#include <span>

#include "compilers/prolog/control.h"

namespace tyne::compilers::prolog {
namespace {

using Piece = std::span<const Placed>;

class Joiner {
 public:
  Joiner(Modes& modes, const std::vector<Placed>& goals)
      : modes_(modes), forest_(modes.forest()), goals_(goals) {}

  Terms run() {
    Terms all;
    for (std::size_t at = 0; at < goals_.size();) {
      const std::vector<Piece> pieces = pieces_from(at);
      if (pieces.size() < 2) {
        all.push_back(goals_[at++].rewritten);
        continue;
      }
      all.push_back(side_by_side(pieces));
      for (const Piece piece : pieces) at += piece.size();
    }
    return all;
  }

 private:
  /// Facts are found sooner than a search can be started.
  bool is_worth_it(TermId goal) {
    const Predicate* predicate = modes_.callee(goal).predicate;
    return predicate != nullptr && std::ranges::any_of(predicate->rules, [&](const Rule& rule) {
             return !forest_.is(rule.body, "true", 0);
           });
  }

  std::vector<Piece> pieces_from(std::size_t first) {
    std::vector<Piece> pieces;
    const Instances& start = goals_[first].before;
    if (start.bound.dead || !is_worth_it(goals_[first].goal)) return pieces;
    Variables taken;
    Variables own;
    for (std::size_t from = first, at = first; at < goals_.size(); ++at) {
      const TermId goal = goals_[at].goal;
      if (modes_.is_barrier(goal) || is_choice(forest_, goal)) break;
      for (const TermId each : forest_.variables({goal})) {
        if (start.bound.ground.contains(each)) continue;
        if (!start.is_unbound(each) || taken.contains(each)) return pieces;
        own.insert(each);
      }
      if (!is_worth_it(goal)) continue;
      pieces.emplace_back(&goals_[from], at + 1 - from);
      taken.merge(own);
      from = at + 1;
    }
    return pieces;
  }

  TermId supplied(std::string_view name, Terms arguments = {}) {
    return forest_.make(name, std::move(arguments), {File::library, {}});
  }

  TermId side_by_side(const std::vector<Piece>& pieces) {
    const Instances& start = pieces[0][0].before;
    const Place at = forest_[pieces[0][0].goal].place;
    Terms in_turn;
    Terms spawns;
    Terms joins;
    Terms outer;
    TermId before = forest_.nil(at);
    for (const Piece piece : pieces) {
      const Place place = forest_[piece.back().goal].place;
      Terms body;
      for (const Placed& each : piece) body.push_back(each.rewritten);
      in_turn.insert(in_turn.end(), body.begin(), body.end());
      const Terms mentioned = forest_.variables(body);
      Terms inputs;
      Terms outputs;
      for (const TermId each : Variables(mentioned.begin(), mentioned.end())) {
        (start.bound.ground.contains(each) ? inputs : outputs).push_back(each);
        if (start.is_unbound(each) && start.outer.contains(each)) outer.push_back(each);
      }
      const TermId answer = outputs.size() == 1 ? outputs[0] : forest_.make("$out", outputs, place);
      body.insert(body.end(), {supplied("$offer", {answer}), supplied("$linger")});
      const TermId stream = forest_.variable(place);
      spawns.push_back(
          supplied("$spawn", {std::exchange(before, stream), stream,
                              forest_.make("$in", inputs, place), conjunction(forest_, body)}));
      const TermId first = forest_.variable(place);
      const TermId rest = forest_.variable(place);
      joins.insert(joins.end(), {supplied("$accept", {stream, first, rest}),
                                 supplied("$joined", {rest, rest, first, answer})});
    }
    spawns.insert(spawns.end(), joins.begin(), joins.end());
    const TermId joined = conjunction(forest_, spawns);
    if (outer.empty()) return joined;
    Terms checks;
    for (std::size_t i = 0; i < outer.size(); ++i) {
      checks.push_back(supplied("var", {outer[i]}));
      for (std::size_t j = 0; j < i; ++j) checks.push_back(supplied("\\==", {outer[j], outer[i]}));
    }
    return forest_.make(";",
                        {forest_.make("->", {conjunction(forest_, checks), joined}, at),
                         conjunction(forest_, in_turn)},
                        at);
  }

  Modes& modes_;
  Forest& forest_;
  const std::vector<Placed>& goals_;
};

}  // namespace

Terms join_independent(Modes& modes, const std::vector<Placed>& goals) {
  return Joiner(modes, goals).run();
}

}  // namespace tyne::compilers::prolog
