#include "compilers/curry/parser.h"

#include <fmt/format.h>

#include "base/text.h"
#include "base/utility.h"
#include "compilers/curry/expression_parser.h"

namespace tyne::compilers::curry {
namespace {

class ModuleParser {
 public:
  ModuleParser(Module& module, bool logical, const std::function<void(Import&)>& load)
      : module_(module), in_(module.source, logical), expressions_(in_, module), load_(load) {}

  void run() {
    read_fixities();
    if (in_.accept("module")) {
      module_.name = module_name();
      if (in_.at("(")) module_.exports = names_in_parentheses();
      if (module_.exports && module_.exports->contains("module")) module_.exports.reset();
      in_.expect("where", "after the name of the module");
    }
    in_.block([&] { declaration(); });
    while (in_.accept(";")) {
    }
    if (!in_.at(Lexeme::Kind::end)) in_.expected("a declaration, in line with the others");
  }

 private:
  /// They hold throughout the module, before their declarations too.
  void read_fixities() {
    const std::vector<Lexeme>& all = in_.lexemes();
    for (std::size_t i = 0; i < all.size(); ++i) {
      if (all[i].kind != Lexeme::Kind::reserved || !all[i].text.starts_with("infix")) continue;
      Fixity fixity{9, all[i].is("infixr") ? Fixity::Side::right : Fixity::Side::left};
      if (all[i].is("infix")) fixity.side = Fixity::Side::neither;
      if (all[i + 1].kind == Lexeme::Kind::integer) {
        if (all[++i].text.size() > 1) in_.fail(all[i].position, "a precedence is from 0 to 9");
        fixity.precedence = static_cast<std::uint32_t>(all[i].text[0] - '0');
      }
      do {
        const std::size_t quotes = all[++i].is("`") ? 1 : 0;
        if (i + 2 * quotes + 1 >= all.size()) return;
        module_.fixities[std::string(all[i + quotes].text)] = fixity;
        i += 2 * quotes + 1;
      } while (all[i].is(","));
      --i;
    }
  }

  std::string module_name() {
    if (!in_.at(Lexeme::Kind::name)) in_.expected("the name of a module");
    const Lexeme& name = in_.next();
    return fmt::format("{}{}{}", name.qualifier, name.qualifier.empty() ? "" : ".", name.text);
  }

  /// Of exports, imports or classes.
  std::set<std::string> names_in_parentheses() {
    std::set<std::string> names;
    in_.bracketed(")", [&] {
      for (std::size_t depth = 0;
           !in_.at(Lexeme::Kind::end) && !in_.at("=") && (depth > 0 || !in_.at(")"));) {
        const Lexeme& each = in_.next();
        depth = depth + (each.is("(") ? 1 : 0) - (each.is(")") ? 1 : 0);
        names.emplace(each.text);
      }
    });
    return names;
  }

  void declaration() {
    const Lexeme& first = in_.peek();
    if (first.is("class") || first.is("instance"))
      in_.fail(first.position, fmt::format("Tyne has no type classes, and so no '{}'; equality, "
                                           "order and 'show' work on all data",
                                           first.text));
    if (in_.accept("import")) return import();
    if (in_.accept("data") || in_.accept("newtype")) return data();
    if (!in_.accept("type")) return expressions_.declaration(module_.rules);
    expressions_.skip_type();
    in_.expect("=", "after the name of the type");
    expressions_.skip_type();
  }

  void import() {
    const bool qualified = in_.accept_word("qualified");
    const base::Position at = in_.ahead(0).position;
    Import made{module_name(), at};
    made.qualified = qualified;
    made.alias = in_.accept_word("as") ? module_name() : made.name;
    const bool hiding = in_.accept_word("hiding");
    if (hiding && !in_.at("(")) in_.expected("the names to hide, in parentheses");
    made.hides = hiding || !in_.at("(");
    if (in_.at("(")) made.listed = names_in_parentheses();
    load_(made);
    module_.imports.push_back(std::move(made));
  }

  void data() {
    expressions_.skip_type();
    std::vector<DataConstructor>& constructors = module_.types.emplace_back();
    if (in_.accept("=")) {
      do {
        constructors.push_back(constructor());
      } while (in_.accept("|"));
    }
    if (in_.accept("deriving") && !expressions_.skip_simple_type())
      in_.expected("the classes to derive");
  }

  DataConstructor constructor() {
    const Lexeme& first = in_.ahead(0);
    const bool enclosed =
        first.is("(") && in_.ahead(1).kind == Lexeme::Kind::symbol && in_.ahead(2).is(")");
    DataConstructor made{std::string(in_.ahead(enclosed ? 1 : 0).text),
                         static_cast<base::Position>(module_.offset + base::raw(first.position))};
    if (enclosed) {
      names_in_parentheses();
    } else if (!field()) {
      in_.expected("a constructor");
    }
    while (field()) ++made.fields;
    if (in_.at("{"))
      in_.fail(in_.peek().position,
               "Tyne has no records; give the constructor its fields in order");
    if (const std::optional<Name> name = expressions_.accept_operator()) {
      made = {name->text, made.position, 2, true};
      if (!field()) in_.expected("a type");
      while (field()) {
      }
    } else if (!enclosed && first.kind != Lexeme::Kind::name) {
      in_.fail(first.position, "a constructor must start with its name");
    }
    return made;
  }

  bool field() {
    if (in_.at(Lexeme::Kind::symbol) && in_.peek().text == "!")
      in_.fail(in_.peek().position,
               "Tyne has no strict fields; leave out the '!', and use 'seq' where it matters");
    return expressions_.skip_simple_type();
  }

  Module& module_;
  Reader in_;
  ExpressionParser expressions_;
  const std::function<void(Import&)>& load_;
};

}  // namespace

void parse(Module& module, bool logical, const std::function<void(Import&)>& load) {
  ModuleParser(module, logical, load).run();
}

Tree parse_query(Module& module, bool logical) {
  Reader in(module.source, logical);
  const Tree goal = ExpressionParser(in, module).query();
  if (!in.at(Lexeme::Kind::end)) in.expected("the end of the goal");
  return goal;
}

}  // namespace tyne::compilers::curry
