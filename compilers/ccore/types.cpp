#include "compilers/ccore/types.h"

#include <fmt/format.h>

#include <set>

#include "base/text.h"

namespace tyne::compilers::ccore {
namespace {

class TypeParser {
 public:
  TypeParser(Reader& in, Syntax& syntax) : in_(in), syntax_(syntax) {}

  void run() {
    const FieldType element{"a"};
    add_built_in({"Int"}, {});
    add_built_in({"Bool"}, {{"False", {}}, {"True", {}}});
    add_built_in({"Success"}, {{"Success", {}}});
    add_built_in({"List", {"a"}}, {{"Nil", {}}, {"Cons", {element, {"List", {element}}}}});
    while (!in_.at(base::Lexeme::Kind::end)) {
      if (in_.accept_word("data")) {
        declaration();
      } else {
        in_.skip_declaration();
      }
    }
  }

 private:
  Type& add(Type type) {
    Type& made = syntax_.types.emplace_back(std::move(type));
    syntax_.type_named[made.name] = &made;
    return made;
  }

  void add(Type& type, Constructor constructor) {
    constructor.type = &type;
    const Constructor& made = type.constructors.emplace_back(std::move(constructor));
    syntax_.constructor_named[made.name] = &made;
  }

  void add_built_in(Type type, const std::vector<Constructor>& constructors) {
    Type& made = add(std::move(type));
    for (const Constructor& constructor : constructors) add(made, constructor);
  }

  std::string new_name(std::string_view kind, std::set<std::string>& taken) {
    const Binder name = in_.name(fmt::format("the name of a {}", kind));
    if (!taken.insert(name.text).second) {
      in_.fail(name.position,
               fmt::format("the {} {} is declared twice", kind, base::quoted(name.text)));
    }
    return name.text;
  }

  void declaration() {
    Type& type = add({new_name("type", types_)});
    type.parameters = parameters();
    if (in_.accept("=")) {
      in_.accept("|");
      do {
        std::string name = new_name("constructor", constructors_);
        add(type, {std::move(name), operands()});
      } while (in_.accept("|"));
    }
    in_.end_declaration();
  }

  /// `a b`, or `(a, b)`.
  std::vector<std::string> parameters() {
    std::vector<std::string> all;
    std::set<std::string> taken;
    const base::Lexeme& open = in_.peek();
    const bool bracketed = in_.accept("(");
    while (in_.at_name()) {
      all.push_back(new_name("type parameter", taken));
      if (bracketed) in_.accept(",");
    }
    if (bracketed) in_.close(")", open);
    return all;
  }

  /// `a (List a)` and `(a, List a)` are the same two.
  std::vector<FieldType> operands() {
    std::vector<FieldType> all;
    while (in_.at_name() || in_.at("(") || in_.at("[")) add_operand(all);
    return all;
  }

  void add_operand(std::vector<FieldType>& all) {
    const base::Lexeme& first = in_.peek();
    if (in_.accept("[")) {
      all.push_back({"List", {}, first.position});
      all.back().arguments.push_back(field_type());
      in_.close("]", first);
    } else if (in_.accept("(")) {
      if (!in_.at(")")) all.push_back(field_type());
      while (in_.accept(",")) all.push_back(field_type());
      in_.close(")", first);
    } else {
      all.push_back({in_.name("a type").text, {}, first.position});
    }
  }

  FieldType field_type() {
    in_.descend();
    const base::Position position = in_.here();
    std::vector<FieldType> head;
    add_operand(head);
    FieldType made = head.size() == 1 ? std::move(head[0]) : FieldType{"", {}, position};
    for (FieldType& argument : operands()) made.arguments.push_back(std::move(argument));
    if (in_.accept("->")) {
      field_type();
      made = {"", {}, position};
    }
    in_.ascend();
    return made;
  }

  Reader& in_;
  Syntax& syntax_;
  std::set<std::string> types_;
  std::set<std::string> constructors_;
};

}  // namespace

void declare_types(Reader in, Syntax& syntax) { TypeParser(in, syntax).run(); }

}  // namespace tyne::compilers::ccore
