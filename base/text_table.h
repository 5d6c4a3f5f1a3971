// Rows of text in aligned columns.
#pragma once

#include <string>
#include <vector>

namespace tyne::base {

using TextRow = std::vector<std::string>;

/// The first row has the headings, and the others are indented under it. The first `words` columns
/// are set to the left, and the rest to the right. A row may be shorter than the first.
[[nodiscard]] std::string text_table(std::vector<TextRow> rows, std::size_t words = 1);

}  // namespace tyne::base
