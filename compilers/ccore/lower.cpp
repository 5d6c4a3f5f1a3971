#include "compilers/ccore/lower.h"

#include <algorithm>
#include <array>
#include <span>

namespace tyne::compilers::ccore {
namespace {

using base::Position;
using base::raw;
using combinators::GlobalId;
using combinators::Level;
using combinators::TermId;
using isa::Opcode;
using isa::Word;

/// By the number of fields, from one.
constexpr std::array builders{Opcode::con1, Opcode::con2, Opcode::con3, Opcode::con4};

/// Fields that do not fit in one node go on in its last, under a constructor without a name.
bool starts_node(std::size_t field, std::size_t fields) {
  return field > 0 && field % (builders.size() - 1) == 0 && field + 1 < fields;
}

struct Shape {
  std::string_view name;
  std::size_t fields = 0;
  std::optional<Word> literal{};

  bool operator<(const Shape& other) const {
    return std::pair(name, fields) < std::pair(other.name, other.fields);
  }
};

Shape shape_of(const Constructor& constructor) {
  return {constructor.name, constructor.fields.size(), constructor.literal};
}

class Lowering {
 public:
  Lowering(const Syntax& syntax, const Names& names, combinators::Terms& terms, isa::Atoms& atoms)
      : syntax_(syntax), names_(names), terms_(terms), atoms_(atoms) {}

  TermId run() {
    for (const Definition& each : syntax_.definitions)
      terms_.globals.push_back({each.name.text, {}, each.library, !is_shared(each.right)});
    for (std::size_t i = 0; i < syntax_.definitions.size(); ++i) {
      const Tree right = syntax_.definitions[i].right;
      in_library_ = syntax_.definitions[i].library;
      const TermId term = is_shared(right) ? lower(right) : ignoring_argument(right);
      terms_.globals[i].term = term;
    }
    const Position at = syntax_.definitions[raw(names_.main)].name.position;
    const TermId value = terms_.global(add_global(syntax_.goal, use(names_.main, at)), at);
    const Opcode print = syntax_.dialect == Dialect::ccore ? Opcode::solution : Opcode::report;
    return terms_.call(print, {terms_.call(Opcode::normal, {value}, at), value}, at);
  }

 private:
  GlobalId add_global(std::string name, TermId term) {
    terms_.globals.push_back({std::move(name), term});
    return static_cast<GlobalId>(terms_.globals.size() - 1);
  }

  TermId nil(Position at) { return terms_.literal(isa::nil_word, at); }

  /// Every `open` is followed by the `close` that gives the function of that variable.
  Level open() { return Level{++depth_}; }
  void open(const Binder& binder) { levels_[&binder] = open(); }
  TermId close(TermId body) { return terms_.abstract(Level{depth_--}, body); }

  TermId ignoring_argument(Tree body) {
    open();
    return close(lower(body));
  }

  [[nodiscard]] bool is_shared(Tree right) const {
    return right->is<Lambda>() || syntax_.dialect == Dialect::flite;
  }

  /// A definition that is not shared is applied to nothing, so that each use evaluates it afresh.
  TermId use(DefinitionId id, Position at) {
    const TermId global = terms_.global(GlobalId{raw(id)}, at);
    if (is_shared(syntax_.definitions[raw(id)].right)) return global;
    return terms_.apply(global, nil(at), at);
  }

  TermId lower(Tree tree) {
    return std::visit(
        base::Overloaded{[&](const Name& /*name*/) { return use(tree); },
                         [&](const auto& form) { return lower(form, tree->position); }},
        tree->form);
  }

  TermId use(Tree name) {
    const auto found = names_.meanings.find(name);
    if (found == names_.meanings.end()) return nil(name->position);
    const Names::Meaning& meaning = found->second;
    if (const auto* id = std::get_if<DefinitionId>(&meaning)) return use(*id, name->position);
    const Binder* binder = std::get<const Binder*>(meaning);
    const TermId variable = terms_.variable(levels_.at(binder), name->position);
    const std::optional<Binder> written =
        syntax_.dialect == Dialect::ccore ? *binder : std::get<Name>(name->form).written;
    if (written && !in_library_) terms_.locals[variable] = {written->text, written->position};
    return variable;
  }

