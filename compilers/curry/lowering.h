// From the modules of a program to CCore. Every local name gets a number, so that none hides
// another. The class is written in three files: definitions.cpp, expressions.cpp and matching.cpp.
#pragma once

#include <functional>
#include <span>

#include <algorithm>
#include "compilers/common/constants.h"
#include "compilers/common/mistakes.h"
#include "compilers/curry/constructors.h"
#include "compilers/curry/primitives.h"

namespace tyne::compilers::curry {

/// Every failure throws base::Error.
class Lowering {
 public:
  Lowering(const Modules& modules, ccore::Syntax& core, Constants constants);

  /// Defines the goal, all that the user wrote, and what they use of the prelude. Gives the
  /// warnings.
  std::vector<base::Remark> run();

 private:
  using Core = ccore::Tree;

  /// One name that a list of rules defines.
  struct Binding {
    std::string name;
    base::Position position{};
    std::vector<const Rule*> rules{};
    /// Of a pattern's variable: the pattern, and the name of the value that it takes apart.
    Tree pattern = nullptr;
    std::string whole{};
  };
  /// Which of some local definitions mention which.
  struct Group {
    std::vector<std::set<std::size_t>> mentions;
    std::optional<std::size_t> current;
  };
  struct Meaning {
    /// In CCore.
    std::string name;
    std::optional<Part> part{};
    Group* group = nullptr;
    std::size_t place = 0;
    /// Of a local name.
    std::optional<base::Position> defined_at{};
  };
  struct Global {
    const Module* module = nullptr;
    Binding binding;
    Meaning meaning;
  };

  // definitions.cpp
  std::vector<Binding> bindings_of(const std::vector<Rule>& rules);
  void add_globals(const Module& module);
  void define_goal();
  void define(const Global& global);
  Core value_of(const Binding& binding);
  Core with_definitions(const std::vector<Rule>& rules, base::Position at,
                        const std::function<Core()>& body);
  std::string fresh(std::string_view hint);
  Part new_part() { return static_cast<Part>(++parts_); }

  // expressions.cpp
  Core lower(Tree tree);
  Core application(Tree function, std::span<const Tree> arguments);
  /// Null if it is neither a local name nor a definition.
  Core variable(const Name& name, base::Position at);
  /// Null if --input does not give it.
  Core constant(const Name& name, base::Position at);
  /// The constant of that name, or else a mistake.
  Core free_name(const Name& name, base::Position at);
  Core mistake(base::Position at, std::string text,
               const std::function<std::string()>& advice = {});
  /// `build` gets exactly `arity` operands, though fewer or more may be given.
  Core saturated(std::size_t arity, std::vector<Core> given, base::Position at,
                 const std::function<Core(std::vector<Core>)>& build);
  Core branch(Core condition, Core yes, Core no, base::Position at);
  [[nodiscard]] isa::Word literal(isa::Word word) const;
  Core make(ccore::Expression::Form form, base::Position at);
  Core nothing(base::Position at) { return make(ccore::Literal{isa::nil_word}, at); }

  // matching.cpp
  /// A pattern that tests its subject.
  struct Test {
    const ccore::Constructor* constructor = nullptr;
    std::vector<Tree> fields{};
  };
  /// A rule, as far as it is still to be matched.
  struct Row {
    const Rule* rule = nullptr;
    /// For each subject; null if any value will do.
    std::vector<Tree> patterns{};
    /// The variables and lazy patterns that have been passed, each with its subject.
    std::vector<std::pair<Tree, std::string>> passed{};
  };
  using Subjects = std::vector<std::string>;
  using Failure = std::function<Core()>;

  /// The function of the rules, whose `patterns` all have one length. `what` names it in a fault.
  Core function_of(std::vector<Row> rows, bool all_apply, const std::string& what,
                   base::Position at);
  Core match(const Subjects& subjects, std::vector<Row> rows, bool all_apply,
             const std::string& what, base::Position at);
  Core first_match(const Subjects& subjects, std::vector<Row> rows, const Failure& failure,
                   base::Position at);
  Core every_match(const Subjects& subjects, std::vector<Row> rows, base::Position at);
  /// A case on one subject, which every row tests.
  ccore::Case split(const Subjects& subjects, std::vector<Row> rows, std::size_t column,
                    const std::function<Core(const Subjects&, std::vector<Row>)>& go_on,
                    base::Position at);
  Core right_side(const Row& row, const Failure& failure);
  Core guarded(const Rule& rule, const Failure& failure);
  Core part_of(Tree pattern, Core whole, const std::string& name);
  /// Leaves in each place of the row a test, or null.
  void pass_variables(Row& row, const Subjects& subjects);
  Test test_of(Tree pattern);
  bool is_variable(Tree pattern);
  std::vector<Tree> variables_of(Tree pattern);

  [[noreturn]] void fail(base::Position at, std::string text) const;
  /// Counts a level of the host's stack while it lasts.
  class Level {
   public:
    Level(Lowering& lowering, base::Position at);
    Level(const Level&) = delete;
    Level& operator=(const Level&) = delete;
    ~Level() { --depth_; }

   private:
    unsigned& depth_;
  };

  const Modules& modules_;
  ccore::Syntax& core_;
  const bool logical_;
  Constructors constructors_;
  std::vector<Primitive> primitives_;
  std::map<std::pair<const Module*, std::string>, Global> globals_;
  std::vector<const Global*> wanted_;
  std::set<const Global*> is_wanted_;
  const Module* module_ = nullptr;
  std::map<std::string, std::vector<Meaning>> locals_;  // the innermost last
  Constants constants_;
  std::set<const Constant*> lists_;  // those that have their definitions
  Mistakes mistakes_;
  Part part_ = result_part;
  std::uint32_t parts_ = 0;
  std::uint32_t names_ = 0;
  unsigned depth_ = 0;
  /// Patterns that matching has gone through. It can be the square of those that are written.
  std::size_t work_ = 0;
};

}  // namespace tyne::compilers::curry
