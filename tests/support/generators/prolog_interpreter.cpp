// The plain interpreter: continuations, a trail, and cut by returning.
#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <deque>
#include <functional>
#include <map>

#include "tests/support/generators/prolog_model.h"

namespace tyne::tests::prolog {
namespace {

struct GivenUp : std::exception {};
struct Faulted : std::exception {};

struct Cell {
  /// Empty for a variable.
  std::string name;
  std::vector<Cell*> parts;
  Cell* value = nullptr;
};

/// What a goal returns when it has no more solutions: 0, or the barrier that a cut goes back to.
using Barrier = int;
using Next = std::function<Barrier()>;

class Interpreter {
 public:
  explicit Interpreter(const Model& model) : model_(model) {}

  Verdict run() {
    std::map<std::string, Cell*> names;
    Cell* question = build(model_.question, names);
    bool answered = false;
    try {
      opaque(question, [&] {
        verdict_.lines.push_back(
            renumbered(fmt::format("A = {}, B = {}", text(names.at("A")), text(names.at("B")))));
        answered = true;
        return 0;
      });
      if (!answered) verdict_.lines.emplace_back("false");
    } catch (const Faulted&) {
      verdict_.faulted = true;
    }
    return verdict_;
  }

 private:
  Cell* make(std::string name, std::vector<Cell*> parts = {}) {
    constexpr std::size_t most_cells = 60'000;
    if (cells_.size() > most_cells) throw GivenUp{};
    return &cells_.emplace_back(Cell{std::move(name), std::move(parts)});
  }

  Cell* build(const Tree& tree, std::map<std::string, Cell*>& names) {
    if (std::isupper(tree.name[0]) != 0)
      return names.contains(tree.name) ? names[tree.name] : names[tree.name] = make("");
    Cell* cell = make(tree.name);
    for (const Tree& part : tree.parts) cell->parts.push_back(build(part, names));
    return cell;
  }

  static Cell* follow(Cell* cell) { return cell->value != nullptr ? follow(cell->value) : cell; }

  Cell* copy(Cell* cell, std::map<Cell*, Cell*>& renamed) {
    cell = follow(cell);
    if (cell->name.empty())
      return renamed.contains(cell) ? renamed[cell] : renamed[cell] = make("");
    Cell* result = make(cell->name);
    for (Cell* part : cell->parts) result->parts.push_back(copy(part, renamed));
    return result;
  }
  Cell* copy(Cell* cell) {
    std::map<Cell*, Cell*> renamed;
    return copy(cell, renamed);
  }

  std::string text(Cell* cell) {
    cell = follow(cell);
    if (cell->name.empty())
      return fmt::format("_G{}", numbers_.emplace(cell, numbers_.size()).first->second);
    if (cell->name == ".") {
      std::string list;
      for (; cell->name == "."; cell = follow(cell->parts[1]))
        list += (list.empty() ? "[" : ",") + text(cell->parts[0]);
      return list + (cell->name == "[]" ? "]" : "|" + text(cell) + "]");
    }
    std::string parts;
    for (Cell* part : cell->parts) parts += (parts.empty() ? "(" : ",") + text(part);
    return cell->name + (parts.empty() ? "" : parts + ")");
  }

  static bool occurs(Cell* variable, Cell* term) {
    term = follow(term);
    return term == variable ||
           std::ranges::any_of(term->parts, [&](Cell* part) { return occurs(variable, part); });
  }

  bool unify(Cell* a, Cell* b) {
    a = follow(a);
    b = follow(b);
    if (a == b) return true;
    if (!a->name.empty()) std::swap(a, b);
    if (!a->name.empty()) {
      return a->name == b->name &&
             std::ranges::equal(a->parts, b->parts, [&](Cell* x, Cell* y) { return unify(x, y); });
    }
    if (occurs(a, b)) throw GivenUp{};
    a->value = b;
    trail_.push_back(a);
    return true;
  }

  Barrier unified(Cell* a, Cell* b, const Next& next) {
    const std::size_t mark = trail_.size();
    const Barrier result = unify(a, b) ? next() : 0;
    for (; trail_.size() > mark; trail_.pop_back()) trail_.back()->value = nullptr;
    return result;
  }

  /// Cuts inside `goal` stay inside.
  Barrier opaque(Cell* goal, const Next& next) {
    const Barrier own = ++barriers_;
    const Barrier result = solve(goal, own, next);
    return result == own ? 0 : result;
  }

  Barrier if_then_else(Cell* condition, const Next& then, const Next& otherwise) {
    const Barrier own = ++barriers_;
    const Barrier result = opaque(condition, [&] {
      const Barrier later = then();
      return later != 0 ? later : own;
    });
    if (result == 0) return otherwise();
    return result == own ? 0 : result;
  }