  TermId lower(Integer integer, Position at) {
    return terms_.literal(Word::integer(integer.value), at);
  }

  TermId lower(const Literal& literal, Position at) {
    const auto* text = std::get_if<std::string>(&literal.value);
    return terms_.literal(
        text != nullptr ? Word::atom(atoms_.intern(*text)) : std::get<Word>(literal.value), at);
  }

  TermId lower(Free /*free*/, Position at) { return terms_.call(Opcode::fresh, {nil(at)}, at); }

  /// What would delay it looks for the `seq` itself; anywhere else it is evaluated anyway.
  TermId lower(const Seq& seq, Position /*at*/) { return lower(seq.operand); }

  TermId lower(const Lambda& lambda, Position /*at*/) {
    for (const Binder& parameter : lambda.parameters) open(parameter);
    TermId term = lower(lambda.body);
    for (std::size_t i = 0; i < lambda.parameters.size(); ++i) term = close(term);
    return term;
  }

  TermId lower(const Operation& operation, Position at) {
    TermId term = terms_.call(operation.opcode, {}, at);
    for (const Tree operand : operation.operands) term = terms_.apply(term, lower(operand), at);
    return term;
  }

  TermId lower(const Call& call, Position at) {
    TermId term = lower(call.function);
    for (const Tree argument : call.arguments) {
      if (argument->is<Seq>()) term = terms_.apply(strict_application(at), term, at);
      term = terms_.apply(term, lower(argument), at);
    }
    return term;
  }

  /// Evaluates a function, then its argument, and then applies the one to the other.
  TermId strict_application(Position at) {
    const TermId function = terms_.variable(open(), at);
    const TermId argument = terms_.variable(open(), at);
    const TermId call =
        terms_.call(Opcode::seq, {argument, terms_.apply(function, argument, at)}, at);
    return close(close(terms_.call(Opcode::seq, {function, call}, at)));
  }

  TermId lower(const Let& let, Position /*at*/) {
    std::vector<TermId> values;
    values.reserve(let.definitions.size());
    for (const Definition& each : let.definitions) {
      values.push_back(lower(each.right));
      open(each.name);
    }
    TermId term = lower(let.body);
    for (std::size_t i = values.size(); i-- > 0;) {
      const auto& [name, right, library] = let.definitions[i];
      if (right->is<Seq>()) {
        const TermId variable = terms_.variable(Level{depth_}, name.position);
        term = terms_.call(Opcode::seq, {variable, term}, right->position);
      }
      term = terms_.apply(close(term), values[i], name.position);
    }
    return term;
  }

  /// Joins them two by two, into a balanced tree.
  TermId joined(Opcode opcode, std::span<const TermId> parts, Position at) {
    if (parts.size() == 1) return parts[0];
    const std::size_t half = parts.size() / 2;
    return terms_.call(
        opcode, {joined(opcode, parts.first(half), at), joined(opcode, parts.subspan(half), at)},
        at);
  }

  /// Closes the last `count` variables, as one function of such a tree of pairs.
  TermId close_tuple(std::size_t count, TermId body, Position at) {
    if (count == 1) return close(body);
    const TermId right = close_tuple(count - count / 2, body, at);
    return terms_.call(Opcode::u, {close_tuple(count / 2, right, at)}, at);
  }

  TermId lower(const Letrec& letrec, Position at) {
    const std::size_t count = letrec.definitions.size();
    for (const Definition& each : letrec.definitions) open(each.name);
    std::vector<TermId> values;
    values.reserve(count);
    for (const Definition& each : letrec.definitions) values.push_back(lower(each.right));
    if (terms_.keeps_variables()) {
      const TermId body = lower(letrec.body);
      depth_ -= static_cast<std::uint32_t>(count);
      return terms_.recursion({Level{depth_ + 1}, std::move(values), body}, at);
    }
    const TermId knot =
        terms_.call(Opcode::y, {close_tuple(count, joined(Opcode::pair, values, at), at)}, at);
    for (const Definition& each : letrec.definitions) open(each.name);
    return terms_.apply(close_tuple(count, lower(letrec.body), at), knot, at);
  }

