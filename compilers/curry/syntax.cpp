#include "compilers/curry/syntax.h"

namespace tyne::compilers::curry {

bool Import::gives(const Name& wanted) const {
  if (wanted.qualifier.empty() ? qualified : wanted.qualifier != alias) return false;
  const bool exported =
      module == nullptr || !module->exports || module->exports->contains(wanted.text);
  return wanted.is_capital() || (exported && listed.contains(wanted.text) != hides);
}

std::vector<const Module*> Module::homes_of(const Name& wanted) const {
  std::vector<const Module*> homes;
  const bool plain = wanted.qualifier.empty();
  if (plain || wanted.qualifier == name) homes.push_back(this);
  for (const Import& import : imports) {
    if (import.gives(wanted) && (import.module != nullptr || !plain))
      homes.push_back(import.module != nullptr ? import.module : prelude);
  }
  if (plain || wanted.qualifier == prelude_name) homes.push_back(prelude);
  return homes;
}

Fixity Module::fixity_of(const Name& wanted) const {
  for (const Module* home : homes_of(wanted)) {
    if (const auto found = home->fixities.find(wanted.text); found != home->fixities.end())
      return found->second;
  }
  return {};
}

}  // namespace tyne::compilers::curry
