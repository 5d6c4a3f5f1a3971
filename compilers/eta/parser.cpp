#include "compilers/eta/parser.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <map>
#include <set>
#include <span>
#include <utility>

#include "base/diagnostic.h"
#include "base/text.h"
#include "compilers/common/mistakes.h"
#include "compilers/eta/builtins.h"
#include "compilers/eta/reader.h"

namespace tyne::compilers::eta {
namespace {

using base::Position;
using base::raw;
using isa::Word;
using Items = std::span<const Datum>;
using Kind = Builtin::Kind;

constexpr std::array language_names{"Lambda", "Delta", "Eta"};

/// Where the parser stands.
struct Context {
  Language language = Language::lambda;
  FunctionId function = main_function;
  /// The innermost binding of each name is last.
  std::map<std::string, std::vector<BindingId>> names{};
};

class Parser {
 public:
  Parser(const base::SourcePtr& source, Language language, Constants constants)
      : syntax_{source, library_source()}, context_{language}, constants_(std::move(constants)) {}

  Syntax run() && {
    const Datum whole = read(syntax_.source);
    syntax_.functions.push_back({"main", {}, {}, whole.position});
    Term body = term(whole);
    prelude_.parts.push_back(std::move(body));
    syntax_.functions[0].body = at(whole.position, std::move(prelude_));
    syntax_.warnings = mistakes_.settle();
    constants_.settle();
    return std::move(syntax_);
  }

 private:
  [[nodiscard]] Term at(Position position, decltype(Term::form) form) const {
    return {position, std::move(form), context_.language == Language::library};
  }
  [[noreturn]] void fail(Position position, std::string text) const {
    throw base::Error(syntax_.source, position, std::move(text));
  }
  void nest(Position position, std::size_t levels) {
    depth_ += levels;
    if (depth_ > max_nesting)
      fail(position, fmt::format("expressions nest more than {} deep", max_nesting));
  }

  BindingId add_binding(std::string name) {
    syntax_.bindings.push_back({std::move(name), context_.function});
    return static_cast<BindingId>(syntax_.bindings.size() - 1);
  }
  void open(const std::vector<BindingId>& ids) {
    for (const BindingId id : ids) context_.names[syntax_[id].name].push_back(id);
  }
  void close(const std::vector<BindingId>& ids) {
    for (const BindingId id : ids) {
      const auto found = context_.names.find(syntax_[id].name);
      found->second.pop_back();
      if (found->second.empty()) context_.names.erase(found);
    }
  }

  std::vector<BindingId> declare(const std::vector<const Datum*>& names) {
    std::set<std::string_view> seen;
    std::vector<BindingId> ids;
    for (const Datum* name : names) {
      if (name->symbol.empty() || name->symbol == ".") fail(name->position, "expected a name");
      if (!seen.insert(name->symbol).second)
        fail(name->position, base::quoted(name->symbol) + " is named twice here");
      ids.push_back(add_binding(name->symbol));
      if (context_.language == Language::library) continue;
      constants_.note_defined(name->symbol, syntax_.source, name->position);
      syntax_.bindings.back().position = name->position;
    }
    return ids;
  }

  /// Null if the program binds the name, if nothing does, or if this is no name.
  const Builtin* builtin_for(const Datum& name) {
    if (name.symbol.empty() || context_.names.contains(name.symbol)) return nullptr;
    const auto found = std::ranges::find(builtins(), name.symbol, &Builtin::name);
    if (found != builtins().end() && found->language <= context_.language) {
      if (context_.language != Language::library)
        constants_.note_supplied(name.symbol, syntax_.source, name.position);
      return &*found;
    }
    if (found != builtins().end() && found->language != Language::library) {
      const std::string owner = language_names.at(raw(found->language));
      fail(name.position,
           fmt::format("'{}' is not in {}; it needs {}, in a file that ends in .{}", name.symbol,
                       language_names.at(raw(context_.language)), owner, base::lower_case(owner)));
    }
    return nullptr;
  }

  [[nodiscard]] std::string advice_on(const std::string& name) const {
    std::vector<std::string> known;
    known.reserve(context_.names.size() + builtins().size());
    for (const auto& entry : context_.names) known.push_back(entry.first);
    for (const Builtin& builtin : builtins()) {
      if (builtin.language <= context_.language) known.emplace_back(builtin.name);
    }
    return constants_.advice(name, std::move(known));
  }

  static Part part_of(BindingId id) { return Part{raw(id) + 1}; }

  /// Several values are a tuple, which is made once, round the whole program.
  Term constant(const Constant& given, Position position) {
    if (!given.several) return at(position, given.values[0]);
    for (const BindingId id : prelude_.names) {
      if (syntax_[id].name == given.name) return at(position, id);
    }
    Compound tuple{Shape::tuple, {}};
    for (const Word value : given.values) tuple.parts.push_back(at(position, value));
    const BindingId id = prelude_.names.emplace_back(add_binding(given.name));
    syntax_.bindings.back().owner = main_function;
    syntax_.bindings.back().position = position;
    prelude_.parts.push_back(at(position, std::move(tuple)));
    return at(position, id);
  }

