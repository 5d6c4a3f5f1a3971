// The restrictions that make an LX program one of LX3 (Wendelborn 2.3.2.1).
#pragma once

#include <string_view>

#include "base/diagnostic.h"
#include "compilers/lx/check.h"

namespace tyne::compilers::lx {

/// The program is good LX, but outside LX3.
class NotLx3 : public base::Error {
 public:
  NotLx3(const base::SourcePtr& source, Position position, int restriction, std::string_view text);
};

/// Checks those that need no dependency analysis: all but 5 and 6. Throws NotLx3.
void check_restrictions(const Checked& program);

}  // namespace tyne::compilers::lx
