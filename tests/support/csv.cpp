#include "tests/support/csv.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace tyne::tests {

Csv::Csv(std::string_view text) {
  std::string cell;
  bool quoted = false;
  std::size_t in_row = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '"') {
      if (!quoted && i > 0 && text[i - 1] == '"') cell += c;
      quoted = !quoted;
    } else if (quoted || (c != ',' && c != '\n')) {
      cell += c;
    } else {
      cells_.push_back(std::exchange(cell, ""));
      ++in_row;
      if (c == ',') continue;
      if (names_.empty()) names_ = std::exchange(cells_, {});
      if (std::exchange(in_row, 0) != names_.size()) throw std::runtime_error("a ragged row");
    }
  }
  if (names_.empty() || in_row > 0 || !cell.empty()) throw std::runtime_error("an unfinished row");
}

const std::string& Csv::text(std::size_t row, std::string_view name) const {
  const auto column = std::ranges::find(names_, name);
  if (column == names_.end()) throw std::runtime_error("no column " + std::string(name));
  return cells_.at(row * names_.size() + static_cast<std::size_t>(column - names_.begin()));
}

std::vector<std::string> Csv::column(std::string_view name) const {
  std::vector<std::string> all;
  all.reserve(rows());
  for (std::size_t row = 0; row < rows(); ++row) all.push_back(text(row, name));
  return all;
}

}  // namespace tyne::tests