  Term variable(const Datum& name) {
    if (const auto found = context_.names.find(name.symbol); found != context_.names.end()) {
      mistakes_.refer(part_, part_of(found->second.back()));
      return at(name.position, found->second.back());
    }
    if (const Constant* given = constants_.use(name.symbol)) return constant(*given, name.position);
    mistakes_.add(part_,
                  {syntax_.source, name.position, base::quoted(name.symbol) + " is not defined"},
                  [&] { return advice_on(name.symbol); });
    return at(name.position, isa::nil_word);
  }

  Term number(const Datum& datum, Word value) {
    if (!datum.fits)
      mistakes_.add(part_, {syntax_.source, datum.position, std::string(number_too_large)});
    return at(datum.position, value);
  }

  Term term(const Datum& datum) {
    if (datum.number) return number(datum, *datum.number);
    if (datum.is_list()) return compound(datum.items, datum.position);
    const Builtin* builtin = builtin_for(datum);
    if (builtin == nullptr) return variable(datum);
    if (builtin->kind == Kind::constant) return expand(*builtin, at(datum.position, {}), {});
    if (builtin->kind == Kind::library && builtin->operands > 0)
      return at(datum.position, from_library(*builtin));
    if (builtin->kind != Kind::function && builtin->kind != Kind::folding) {
      fail(datum.position,
           fmt::format("'{0}' is no value; write ({0}{1})", datum.symbol,
                       datum.symbol == "new" || datum.symbol == "input" ? "" : " ..."));
    }
    return as_function(*builtin, datum.position);
  }

  std::vector<Term> terms(Items items) {
    std::vector<Term> all;
    for (const Datum& item : items) all.push_back(term(item));
    return all;
  }

  Term compound(Items items, Position position) {
    if (items.empty()) return at(position, isa::nil_word);
    if (items.size() == 1 && items[0].number) return term(items[0]);
    const Builtin* builtin = builtin_for(items[0]);
    // Each operand of `and` and `or` lies inside the one before.
    const std::size_t levels =
        builtin != nullptr && builtin->shape == Shape::choice && builtin->kind == Kind::folding
            ? items.size()
            : 1;
    nest(position, levels);
    Term made =
        builtin != nullptr ? use(*builtin, items, position) : application(terms(items), position);
    depth_ -= levels;
    return made;
  }

  /// With no argument, the function is given nil.
  [[nodiscard]] Term application(std::vector<Term> parts, Position position) const {
    if (parts.size() == 1) parts.push_back(at(position, isa::nil_word));
    return at(position, Compound{Shape::apply, std::move(parts)});
  }

  Term use(const Builtin& builtin, Items items, Position position) {
    const Items operands = items.subspan(1);
    const std::size_t given = operands.size();
    const Kind kind = builtin.kind;
    if (kind == Kind::special) return special(builtin.name, operands, position);
    if (kind == Kind::constant && given == 0) return term(items[0]);
    const bool open_ended = kind == Kind::folding || kind == Kind::variadic;
    const bool fits = given == builtin.operands || (given > builtin.operands && open_ended) ||
                      (builtin.name == "-" && given == 1);
    if (fits && kind != Kind::library) return expand(builtin, at(position, {}), terms(operands));
    if (fits && given == 0) return at(position, from_library(builtin));
    if (given == 0 || kind == Kind::form || kind == Kind::variadic || builtin.operands == 0) {
      fail(position, fmt::format("'{}' takes {}{}, but is given {}", builtin.name,
                                 open_ended ? "at least " : "",
                                 base::counted(builtin.operands, "operand"), given));
    }
    return application(terms(items), position);
  }

  Term special(std::string_view name, Items operands, Position position) {
    if (name == "lambda") return abstraction(operands, position);
    if (name != "quote") return let(name == "letrec", operands, position);
    if (operands.size() != 1) fail(position, "'quote' takes one operand");
    return quotation(operands[0]);
  }

  Term quotation(const Datum& datum) {
    if (datum.number) return number(datum, *datum.number);
    if (datum.symbol == "true" || datum.symbol == "false")
      return at(datum.position, Word::boolean(datum.symbol == "true"));
    if (!datum.is_list()) {
      return at(
          datum.position,
          Word::atom(datum.symbol == "nil" ? isa::nil_atom : syntax_.atoms.intern(datum.symbol)));
    }
    Compound list{Shape::list, {}};
    bool dotted = false;
    for (const Datum& item : datum.items) {
      if (item.symbol != ".") {
        list.parts.push_back(quotation(item));
      } else if (std::exchange(dotted, true) || list.parts.empty() ||
                 list.parts.size() + 2 != datum.items.size()) {
        fail(item.position, "a dot stands only before the last of two or more elements");
      }
    }
    if (!dotted) list.parts.push_back(at(datum.position, isa::nil_word));
    return at(datum.position, std::move(list));
  }