  /// What `match` knows a constructor by.
  Word tag_word(const Shape& shape) {
    const auto& [name, fields, literal] = shape;
    if (fields == 0 && (name == "True" || name == "False")) return Word::boolean(name == "True");
    return literal ? *literal : Word::atom(atoms_.intern(name));
  }
  TermId tag(const Shape& shape, Position at) { return terms_.literal(tag_word(shape), at); }

  /// The constructor's first node, lacking its fields.
  TermId builder(const Shape& shape, Position at) {
    if (shape.fields == 0) return tag(shape, at);
    return terms_.call(builders[std::min(shape.fields, builders.size()) - 1], {tag(shape, at)}, at);
  }

  TermId build(std::string_view name, std::vector<TermId> fields, Position at) {
    const std::size_t count = fields.size();
    const auto node = [&](std::string_view text, std::size_t from) {
      TermId term = builder({text, count - from}, at);
      for (const TermId field : std::span(fields).subspan(from))
        term = terms_.apply(term, field, at);
      fields.resize(from);
      return term;
    };
    for (std::size_t i = count; i-- > 0;) {
      if (starts_node(i, count)) fields.push_back(node("", i));
    }
    return node(name, 0);
  }

  TermId lower(const Construction& construction, Position at) {
    std::vector<TermId> fields;
    fields.reserve(construction.fields.size());
    for (const Tree field : construction.fields) fields.push_back(lower(field));
    if (std::ranges::none_of(construction.fields, &Expression::is<Seq>))
      return build(construction.constructor->name, std::move(fields), at);
    TermId term = strict_builder(construction, at);
    for (const TermId field : fields) term = terms_.apply(term, field, at);
    return term;
  }

  /// The function of the fields that first evaluates, all at once, those under `seq`.
  TermId strict_builder(const Construction& construction, Position at) {
    std::vector<TermId> fields;
    std::vector<TermId> strict;
    for (const Tree field : construction.fields) {
      fields.push_back(terms_.variable(open(), at));
      if (field->is<Seq>()) strict.push_back(fields.back());
    }
    TermId term = terms_.call(
        Opcode::seq,
        {joined(Opcode::both, strict, at), build(construction.constructor->name, fields, at)}, at);
    for (std::size_t i = 0; i < fields.size(); ++i) term = close(term);
    return term;
  }

  /// `narrow` reads its shapes without demanding them, so they are outside every function.
  TermId list_of(const std::vector<Shape>& shapes, Position at) {
    const auto [entry, is_new] = shapes_.try_emplace(shapes);
    if (is_new) {
      TermId list = nil(at);
      for (std::size_t i = shapes.size(); i-- > 0;)
        list = terms_.call(Opcode::pair, {builder(shapes[i], at), list}, at);
      entry->second = add_global("", list);
    }
    return terms_.global(entry->second, at);
  }
  TermId narrowed(const std::vector<Shape>& shapes, TermId scrutinee, Position at) {
    if (syntax_.dialect == Dialect::flite) return scrutinee;
    return terms_.call(Opcode::narrow, {list_of(shapes, at), scrutinee}, at);
  }

  /// The function of the fields in the constructor's first node.
  TermId lower(const Arm& arm) {
    const std::size_t count = arm.fields.size();
    const Position at = arm.position;
    for (std::size_t i = 0; i < count; ++i) {
      if (starts_node(i, count)) open();
      open(arm.fields[i]);
    }
    TermId term = lower(arm.body);
    for (std::size_t i = count; i-- > 0;) {
      term = close(term);
      if (!starts_node(i, count)) continue;
      // Narrowing makes only the first node, so the next may still be a variable.
      const Shape shape{"", count - i};
      const TermId rest = narrowed({shape}, terms_.variable(Level{depth_}, at), at);
      term = close(terms_.call(
          Opcode::match, {tag(shape, at), term, terms_.call(Opcode::failed, {}, at), rest}, at));
    }
    return term;
  }

