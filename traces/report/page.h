// A page of HTML that needs no other file, no script and no network. All that it is given is text.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace tyne::traces::report {

struct Cell {
  std::string text;
  /// A bar behind the text, from 0 to 1.
  std::optional<double> bar{};
};

struct Table {
  enum class Column : std::uint8_t { text, number, code };
  struct Heading {
    std::string name;
    Column column = Column::number;
  };

  std::vector<Heading> headings;
  std::vector<std::vector<Cell>> rows{};
};

/// "12.3%" with its bar.
Cell share_cell(double fraction);

/// Whether the text is that of a Page.
bool is_page(std::string_view text);

class Page {
 public:
  explicit Page(std::string title) : title_(std::move(title)) {}

  /// It is listed in the contents.
  void section(std::string_view title);
  void subsection(std::string_view title);
  void paragraph(std::string_view text);
  /// A paragraph that stands out.
  void callout(std::string_view label, std::string_view text);
  void listing(std::string_view text);
  void table(const Table& table);
  /// As gnuplot wrote it. `description` is for those who cannot see it.
  void picture(std::string_view svg, std::string_view description);

  /// `notice` goes on top, unless it is empty.
  [[nodiscard]] std::string html(std::string_view notice) const;

 private:
  std::string title_;
  std::string contents_;
  std::string body_;
  unsigned sections_ = 0;
};

}  // namespace tyne::traces::report