  /// Makes it the current function, and gives the one that was.
  FunctionId enter(std::string name, Position position) {
    syntax_.functions.push_back({std::move(name), {}, {}, position});
    return std::exchange(context_.function, static_cast<FunctionId>(syntax_.functions.size() - 1));
  }
  Term leave(FunctionId outer, std::vector<BindingId> parameters, Term body) {
    Function& function = syntax_.functions[raw(context_.function)];
    function.parameters = std::move(parameters);
    function.body = std::move(body);
    return at(function.position, std::exchange(context_.function, outer));
  }

  /// `(lambda (x y) e)`, or `(lambda x y . e)`, whose body reaches as far as it can.
  Term abstraction(Items operands, Position position) {
    const bool listed = !operands.empty() && operands[0].is_list();
    const auto dot = static_cast<std::size_t>(std::ranges::find(operands, ".", &Datum::symbol) -
                                              operands.begin());
    const bool dotted = dot + 1 < operands.size() && (!listed || dot == 1);
    if (!dotted && operands.size() != 2)
      fail(position, "a function is written (lambda (x y) body), with one body");
    const Items heading = listed ? Items(operands[0].items) : operands.first(dotted ? dot : 1);
    const Items body = operands.subspan(dotted ? dot + 1 : 1);
    const FunctionId outer =
        enter(fmt::format("lambda at line {}", syntax_.source->line_of(position)), position);
    std::vector<const Datum*> names;
    for (const Datum& name : heading) names.push_back(&name);
    std::vector<BindingId> parameters =
        names.empty() ? std::vector{add_binding("()")} : declare(names);
    open(parameters);
    Term value = body.size() == 1 ? term(body[0]) : compound(body, body[0].position);
    close(parameters);
    return leave(outer, std::move(parameters), std::move(value));
  }

  Term as_function(const Builtin& builtin, Position position) {
    const FunctionId outer = enter(std::string(builtin.name), position);
    std::vector<BindingId> parameters;
    std::vector<Term> operands;
    for (unsigned i = 1; i <= builtin.operands; ++i) {
      operands.push_back(
          at(position, parameters.emplace_back(add_binding(fmt::format("operand {}", i)))));
    }
    return leave(outer, std::move(parameters),
                 expand(builtin, at(position, {}), std::move(operands)));
  }

  /// Any definition but a function is evaluated, whether or not its name is used.
  Term definition(BindingId id, const Datum& right) {
    const Part outer = std::exchange(part_, part_of(id));
    Term value = term(right);
    part_ = outer;
    if (const auto* function = std::get_if<FunctionId>(&value.form)) {
      syntax_.bindings[raw(id)].function = *function;
      syntax_.functions[raw(*function)].name = syntax_[id].name;
    } else {
      mistakes_.refer(outer, part_of(id));
    }
    return value;
  }

  Term let(bool recursive, Items operands, Position position) {
    if (operands.size() != 2 || !operands[0].is_list()) {
      fail(position, fmt::format("write ({} ((name value) ...) body), with one body",
                                 recursive ? "letrec" : "let"));
    }
    const std::vector<Datum>& pairs = operands[0].items;
    std::vector<const Datum*> names;
    for (const Datum& pair : pairs) {
      if (pair.items.size() != 2) fail(pair.position, "a definition is written (name value)");
      names.push_back(pair.items.data());
    }
    Compound made{recursive ? Shape::letrec : Shape::let, {}, {}, declare(names)};
    if (recursive) open(made.names);
    for (std::size_t i = 0; i < pairs.size(); ++i)
      made.parts.push_back(definition(made.names[i], pairs[i].items[1]));
    if (!recursive) open(made.names);
    made.parts.push_back(term(operands[1]));
    close(made.names);
    return at(position, std::move(made));
  }

  /// The definition goes round the whole program, once.
  BindingId from_library(const Builtin& builtin) {
    for (const BindingId id : prelude_.names) {
      if (syntax_[id].name == builtin.name) return id;
    }
    Context user = std::exchange(context_, {Language::library});
    const std::size_t depth = std::exchange(depth_, 0);
    const BindingId id = prelude_.names.emplace_back(add_binding(std::string(builtin.name)));
    const Datum library = read(syntax_.library);
    for (const Datum& pair : library.items) {
      if (pair.items[0].symbol == builtin.name)
        prelude_.parts.push_back(definition(id, pair.items[1]));
    }
    depth_ = depth;
    context_ = std::move(user);
    return id;
  }

  Syntax syntax_;
  Context context_;
  Constants constants_;
  Mistakes mistakes_;
  Part part_ = result_part;
  Compound prelude_{Shape::letrec, {}};
  std::size_t depth_ = 0;
};

}  // namespace

Syntax parse(const base::SourcePtr& source, Language language, Constants constants) {
  return Parser(source, language, std::move(constants)).run();
}

}  // namespace tyne::compilers::eta
