// Makes the trees of one module, and writes out the notation that stands for others.
#pragma once

#include "compilers/curry/syntax.h"

namespace tyne::compilers::curry {

/// One part of a comprehension, after its bar.
struct Qualifier {
  /// Of a generator.
  Tree pattern = nullptr;
  /// A generator's list, or a condition. Null for a `let`.
  Tree value = nullptr;
  std::vector<Rule> rules{};
};

/// Positions that it is given are in the module's own source.
class Trees {
 public:
  explicit Trees(Module& module) : module_(module) {}

  Tree make(Expression::Form form, base::Position position);
  Tree name(Name name, base::Position position);
  Tree supplied(std::string text, base::Position position) {
    return name({std::move(text), std::string(prelude_name)}, position);
  }
  /// It is where its function is.
  Tree apply(Tree function, std::vector<Tree> arguments);

  /// The constructor.
  Tree tuple(std::size_t size, base::Position position);
  Tree list(const std::vector<Tree>& elements, base::Position position);
  Tree comprehension(Tree element, std::vector<Qualifier> qualifiers, base::Position position);

  /// Notes how many fields its constructors have.
  Tree pattern(Tree tree);

 private:
  Use* use_of(Tree function);

  Module& module_;
};

}  // namespace tyne::compilers::curry
