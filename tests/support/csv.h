// Reads CSV as RFC 4180 has it, by the names in its first row.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace tyne::tests {

class Csv {
 public:
  /// Throws if a row has not as many cells as the first.
  explicit Csv(std::string_view text);

  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] std::size_t rows() const { return cells_.size() / names_.size(); }
  [[nodiscard]] const std::string& text(std::size_t row, std::string_view name) const;
  [[nodiscard]] std::uint64_t number(std::size_t row, std::string_view name) const {
    return std::stoull(text(row, name));
  }
  [[nodiscard]] double real(std::size_t row, std::string_view name) const {
    return std::stod(text(row, name));
  }
  [[nodiscard]] std::vector<std::string> column(std::string_view name) const;

 private:
  std::vector<std::string> names_;
  std::vector<std::string> cells_;
};

}  // namespace tyne::tests