  Barrier call(Cell* goal, const Next& next) {
    const Barrier own = ++barriers_;
    for (const Rule& rule : model_.rules) {
      if (rule.head.name != goal->name) continue;
      std::map<std::string, Cell*> names;
      const Barrier result = unified(build(rule.head, names), goal,
                                     [&] { return solve(build(rule.body, names), own, next); });
      if (result != 0) return result == own ? 0 : result;
    }
    return 0;
  }

  Barrier find_all(Cell* goal, const Next& next) {
    std::vector<Cell*> found;
    opaque(goal->parts[1], [&] {
      found.push_back(copy(goal->parts[0]));
      return 0;
    });
    // A result that can be no list is a fault only if the unification gets as far as its end.
    Cell* end = follow(goal->parts[2]);
    while (end->name == ".") end = follow(end->parts[1]);
    if (!end->name.empty() && end->name != "[]") throw GivenUp{};
    Cell* list = make("[]");
    for (std::size_t i = found.size(); i-- > 0;) list = make(".", {found[i], list});
    return unified(goal->parts[2], list, next);
  }

  Barrier builtin(Cell* goal, const Next& next) {
    const std::string& name = goal->name;
    const auto part = [&](std::size_t i) { return follow(goal->parts[i]); };
    const auto provided = [&](bool holds) { return holds ? next() : 0; };
    if (name == "true" || name == "fail") return provided(name == "true");
    if (name == "=") return unified(part(0), part(1), next);
    if (name == "\\=") return provided(unified(part(0), part(1), [] { return 1; }) == 0);
    if (name == "==") return provided(text(part(0)) == text(part(1)));
    if (name == "var") return provided(part(0)->name.empty());
    if (name == "copy_term") return unified(part(1), copy(part(0)), next);
    if (name == "findall") return find_all(goal, next);
    if (name == "writeln") {
      verdict_.lines.push_back(renumbered(text(part(0))));
      verdict_.wrote = true;
      return next();
    }
    if (name != "plus") return call(goal, next);
    const auto is_number = [](const Cell* cell) { return std::isdigit(cell->name[0]) != 0; };
    if (!is_number(part(0)) && part(0)->name.empty() && is_number(part(2))) throw GivenUp{};
    if (!is_number(part(0)) || (!is_number(part(2)) && !part(2)->name.empty())) throw Faulted{};
    return unified(part(2), make(std::to_string(std::stoi(part(0)->name) + 1)), next);
  }

  Barrier solve(Cell* goal, Barrier cut, const Next& next) {
    constexpr int most_steps = 3000;
    if (++steps_ > most_steps) throw GivenUp{};
    goal = follow(goal);
    const std::string& name = goal->name;
    const auto then = [&](Cell* part) {
      return Next([&, part] { return solve(part, cut, next); });
    };
    const Next failing = [] { return 0; };
    if (name == "!") {
      const Barrier later = next();
      return later != 0 ? later : cut;
    }
    if (name == ",") return solve(goal->parts[0], cut, then(goal->parts[1]));
    if (name == "->") return if_then_else(goal->parts[0], then(goal->parts[1]), failing);
    if (name == "\\+") return if_then_else(goal->parts[0], failing, next);
    if (name == "once") return if_then_else(goal->parts[0], next, failing);
    if (name == "call" || name == "run") return opaque(goal->parts[0], next);
    if (name != ";") return builtin(goal, next);
    const Cell* left = goal->parts[0];
    if (left->name == "->")
      return if_then_else(left->parts[0], then(left->parts[1]), then(goal->parts[1]));
    const Barrier result = solve(goal->parts[0], cut, next);
    return result != 0 ? result : solve(goal->parts[1], cut, next);
  }

  const Model& model_;
  std::deque<Cell> cells_;
  std::vector<Cell*> trail_;
  std::map<Cell*, std::size_t> numbers_;
  Verdict verdict_;
  Barrier barriers_ = 1;
  int steps_ = 0;
};

}  // namespace

std::string renumbered(const std::string& line) {
  std::map<std::string, std::size_t> numbers;
  std::string result;
  for (std::size_t at = 0; at < line.size();) {
    if (line.compare(at, 2, "_G") != 0) {
      result += line[at++];
      continue;
    }
    const std::size_t end = std::min(line.find_first_not_of("0123456789", at + 2), line.size());
    result += fmt::format("_G{}",
                          numbers.emplace(line.substr(at, end - at), numbers.size()).first->second);
    at = end;
  }
  return result;
}

std::optional<Verdict> interpret(const Model& model) {
  try {
    return Interpreter(model).run();
  } catch (const GivenUp&) {
    return std::nullopt;
  }
}

}  // namespace tyne::tests::prolog
