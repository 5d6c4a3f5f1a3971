#include "compilers/common/dot.h"

#include <fmt/format.h>

#include <vector>

#include "base/text.h"

namespace tyne::compilers {
namespace {

/// A long line keeps its two ends.
std::string shortened_line(std::string_view line) {
  constexpr std::size_t head = 120;
  constexpr std::size_t tail = 40;
  std::string text = base::printable(line);
  std::vector<std::size_t> starts;  // of its characters
  for (std::size_t at = 0; at < text.size();
       at += base::first_code_point(std::string_view(text).substr(at)).length)
    starts.push_back(at);
  if (starts.size() <= head + tail) return text;
  return text.substr(0, starts[head]) + "…" + text.substr(starts[starts.size() - tail + 1]);
}

/// Graphviz reads no string of more than 16 KiB, and lays out no node that is very wide.
std::string shortened_label(std::string_view label) {
  constexpr std::size_t most_lines = 12;
  std::vector<std::string> lines;
  for (const std::string_view line : base::split(label, '\n')) {
    lines.push_back(lines.size() < most_lines ? shortened_line(line) : "…");
    if (lines.size() > most_lines) break;
  }
  return base::joined(lines, "\n");
}

std::string attributes(std::string_view label, std::string_view style) {
  std::string text = "label=\"";
  for (const char c : shortened_label(label)) {
    if (c == '\n') {
      text += "\\n";
    } else if (c == '&') {
      text += "&amp;";
    } else {
      if (c == '"' || c == '\\') text += '\\';
      text += c;
    }
  }
  return fmt::format("{}\"{}{}", text, style.empty() ? "" : ", ", style);
}

}  // namespace

void Dot::group(std::size_t number, std::string_view label) {
  if (!groups_.empty()) groups_ += "  }\n";
  groups_ += fmt::format("  subgraph cluster_{} {{\n    graph [{}];\n", number,
                         attributes(label, "labeljust=l, style=rounded, color=gray50"));
}

void Dot::node(Id id, std::string_view label, std::string_view style) {
  groups_ += fmt::format("    n{}_{} [{}];\n", id.group, id.node, attributes(label, style));
}

void Dot::edge(Id from, Id to, std::string_view label, std::string_view style) {
  edges_ += fmt::format("  n{}_{} -> n{}_{} [{}];\n", from.group, from.node, to.group, to.node,
                        attributes(label, style));
}

std::string Dot::text() const {
  return fmt::format(
      "digraph program {{\n"
      "  graph [fontname=Helvetica, ranksep=0.3, nodesep=0.25];\n"
      "  node [fontname=Helvetica, fontsize=11, shape=box, style=rounded, height=0.3];\n"
      "  edge [fontname=Helvetica, fontsize=9, arrowsize=0.7];\n"
      "{}  }}\n{}}}\n",
      groups_, edges_);
}

}  // namespace tyne::compilers
