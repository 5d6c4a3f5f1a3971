// Splits text into rows and cells, as spreadsheets and people write them.
#pragma once

#include <string>
#include <vector>

#include "base/source.h"

namespace tyne::sim {

struct TableCell {
  /// Without its quotation marks and the blanks around it.
  std::string text;
  base::Position position{};
  /// It has no text, and no quotation marks either.
  bool blank = false;
};

struct Table {
  /// A semicolon, a tab, a comma or a space: the first of these that stands outside quotation
  /// marks.
  char separator = ' ';
  /// Without blank rows, and without blank cells at the end of a row.
  std::vector<std::vector<TableCell>> rows;
};

/// Throws base::Error.
Table read_table(const base::SourcePtr& source);

}  // namespace tyne::sim
