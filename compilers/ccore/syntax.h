// The syntax tree of CCore (Tolmach, Antoy and Nita 2004, figure 1), and its data declarations.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include <optional>
#include "base/source.h"
#include "isa/opcode.h"
#include "isa/word.h"

namespace tyne::compilers::ccore {

/// Nothing is checked against it; it only steers what is derived.
struct FieldType {
  /// Empty for a function or a tuple.
  std::string name;
  std::vector<FieldType> arguments{};
  base::Position position{};
};

struct Type;

struct Constructor {
  std::string name;
  std::vector<FieldType> fields;
  const Type* type = nullptr;
  /// If it stands for a number or a character.
  std::optional<isa::Word> literal{};
};

struct Type {
  std::string name;
  std::vector<std::string> parameters{};
  std::deque<Constructor> constructors{};
  /// Whether it may have other constructors too.
  bool open = false;
};

struct Expression;
using Tree = const Expression*;

/// Where a name is introduced. `_` introduces none.
struct Binder {
  std::string text;
  base::Position position{};
};

/// Parameters have become a lambda.
struct Definition {
  Binder name;
  Tree right = nullptr;
  /// Whether it is Tyne's code and not the user's.
  bool library = false;
};

struct Name {
  std::string text;
  /// Whether it means the supplied definition, whatever the program defines.
  bool supplied = false;
  /// Of a local name in a language that is lowered to CCore, its definition as the user wrote it.
  std::optional<Binder> written{};
};

struct Integer {
  std::int64_t value = 0;
  /// Whether what was written has at most 64 bits.
  bool fits = true;
};

/// A word, or the text of an atom. Only the languages that are lowered to CCore have these.
struct Literal {
  std::variant<isa::Word, std::string> value;
};

struct Free {};

struct Seq {
  Tree operand = nullptr;
};

struct Lambda {
  std::vector<Binder> parameters;
  Tree body = nullptr;
};

struct Call {
  Tree function = nullptr;
  std::vector<Tree> arguments;
};

/// A primitive, or `unify`.
struct Operation {
  isa::Opcode opcode{};
  std::vector<Tree> operands;
};

struct Construction {
  const Constructor* constructor = nullptr;
  std::vector<Tree> fields;
};

/// Each definition is in scope in those after it.
struct Let {
  std::vector<Definition> definitions;
  Tree body = nullptr;
};

struct Letrec {
  std::vector<Definition> definitions;
  Tree body = nullptr;
};

struct Arm {
  const Constructor* constructor = nullptr;
  std::vector<Binder> fields;
  Tree body = nullptr;
  base::Position position{};
};

struct Case {
  bool flexible = false;
  Tree scrutinee = nullptr;
  std::vector<Arm> arms{};
  /// The body of a last arm `_`, if any.
  Tree otherwise = nullptr;
};

/// The parser bounds their nesting, so that passes may recurse.
struct Expression {
  using Form = std::variant<Name, Integer, Literal, Free, Seq, Lambda, Call, Operation,
                            Construction, Let, Letrec, Case>;
  Form form;
  base::Position position{};

  template <class Wanted>
  [[nodiscard]] bool is() const {
    return std::holds_alternative<Wanted>(form);
  }
};

template <class Value>
using ByName = std::map<std::string, Value, std::less<>>;

/// What the program was written in.
enum class Dialect : std::uint8_t {
  ccore,
  curry,  ///< its answers are in Haskell's notation
  flite,  ///< so are these; and it never searches, so a top-level name is evaluated once
};

struct Syntax {
  base::SourcePtr source;
  Dialect dialect = Dialect::ccore;
  /// The definition whose normal forms are the answers.
  std::string goal = "main";
  /// Owns the trees.
  std::deque<Expression> expressions{};
  std::deque<Definition> definitions{};
  /// Those that are built in come first.
  std::deque<Type> types{};
  /// A declared name hides one that is built in.
  ByName<const Type*> type_named{};
  ByName<const Constructor*> constructor_named{};

  template <class Form>
  Tree make(Form form, base::Position position) {
    Expression& made = expressions.emplace_back();
    made.form = std::move(form);
    made.position = position;
    return &made;
  }
};

}  // namespace tyne::compilers::ccore
