// Function templates in Wendelborn's text form (figure A2.1).
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "compilers/dfg/operations.h"
#include "isa/program.h"

namespace tyne::compilers::dfg {

/// `instruction.place`, or among the inputs a constant.
struct Link {
  base::Position position{};
  std::uint32_t instruction = 0;
  /// From 1; 0 in the null link.
  std::uint32_t place = 0;
  std::optional<isa::Word> constant{};
};

struct Line {
  base::Position position{};
  const Operation* operation = nullptr;
  std::vector<Link> inputs{};
  std::vector<Link> outputs{};
};

struct TemplateText {
  base::Position position{};
  std::map<std::uint32_t, Line> lines{};
};

struct Text {
  base::SourcePtr source;
  isa::Directives directives{};
  std::map<std::uint32_t, TemplateText> templates{};
};

/// Throws base::Error.
Text parse(const base::SourcePtr& source);

}  // namespace tyne::compilers::dfg
