// What a program prints, by the three rules of docs/languages/lx.md, whatever the scheme.
#pragma once

#include "compilers/lx/check.h"
#include "isa/program.h"

namespace tyne::compilers::lx {

struct Printing {
  /// Whether `result` has one value to print.
  bool single = false;
  /// Otherwise, the `asa` definition whose condition ends the printing, if there is one.
  const Symbol* stop = nullptr;
  isa::Directives directives;

  /// Null if there is no `stop`.
  [[nodiscard]] const Expression* condition() const {
    return stop != nullptr ? stop->equation->right.parts().data() : nullptr;
  }
};

Printing printing_of(const Checked& program);

}  // namespace tyne::compilers::lx
