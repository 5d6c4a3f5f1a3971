#include "compilers/ccore/parser.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "base/diagnostic.h"
#include "base/text.h"
#include "compilers/ccore/types.h"
#include "isa/word.h"

namespace tyne::compilers::ccore {
namespace {

using base::Lexeme;
using base::Position;
using base::quoted;
using isa::Opcode;

struct Primitive {
  std::string_view text;
  Opcode opcode;
  std::size_t arity = 2;
};

constexpr std::array primitives{
    Primitive{"+", Opcode::add},     Primitive{"-", Opcode::sub},
    Primitive{"*", Opcode::mul},     Primitive{"/", Opcode::div},
    Primitive{"%", Opcode::rem},     Primitive{"==", Opcode::equal},
    Primitive{"<", Opcode::below},   Primitive{"<=", Opcode::at_most},
    Primitive{">", Opcode::above},   Primitive{">=", Opcode::at_least},
    Primitive{"pand", Opcode::pand}, Primitive{"chnf", Opcode::chnf, 1}};

class Parser {
 public:
  explicit Parser(const base::SourcePtr& source) : in_(source), syntax_{source} {}

  Syntax program() {
    declare_types(in_, syntax_);
    while (!in_.at(Lexeme::Kind::end)) {
      if (in_.at(";") || in_.word() == "data") {
        in_.skip_declaration();
        continue;
      }
      Binder name = binder("a definition");
      // CCore has no types to check a signature against.
      if (in_.accept("::")) {
        while (!in_.at(";") && !in_.at("=") && !in_.at(Lexeme::Kind::end)) in_.next();
      } else {
        syntax_.definitions.push_back(definition(std::move(name)));
      }
      in_.end_declaration();
    }
    return std::move(syntax_);
  }

 private:
  [[nodiscard]] const Constructor* constructor_named(std::string_view text) const {
    const auto found = syntax_.constructor_named.find(text);
    return found != syntax_.constructor_named.end() ? found->second : nullptr;
  }

  [[noreturn]] void no_constructor(const std::string& text, Position at,
                                   std::string_view advice) const {
    std::vector<std::string> known;
    known.reserve(syntax_.constructor_named.size());
    for (const auto& entry : syntax_.constructor_named) known.push_back(entry.first);
    const std::string near = base::suggestion(text, known);
    in_.fail(at, fmt::format("{} is not a declared constructor{}", quoted(text),
                             near.empty() ? advice : near));
  }

  void require_fields(const Constructor& constructor, std::size_t given, Position at) const {
    if (given == constructor.fields.size()) return;
    in_.fail(at, fmt::format("{} has {}, but is given {}{}", quoted(constructor.name),
                             base::counted(constructor.fields.size(), "field"), given,
                             given == 0 ? "; they go in brackets, parted by commas" : ""));
  }

  Binder binder(std::string_view what) {
    Binder made = in_.name(what);
    if (constructor_named(made.text) != nullptr) {
      in_.fail(made.position,
               fmt::format("expected {}, but {} is a constructor, which only the head of an arm "
                           "can match",
                           what, quoted(made.text)));
    }
    return made;
  }

  std::vector<Binder> parameters() {
    std::vector<Binder> all;
    while (in_.at_name()) all.push_back(binder("a parameter"));
    return all;
  }

  Definition definition(Binder name) {
    std::vector<Binder> names = parameters();
    in_.expect("=", "after the name and parameters of a definition");
    Tree right = expression();
    if (!names.empty()) right = syntax_.make(Lambda{std::move(names), right}, name.position);
    return {std::move(name), right};
  }

  [[nodiscard]] const Primitive* at_primitive() const {
    if (in_.at_name()) return nullptr;
    const auto* found =
        std::ranges::find_if(primitives, [&](const Primitive& each) { return in_.at(each.text); });
    return found != primitives.end() ? found : nullptr;
  }

  [[nodiscard]] bool at_atom() const {
    if (in_.at(Lexeme::Kind::name)) return in_.word() != "in" && in_.word() != "of";
    return in_.at(Lexeme::Kind::integer) || in_.at(Lexeme::Kind::real) || in_.at("(") ||
           in_.at("\\") || at_primitive() != nullptr;
  }

  Tree expression() {
    const Tree function = atom();
    if (!at_atom()) return function;
    Call call{function, {}};
    while (at_atom()) call.arguments.push_back(atom());
    if (const auto* made = std::get_if<Construction>(&function->form)) {
      require_fields(*made->constructor, made->fields.size() + call.arguments.size(),
                     function->position);
    }
    return syntax_.make(std::move(call), function->position);
  }

  /// A lambda or a let reaches as far as it can, so it is always the last operand.
  Tree atom() {
    if (!at_atom()) in_.expected("an expression");
    in_.descend();
    const Position position = in_.here();
    const Tree made = in_.at("(") ? bracketed() : syntax_.make(form(), position);
    in_.ascend();
    before_bracket_ = in_.at("(") ? made : nullptr;
    return made;
  }

  Expression::Form form() {
    if (in_.at_name()) return named();
    if (in_.at("\\")) return lambda();
    if (in_.at("let")) return let();
    if (in_.at("letrec")) return letrec();
    if (in_.at("casef") || in_.at("caser")) return analysis();
    if (in_.accept("free")) return Free{};
    if (in_.accept("seq")) return Seq{atom()};
    if (in_.accept("unify")) return Operation{Opcode::meet, {atom(), atom()}};
    const Primitive* primitive = at_primitive();
    if (primitive == nullptr || at_negative_number()) return number();
    return operation(*primitive);
  }

