#include "base/diagnostic.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <utility>

#include "base/text.h"

namespace tyne::base {
namespace {

/// The line and a caret under `column`; of a very long line, only the part around the caret.
std::string excerpt(std::string_view line, LineAndColumn place) {
  constexpr std::uint32_t reach = 100;
  const std::uint32_t first = place.column > reach ? place.column - reach : 1;
  std::string shown = first > 1 ? "..." : "";
  std::string indent(shown.size(), ' ');
  for (std::uint32_t column = 1; !line.empty() && column < place.column + reach; ++column) {
    const std::size_t length = std::max<std::size_t>(first_code_point(line).length, 1);
    if (column >= first) {
      shown += printable(line.substr(0, length));
      if (column < place.column) indent += line[0] == '\t' ? '\t' : ' ';
    }
    line.remove_prefix(length);
  }
  return fmt::format("{:5} | {}{}\n      | {}^\n", place.line, shown, line.empty() ? "" : "...",
                     indent);
}

/// Insertions, deletions, changes and swaps of neighbours, with case ignored.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  constexpr std::size_t longest = 80;
  const std::string a = lower_case(from.substr(0, longest));
  const std::string b = lower_case(to.substr(0, longest));
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> old(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    std::swap(older, old);
    std::swap(old, row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

std::string render(const Remark& remark, std::string_view label) {
  if (!remark.source) return fmt::format("tyne: {}: {}\n", label, remark.text);
  const LineAndColumn place = remark.source->locate(remark.position);
  return fmt::format("{}:{}:{}: {}: {}\n{}", printable(remark.source->name()), place.line,
                     place.column, label, remark.text,
                     excerpt(remark.source->line(place.line), place));
}

std::string render(const Diagnostic& diagnostic) {
  std::string text = render(diagnostic.error, "error");
  for (const Remark& note : diagnostic.notes) text += render(note, "note");
  return text;
}

Error::Error(Diagnostic diagnostic)
    : diagnostic_(std::move(diagnostic)), rendered_(render(diagnostic_)) {}

Error::Error(std::string text) : Error(nullptr, Position{}, std::move(text)) {}

Error::Error(SourcePtr source, Position position, std::string text)
    : Error(Diagnostic{{std::move(source), position, std::move(text)}, {}}) {}

std::string nearest(std::string_view word, const std::vector<std::string>& candidates) {
  const auto best = std::ranges::min_element(
      candidates, {}, [&](const std::string& candidate) { return edit_distance(word, candidate); });
  return best == candidates.end() ? "" : *best;
}

std::string suggestion(std::string_view word, const std::vector<std::string>& candidates) {
  const std::string best = nearest(word, candidates);
  if (best.empty() || best == word || edit_distance(word, best) > (word.size() + 1) / 3) return "";
  return fmt::format("; did you mean '{}'?", best);
}

}  // namespace tyne::base
