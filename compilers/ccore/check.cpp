#include "compilers/ccore/check.h"

#include <fmt/format.h>

#include <functional>
#include <optional>
#include <ranges>
#include <set>
#include <utility>

#include "base/diagnostic.h"
#include "base/text.h"
#include "base/utility.h"
#include "compilers/ccore/derive.h"
#include "compilers/common/mistakes.h"

namespace tyne::compilers::ccore {
namespace {

using base::Position;
using base::quoted;

class Checker {
 public:
  Checker(Syntax& syntax, Constants constants)
      : syntax_(syntax), constants_(std::move(constants)) {}

  Names run() {
    for (const Definition& definition : syntax_.definitions) {
      const auto id = static_cast<DefinitionId>(defined_.size());
      const auto [entry, is_new] = defined_.emplace(definition.name.text, id);
      constants_.note_defined(definition.name.text, syntax_.source, definition.name.position);
      if (!is_new) twice(definition.name, syntax_.definitions[base::raw(entry->second)].name);
    }
    // NOLINTNEXTLINE(modernize-loop-convert): derived definitions join the end
    for (std::size_t i = 0; i < syntax_.definitions.size(); ++i) define(syntax_.definitions[i]);
    const auto main = defined_.find(syntax_.goal);
    if (main == defined_.end()) no_main();
    names_.main = main->second;
    mistakes_.refer(result_part, part_of(names_.main));
    names_.warnings = mistakes_.settle();
    constants_.settle();
    return std::move(names_);
  }

 private:
  [[noreturn]] void fail(Position position, std::string text) const {
    throw base::Error(syntax_.source, position, std::move(text));
  }

  [[noreturn]] void twice(const Binder& second, const Binder& first) const {
    throw base::Error(base::Diagnostic{
        {syntax_.source, second.position, fmt::format("{} is defined twice", quoted(second.text))},
        {{syntax_.source, first.position, "this is the first"}}});
  }

  [[noreturn]] void no_main() const {
    const std::string text = "the program does not define 'main'";
    for (const Definition& each : syntax_.definitions) {
      const std::string near = base::suggestion(each.name.text, {"main"});
      if (!near.empty()) fail(each.name.position, text + near);
    }
    fail(Position{}, text);
  }

  [[nodiscard]] std::string advice_on(const std::string& text) const {
    std::vector<std::string> known;
    for (const auto& [name, binders] : scope_) {
      if (!binders.empty() && name != "_") known.push_back(name);
    }
    for (const auto& entry : defined_) known.push_back(entry.first);
    for (const auto& entry : syntax_.constructor_named) known.push_back(entry.first);
    for (std::string& name : supplied_names(syntax_)) known.push_back(std::move(name));
    known.insert(known.end(), {"free", "seq", "unify", "chnf", "pand"});
    const bool capital = text[0] >= 'A' && text[0] <= 'Z';
    return capital ? base::suggestion(text, known) : constants_.advice(text, std::move(known));
  }

  Part part_of(const Binder* binder) {
    return parts_.try_emplace(binder, static_cast<Part>(parts_.size() + 1)).first->second;
  }
  Part part_of(DefinitionId id) { return part_of(&syntax_.definitions[base::raw(id)].name); }

  /// What is under a `seq` is evaluated whether or not its name is used.
  void define(const Definition& definition) {
    const Part outer = std::exchange(part_, part_of(&definition.name));
    if (outer != result_part && definition.right->is<Seq>()) mistakes_.refer(outer, part_);
    walk(definition.right);
    part_ = outer;
  }

  void use(Tree tree, const Name& name) {
    if (const std::optional<Names::Meaning> found = meaning(name, tree->position)) {
      names_.meanings[tree] = *found;
      mistakes_.refer(part_, std::visit([&](auto each) { return part_of(each); }, *found));
      return;
    }
    mistakes_.add(part_, {syntax_.source, tree->position, quoted(name.text) + " is not defined"},
                  [&] { return advice_on(name.text); });
  }

  /// Of the program's own type, if it declares one that has this constructor.
  Tree construction(const std::string& name, std::vector<Tree> fields, Position position) {
    const Constructor* constructor = syntax_.constructor_named.at(name);
    if (constructor->fields.size() != fields.size()) {
      fail(position, fmt::format("--input needs {} to have {}, as the one that is built in has",
                                 quoted(name), base::counted(fields.size(), "field")));
    }
    return syntax_.make(Construction{constructor, std::move(fields)}, position);
  }

  Tree constant(const Constant& given, Position position) {
    const auto value = [&](isa::Word word) {
      if (word.is(isa::Kind::real)) {
        fail(position, fmt::format("--input gives {} the real {}, but CCore's only numbers are "
                                   "integers",
                                   quoted(given.name), value_text(word)));
      }
      return word.is(isa::Kind::boolean)
                 ? construction(word.bits() != 0 ? "True" : "False", {}, position)
                 : syntax_.make(Integer{word.as_integer()}, position);
    };
    if (!given.several) return value(given.values[0]);
    check_list_length(given, syntax_.source, position);
    Tree list = construction("Nil", {}, position);
    for (const isa::Word word : given.values | std::views::reverse)
      list = construction("Cons", {value(word), list}, position);
    return list;
  }