  Tree bracketed() {
    const Tree before = before_bracket_;
    const Lexeme& open = in_.next();
    const Tree inside = expression();
    if (in_.at(",") && before != nullptr) {
      if (const auto* name = std::get_if<Name>(&before->form))
        no_constructor(name->text, before->position, "; a function is applied as in 'f a b'");
    }
    in_.close(")", open);
    return inside;
  }

  std::vector<Tree> operands() {
    const Lexeme& open = in_.next();
    std::vector<Tree> all;
    if (!in_.at(")")) all.push_back(expression());
    while (in_.accept(",")) all.push_back(expression());
    in_.close(")", open);
    return all;
  }

  /// In `n-1` and `n - 1` the sign is a mistaken infix operator.
  [[nodiscard]] bool at_negative_number() const {
    if (!in_.at("-") || in_.peek(1).kind != Lexeme::Kind::integer || !in_.touches(1)) return false;
    const char before = in_.source()->text()[base::raw(in_.here()) - 1];
    return before != ')' && std::isalnum(static_cast<unsigned char>(before)) == 0;
  }

  Integer number() {
    const Position position = in_.here();
    const std::string sign = in_.accept("-") ? "-" : "";
    if (in_.at(Lexeme::Kind::real)) in_.fail(position, "CCore's only numbers are integers");
    const auto value = parse_value(isa::Kind::integer, sign + std::string(in_.next().text));
    return {value ? value->as_integer() : 0, value.has_value()};
  }

  Operation operation(const Primitive& primitive) {
    const Position position = in_.next().position;
    Operation made{primitive.opcode, {}};
    if (in_.at("(")) {
      made.operands = operands();
    } else if (primitive.arity == 1) {
      made.operands.push_back(atom());
    }
    if (made.operands.size() != primitive.arity) {
      in_.fail(position, fmt::format("'{0}' comes before its {1}, as in {0}({2})", primitive.text,
                                     base::counted(primitive.arity, "operand"),
                                     primitive.arity == 1 ? "a" : "a, b"));
    }
    return made;
  }

  Expression::Form named() {
    const bool touches_bracket = in_.at("(", 1) && in_.touches(1);
    Binder name = in_.name("a name");
    Construction made{constructor_named(name.text), {}};
    if (made.constructor == nullptr) return Name{std::move(name.text)};
    // In `f Nil (g x)` the bracket is another argument.
    if (in_.at("(") && (touches_bracket || in_.at(")", 1) || !made.constructor->fields.empty()))
      made.fields = operands();
    require_fields(*made.constructor, made.fields.size(), name.position);
    return made;
  }

  Lambda lambda() {
    const Lexeme& open = in_.next();
    std::vector<Binder> names = parameters();
    if (names.empty()) binder("a parameter");
    if (!in_.accept("->")) in_.close(".", open);
    return {std::move(names), expression()};
  }

  /// From the keyword to `in`.
  void add_definitions(std::vector<Definition>& all) {
    const Lexeme& keyword = in_.next();
    const Lexeme& open = in_.peek();
    const bool braced = in_.accept("{");
    do {
      all.push_back(definition(binder("a name to define")));
    } while ((in_.accept(",") || (braced && in_.accept(";"))) && in_.at_name());
    if (braced) in_.close("}", open);
    in_.close("in", keyword);
  }

  /// A run of them is one node, so that its length is no nesting.
  Let let() {
    Let made;
    while (in_.word() == "let") add_definitions(made.definitions);
    made.body = expression();
    return made;
  }

  Letrec letrec() {
    Letrec made;
    add_definitions(made.definitions);
    made.body = expression();
    return made;
  }

  Case analysis() {
    const Lexeme& keyword = in_.next();
    Case made{keyword.text == "casef", expression()};
    in_.close("of", keyword);
    const Lexeme& open = in_.peek();
    const bool braced = in_.accept("{");
    in_.accept("|");
    while (!braced || !in_.at("}")) {
      add_arm(made);
      if (!in_.accept("|") && !(braced && in_.accept(";"))) break;
    }
    if (braced) in_.close("}", open);
    return made;
  }

  void add_arm(Case& analysis) {
    if (analysis.otherwise != nullptr) in_.fail(in_.here(), "no arm can follow the arm '_'");
    Arm arm = pattern(analysis.flexible);
    if (!in_.accept("->")) in_.expect("=>", "after the pattern");
    arm.body = expression();
    if (arm.constructor == nullptr) {
      analysis.otherwise = arm.body;
    } else {
      analysis.arms.push_back(std::move(arm));
    }
  }

  /// For `_`, an arm without a constructor.
  Arm pattern(bool flexible) {
    if (in_.at(Lexeme::Kind::integer))
      in_.fail(in_.here(), "a pattern is a constructor; compare integers with ==(a, b)");
    const Binder name = in_.name("a pattern");
    Arm made{constructor_named(name.text), {}, nullptr, name.position};
    if (name.text == "_" && made.constructor == nullptr) {
      if (flexible) in_.fail(name.position, "'casef' must name each constructor that it tries");
      return made;
    }
    if (made.constructor == nullptr) no_constructor(name.text, name.position, "");
    if (const Lexeme& open = in_.peek(); in_.accept("(")) {
      if (!in_.at(")")) made.fields.push_back(binder("a name for the field"));
      while (in_.accept(",")) made.fields.push_back(binder("a name for the field"));
      in_.close(")", open);
    }
    require_fields(*made.constructor, made.fields.size(), name.position);
    return made;
  }

  Reader in_;
  Syntax syntax_;
  Tree before_bracket_ = nullptr;  // the last atom, if a bracket follows it
};

}  // namespace

Syntax parse(const base::SourcePtr& source) { return Parser(source).program(); }

}  // namespace tyne::compilers::ccore
