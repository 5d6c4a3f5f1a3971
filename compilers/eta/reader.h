// S-expressions.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "base/source.h"
#include "isa/word.h"

namespace tyne::compilers::eta {

/// The passes recurse over the tree, so its height is bounded.
inline constexpr std::size_t max_nesting = 1000;

/// A number, a symbol, or else a list.
struct Datum {
  base::Position position{};
  std::optional<isa::Word> number{};
  std::string symbol{};
  std::vector<Datum> items{};
  /// Of a number: whether what was written is one, of at most 64 bits.
  bool fits = true;

  [[nodiscard]] bool is_list() const { return !number && symbol.empty(); }
};

/// The one expression of the source. Throws base::Error.
Datum read(const base::SourcePtr& source);

}  // namespace tyne::compilers::eta