  std::optional<Names::Meaning> meaning(const Name& name, Position position) {
    if (name.text == "_") fail(position, "'_' has no value; a new variable is 'free'");
    if (!name.supplied) {
      const auto local = scope_.find(name.text);
      if (local != scope_.end() && !local->second.empty()) return local->second.back();
      if (const auto own = defined_.find(name.text); own != defined_.end()) return own->second;
    }
    if (const auto made = supplied_.find(name.text); made != supplied_.end()) return made->second;
    const Tree derived = derive(syntax_, name.text, position);
    if (derived != nullptr) constants_.note_supplied(name.text, syntax_.source, position);
    const Constant* given = derived == nullptr ? constants_.use(name.text) : nullptr;
    if (derived == nullptr && given == nullptr) return std::nullopt;
    syntax_.definitions.push_back({{name.text, position},
                                   given != nullptr ? constant(*given, position) : derived,
                                   given == nullptr});
    return supplied_[name.text] = static_cast<DefinitionId>(syntax_.definitions.size() - 1);
  }

  void enter(const Binder& binder) {
    constants_.note_defined(binder.text, syntax_.source, binder.position);
    scope_[binder.text].push_back(&binder);
  }
  void leave(const Binder& binder) { scope_[binder.text].pop_back(); }

  /// For names that are introduced together, and so must differ.
  template <class Binders>
  void enter_all(const Binders& binders) {
    std::map<std::string_view, const Binder*> seen;
    for (const Binder& binder : binders) {
      const auto [entry, is_new] = seen.emplace(binder.text, &binder);
      if (!is_new && binder.text != "_") twice(binder, *entry->second);
      enter(binder);
    }
  }

  void walk_under(const std::vector<Binder>& binders, Tree body) {
    enter_all(binders);
    walk(body);
    for (const Binder& binder : binders) leave(binder);
  }

  void walk(const std::vector<Tree>& trees) {
    for (const Tree tree : trees) walk(tree);
  }

  void walk(Tree tree) {
    // CCore's own parser allows less; but a few lines of Curry can stand for a deep tree.
    constexpr unsigned most_depth = 12'000;
    if (++depth_ > most_depth) fail(tree->position, "this definition is too deep; split it up");
    std::visit(base::Overloaded{[&](const Name& name) { use(tree, name); },
                                [&](Integer integer) {
                                  if (integer.fits) return;
                                  mistakes_.add(part_, {syntax_.source, tree->position,
                                                        std::string(number_too_large)});
                                },
                                [&](const auto& form) { visit(form); }},
               tree->form);
    --depth_;
  }

  static void visit(Free /*free*/) {}
  static void visit(const Literal& /*literal*/) {}
  void visit(const Seq& seq) { walk(seq.operand); }
  void visit(const Lambda& lambda) { walk_under(lambda.parameters, lambda.body); }
  void visit(const Operation& operation) { walk(operation.operands); }
  void visit(const Construction& construction) { walk(construction.fields); }
  void visit(const Call& call) {
    walk(call.function);
    walk(call.arguments);
  }

  void visit(const Let& let) {
    for (const Definition& each : let.definitions) {
      define(each);
      enter(each.name);
    }
    walk(let.body);
    for (const Definition& each : let.definitions) leave(each.name);
  }

  void visit(const Letrec& letrec) {
    std::vector<std::reference_wrapper<const Binder>> binders;
    binders.reserve(letrec.definitions.size());
    for (const Definition& each : letrec.definitions) binders.emplace_back(each.name);
    enter_all(binders);
    for (const Definition& each : letrec.definitions) {
      if (each.right->is<Seq>())
        fail(each.right->position, "'letrec' is always lazy; use 'seq' in a 'let' inside it");
      define(each);
    }
    walk(letrec.body);
    for (const Definition& each : letrec.definitions) leave(each.name);
  }

  void require_exclusive(const std::vector<Arm>& arms) const {
    std::set<std::string_view> seen;
    for (const Arm& arm : arms) {
      const Constructor& own = *arm.constructor;
      const Constructor& first = *arms[0].constructor;
      if (own.type != first.type) {
        fail(arm.position,
             fmt::format("{} is of the type {}, but the first arm's {} is of {}", quoted(own.name),
                         quoted(own.type->name), quoted(first.name), quoted(first.type->name)));
      }
      if (!seen.insert(own.name).second)
        fail(arm.position, fmt::format("this case already has an arm for {}", quoted(own.name)));
    }
  }

  void visit(const Case& analysis) {
    walk(analysis.scrutinee);
    if (syntax_.dialect == Dialect::ccore) require_exclusive(analysis.arms);
    for (const Arm& arm : analysis.arms) walk_under(arm.fields, arm.body);
    if (analysis.otherwise != nullptr) walk(analysis.otherwise);
  }

  Syntax& syntax_;
  Constants constants_;
  Names names_;
  Mistakes mistakes_;
  std::unordered_map<const Binder*, Part> parts_;
  Part part_ = result_part;
  unsigned depth_ = 0;
  ByName<DefinitionId> defined_;
  ByName<DefinitionId> supplied_;
  ByName<std::vector<const Binder*>> scope_;  // the innermost last
};

}  // namespace

Names check(Syntax& syntax, Constants constants) {
  return Checker(syntax, std::move(constants)).run();
}

}  // namespace tyne::compilers::ccore
