#include "base/text_table.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"

namespace tyne::base {

std::string text_table(std::vector<TextRow> rows, std::size_t words) {
  std::vector<std::size_t> widths(rows.front().size());
  for (TextRow& row : rows) {
    if (&row != &rows.front()) row.front().insert(0, "  ");
    for (std::size_t c = 0; c < row.size(); ++c) {
      row[c] = printable(row[c]);
      widths[c] = std::max(widths[c], row[c].size());
    }
  }
  std::string text;
  for (const TextRow& row : rows) {
    for (std::size_t c = 0; c < row.size(); ++c)
      text += c < words ? fmt::format("{:<{}}   ", row[c], widths[c])
                        : fmt::format("{:>{}}   ", row[c], widths[c]);
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

}  // namespace tyne::base
