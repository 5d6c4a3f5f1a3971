// docs/validation.md, whose tables and figures are made afresh from measurements.
#pragma once

#include <map>
#include <string>

#include "traces/plots/figure.h"

namespace tyne::tools {

class Page {
 public:
  /// Experiments and figures are left in `folder`.
  explicit Page(std::string folder) : folder_(std::move(folder)) {}

  /// A comment before a table in the page gives its name.
  void add_row(const std::string& table, const std::string& row) { tables_[table] += row; }
  /// As figures/NAME.svg; nothing, if gnuplot is missing.
  void draw(const std::string& name, const traces::plots::Figure& figure) const;

  void require(bool holds) { agrees_ = agrees_ && holds; }
  /// The error in percent, which must lie from `least` to `most`.
  std::string error(double measured, double expected, double least, double most);

  /// With the rows after each table's heading replaced.
  [[nodiscard]] std::string rewritten(const std::string& old) const;
  [[nodiscard]] bool agrees() const { return agrees_; }
  [[nodiscard]] const std::string& folder() const { return folder_; }

 private:
  std::string folder_;
  std::map<std::string, std::string> tables_;
  bool agrees_ = true;
};

// The parts of the page.
void compare_with_booksim(Page& page);
void compare_with_manchester(Page& page);
void compare_with_theory(Page& page);

}  // namespace tyne::tools
