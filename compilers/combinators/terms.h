// Applicative terms, and bracket abstraction with Turner's simplifications (Millichamp appendix 2).
#pragma once

#include <cstdint>
#include <deque>
#include <initializer_list>
#include <map>
#include <string>
#include <variant>
#include <vector>

#include <optional>
#include "base/keys.h"
#include "isa/assembly/linker.h"

namespace tyne::compilers::combinators {

enum class TermId : std::uint32_t {};
/// A variable, by how deep its binder lies; from 1. Only the innermost can be abstracted.
enum class Level : std::uint32_t {};
/// A definition that depends on no variable. It is one cell, so recursion is a cycle.
enum class GlobalId : std::uint32_t {};

/// With `super` nothing is abstracted: the terms keep their variables, for ../supercombinators.
enum class Strength : std::uint8_t { ski, bc, turner, super };
Strength strength_of(const base::Settings& settings);
/// With `auto` replaced by what a language uses unless it is told otherwise.
base::Settings with_usual_strength(base::Settings settings, bool super);

/// Sets the budget for speculation, or warns that `obstacle` prevents it, if there is one.
void set_budget(isa::Listing& listing, const base::Settings& settings, std::string_view obstacle);

/// For which `f` the abstraction of `x` from `f x` is `f`. A language that can evaluate a function
/// without applying it tells the two apart, unless `f` is known to be a value already.
enum class Eta : std::uint8_t { always, partial_opcodes };

struct Application {
  TermId function{};
  TermId argument{};
};

// Only `super` has the next three.

struct Abstraction {
  Level variable{};
  TermId body{};
};

/// Definitions that may refer to each other. They have the levels from `first` on.
struct Recursion {
  Level first{};
  std::vector<TermId> values;
  TermId body{};
};

struct Selection {
  struct Arm {
    isa::Word tag;
    /// The fields have the levels from `first` on.
    Level first{};
    std::uint32_t fields = 0;
    TermId body{};
  };

  TermId subject{};
  std::vector<Arm> arms;
  TermId otherwise{};
  /// What an unbound variable is narrowed to, if it is.
  std::optional<TermId> shapes{};
  /// Whether only a value of the wrong type leads to `otherwise`.
  bool exhaustive = false;
};

struct Term {
  std::variant<isa::Word, isa::Opcode, Level, GlobalId, Application, Abstraction, const Recursion*,
               const Selection*>
      form;
  base::Position position{};
  /// Its innermost variable, or 0.
  Level level{};
  std::uint32_t height = 1;
  /// If it is an opcode with too few arguments, how many it lacks.
  std::uint32_t lacks = 0;
  /// Whether it, or a part of it, can be reduced.
  bool reducible = false;
  /// Of a combinator: see isa::Instruction::marked.
  std::uint8_t blind = 0;
};

/// A variable as the user wrote it, with the place of its definition.
struct Local {
  std::string name;
  base::Position position{};

  auto operator<=>(const Local&) const = default;
};

struct Global {
  std::string name;
  TermId term{};
  /// Whether it is Tyne's code and not the user's.
  bool library = false;
  /// Whether it is a constant that was made a function, so that each use evaluates it.
  bool afresh = false;
};

inline constexpr const char* evaluated_afresh =
    "is evaluated afresh at each use, so nothing keeps its value";

/// Every failure throws base::Error.
class Terms {
 public:
  /// Unless `shares`, what is reducible is built afresh at each application of a function around
  /// it, although it has no variable: reducing it may make logical variables.
  Terms(base::SourcePtr source, Strength strength, bool shares, Eta eta = Eta::always)
      : source_(std::move(source)), strength_(strength), shares_(shares), eta_(eta) {}

  [[nodiscard]] const base::SourcePtr& source() const { return source_; }
  [[nodiscard]] bool keeps_variables() const { return strength_ == Strength::super; }
  [[nodiscard]] bool shares() const { return shares_; }
  const Term& operator[](TermId id) const { return terms_[base::raw(id)]; }

  TermId literal(isa::Word word, base::Position position) { return add({word, position}); }
  TermId variable(Level level, base::Position position) { return add({level, position, level}); }
  TermId global(GlobalId id, base::Position position) { return add({id, position}); }
  TermId call(isa::Opcode opcode, std::initializer_list<TermId> arguments, base::Position position);
  TermId apply(TermId function, TermId argument, base::Position position);

  /// The function that gives `term` when it is applied to the variable.
  TermId abstract(Level variable, TermId term);

  /// For each of the `locals` once, a symbol that has no place.
  [[nodiscard]] std::vector<isa::Symbol> lost_locals(const std::string& reason) const;

  TermId recursion(Recursion recursion, base::Position position);
  TermId selection(Selection selection, base::Position position);

  std::vector<Global> globals;
  /// Of the variables that are uses of the user's names.
  std::map<TermId, Local> locals;

 private:
  TermId add(Term term);
  [[nodiscard]] bool is_constant(Level variable, TermId term) const;
  /// For a combinator that applies the function in slot `number`, the abstraction of `term`.
  [[nodiscard]] unsigned blind_if_unused(Level variable, TermId term, unsigned number) const;
  TermId combinator(isa::Opcode opcode, unsigned blind, std::initializer_list<TermId> arguments,
                    base::Position position);
  TermId combine(Level variable, const Application& application, base::Position position);

  base::SourcePtr source_;
  Strength strength_;
  bool shares_;
  Eta eta_;
  std::deque<Term> terms_;
  std::deque<Recursion> recursions_;
  std::deque<Selection> selections_;
};

}  // namespace tyne::compilers::combinators
