#include "compilers/common/dot.h"

#include <fmt/core.h>

namespace tyne::compilers {
namespace {

std::string attributes(std::string_view label, std::string_view style) {
  std::string text = "label=\"";
  for (const char c : label) {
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
