// The syntax tree of Curry and F-lite. A pattern is an expression. Operators, sections, tuples,
// lists, strings, ranges and comprehensions have become applications and local functions.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <variant>
#include <vector>

#include "base/source.h"
#include "isa/word.h"

namespace tyne::compilers::curry {

struct Expression;
using Tree = const Expression*;

struct Name {
  std::string text;
  std::string qualifier{};

  [[nodiscard]] bool is_capital() const {
    return text[0] == ':' || text[0] == '(' || text[0] == '[' || (text[0] >= 'A' && text[0] <= 'Z');
  }
};
/// Qualifies a name that means the prelude's, whatever the program defines.
inline constexpr std::string_view prelude_name = "Prelude";

struct Wildcard {};

/// What cannot be run, and is a mistake if the goal can reach it.
struct Refusal {
  std::string reason;
};

/// Its function is no application.
struct Application {
  Tree function = nullptr;
  std::vector<Tree> arguments;
};

/// `name@pattern`, or with no name `~pattern`.
struct Marked {
  Tree name = nullptr;
  Tree pattern = nullptr;
};

struct Conditional {
  Tree condition = nullptr;
  Tree yes = nullptr;
  Tree no = nullptr;
};

struct Guarded {
  /// Null if there is none.
  Tree guard = nullptr;
  Tree body = nullptr;
};

/// An equation, or an arm of a case. With no right side, it declares a free variable.
struct Rule {
  Tree left = nullptr;
  std::vector<Guarded> right{};
  std::vector<Rule> where{};
};

struct Lambda {
  std::vector<Tree> patterns;
  Tree body = nullptr;
};

struct Let {
  std::vector<Rule> rules;
  Tree body = nullptr;
};

struct Case {
  bool flexible = false;
  Tree subject = nullptr;
  std::vector<Rule> arms;
};

struct Expression {
  using Form = std::variant<Name, isa::Word, Wildcard, Refusal, Application, Marked, Conditional,
                            Lambda, Let, Case>;

  Form form;
  /// In the text of all the modules together.
  base::Position position{};

  template <class Wanted>
  [[nodiscard]] const Wanted* as() const {
    return std::get_if<Wanted>(&form);
  }
};

struct Fixity {
  enum class Side : std::uint8_t { left, right, neither };

  std::uint32_t precedence = 9;
  Side side = Side::left;
};
using Fixities = std::map<std::string, Fixity, std::less<>>;

struct DataConstructor {
  std::string name;
  base::Position position{};
  std::size_t fields = 0;
  bool infix = false;
};

struct Module;

struct Import {
  std::string name;
  /// In the importer's own source.
  base::Position position{};
  std::string alias{};
  bool qualified = false;
  /// The names that it leaves out, or else the only ones that it takes. Constructors are always
  /// taken.
  bool hides = true;
  std::set<std::string> listed{};
  /// Null if the prelude stands in for it.
  const Module* module = nullptr;

  [[nodiscard]] bool gives(const Name& wanted) const;
};

/// How a program uses a constructor, which is all that F-lite says of it.
struct Use {
  std::size_t order = 0;
  std::size_t most_arguments = 0;
  /// In the first pattern that has it.
  std::optional<std::size_t> fields{};
};

struct Module {
  std::string name;
  base::SourcePtr source;
  /// Of its text, in that of all the modules.
  std::size_t offset = 0;
  bool library = false;
  /// Nothing if it exports all. Constructors are always exported.
  std::optional<std::set<std::string>> exports{};
  Fixities fixities{};
  const Module* prelude = nullptr;
  std::vector<Import> imports{};
  std::vector<std::vector<DataConstructor>> types{};
  std::vector<Rule> rules{};
  std::map<std::string, Use> uses{};
  /// Owns the trees.
  std::deque<Expression> expressions{};

  /// Where a name that stands here may be defined, in the order in which they are tried.
  [[nodiscard]] std::vector<const Module*> homes_of(const Name& wanted) const;
  [[nodiscard]] Fixity fixity_of(const Name& wanted) const;
};

}  // namespace tyne::compilers::curry