  /// The same for supercombinators: the node that starts with field `from`.
  combinators::Selection::Arm selection_arm(const Arm& arm, const Shape& shape, std::size_t from) {
    const std::uint32_t outer = depth_;
    const std::size_t count = arm.fields.size();
    std::size_t next = from;
    for (; next < count && (next == from || !starts_node(next, count)); ++next)
      open(arm.fields[next]);
    const Position at = arm.position;
    const TermId rest = next < count ? terms_.variable(open(), at) : TermId{};
    const std::uint32_t fields = depth_ - outer;
    const Shape nameless{"", count - next};
    const TermId body = next == count ? lower(arm.body)
                                      : terms_.selection({rest,
                                                          {selection_arm(arm, nameless, next)},
                                                          failure(at),
                                                          list_of({nameless}, at),
                                                          true},
                                                         at);
    depth_ = outer;
    return {tag_word(shape), Level{outer + 1}, fields, body};
  }

  TermId failure(Position at) { return terms_.call(Opcode::failed, {nil(at)}, at); }

  TermId selection(const Case& analysis, Position at) {
    combinators::Selection made{lower(analysis.scrutinee), {}};
    std::vector<Shape> shapes;
    for (const Arm& arm : analysis.arms)
      made.arms.push_back(selection_arm(arm, shapes.emplace_back(shape_of(*arm.constructor)), 0));
    made.otherwise = analysis.otherwise != nullptr ? lower(analysis.otherwise) : failure(at);
    if (analysis.flexible) made.shapes = list_of(shapes, at);
    const Type* type = analysis.arms[0].constructor->type;
    made.exhaustive = !type->open && type->constructors.size() ==
                                         static_cast<std::size_t>(std::ranges::count(
                                             analysis.arms, type,
                                             [](const Arm& arm) { return arm.constructor->type; }));
    return terms_.selection(std::move(made), at);
  }

  TermId lower(const Case& analysis, Position at) {
    if (terms_.keeps_variables() && !analysis.arms.empty()) return selection(analysis, at);
    TermId scrutinee = lower(analysis.scrutinee);
    TermId term = analysis.otherwise != nullptr ? ignoring_argument(analysis.otherwise)
                                                : terms_.call(Opcode::failed, {}, at);
    if (analysis.arms.empty()) {
      if (!analysis.flexible) scrutinee = terms_.call(Opcode::chnf, {scrutinee}, at);
      return terms_.call(Opcode::seq, {scrutinee, terms_.apply(term, nil(at), at)}, at);
    }
    std::vector<Shape> shapes(analysis.arms.size());
    for (std::size_t i = shapes.size(); i-- > 0;) {
      const Arm& arm = analysis.arms[i];
      shapes[i] = shape_of(*arm.constructor);
      term = terms_.call(Opcode::match, {tag(shapes[i], arm.position), lower(arm), term}, at);
    }
    return terms_.apply(term, analysis.flexible ? narrowed(shapes, scrutinee, at) : scrutinee, at);
  }

  const Syntax& syntax_;
  const Names& names_;
  combinators::Terms& terms_;
  isa::Atoms& atoms_;
  std::unordered_map<const Binder*, Level> levels_;
  std::map<std::vector<Shape>, GlobalId> shapes_;
  std::uint32_t depth_ = 0;
  bool in_library_ = false;
};

}  // namespace

TermId lower(const Syntax& syntax, const Names& names, combinators::Terms& terms,
             isa::Atoms& atoms) {
  return Lowering(syntax, names, terms, atoms).run();
}

}  // namespace tyne::compilers::ccore
