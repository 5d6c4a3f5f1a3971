// The constructors of a program: those that are declared, those of the notation, and in F-lite
// those that are only used.
#pragma once

#include "compilers/curry/modules.h"

namespace tyne::compilers::curry {

/// What `name` means in `module`, of the things that `table` has by module and name. Null if
/// nothing.
template <class Thing>
const Thing* visible(const std::map<std::pair<const Module*, std::string>, Thing>& table,
                     const Name& name, const Module& module) {
  for (const Module* home : module.homes_of(name)) {
    if (const auto found = table.find({home, name.text}); found != table.end())
      return &found->second;
  }
  return nullptr;
}

class Constructors {
 public:
  /// Throws base::Error.
  Constructors(const Modules& modules, ccore::Syntax& core);

  /// Null if it is none.
  const ccore::Constructor* find(const Name& name, const Module& module);
  [[nodiscard]] const ccore::Constructor* truth(bool value) const {
    return table_.at({&prelude_, value ? "True" : "False"});
  }
  /// What a number or a character is in a pattern.
  const ccore::Constructor* of_literal(isa::Word word);
  [[nodiscard]] std::vector<std::string> names() const;

 private:
  static const ccore::Constructor* add(ccore::Type& type, std::string tag, std::size_t fields);
  void declare(const Module& module, const std::vector<DataConstructor>& constructors);
  void infer(const Module& module);
  const ccore::Constructor* tuple(const std::string& name);

  ccore::Syntax& core_;
  const Module& prelude_;
  /// Of literals, and of the constructors that are not declared.
  ccore::Type& open_;
  std::map<std::pair<const Module*, std::string>, const ccore::Constructor*> table_;
  std::map<std::string, const ccore::Constructor*> literals_;
};

}  // namespace tyne::compilers::curry
