#include "sim/sweep/plots/plot_list.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "base/text.h"

namespace tyne::sim::sweep {
namespace {

std::string file_name(std::string_view text) {
  constexpr std::size_t longest = 80;
  std::string name;
  for (const char c : text.substr(0, longest)) {
    const bool plain =
        std::isalnum(static_cast<unsigned char>(c)) != 0 || (c == '-' && !name.empty());
    if (plain || (!name.empty() && name.back() != '_')) name += plain ? c : '_';
  }
  if (name.ends_with('_')) name.pop_back();
  return name.empty() ? "plot" : name;
}

}  // namespace

std::size_t PlotList::size_of(const std::vector<Dimension>& dimensions) const {
  std::size_t size = 1;
  for (const Dimension d : dimensions) size *= it_.steps(d);
  return size;
}

std::vector<Dimension> PlotList::open_dimensions(const Plot& plot,
                                                 const std::vector<Dimension>& per) const {
  std::vector<Dimension> open;
  for (Dimension d = 0; d < it_.dimensions(); ++d) {
    const bool on_axis =
        plot.style == traces::plots::Style::scatter
            ? std::ranges::count(plot.along, d) > 0
            : d == dimension(plot.x) || (!plot.rows.empty() && d == dimension(plot.rows));
    if (it_.steps(d) > 1 && !on_axis && !plot.where[d] && d != it_.seeds() &&
        std::ranges::count(per, d) == 0)
      open.push_back(d);
  }
  return open;
}

void PlotList::add(const Plot& plot, const std::vector<Dimension>& per) {
  for (const Constraint& where : combinations(it_, plot.where, per)) {
    Plot each = plot;
    each.where = where;
    each.across = open_dimensions(each, {});
    const std::string part = short_label(it_, where, per);
    each.title += part.empty() ? "" : (each.title.empty() ? "" : ": ") + part;
    const std::string name = file_name(plot.name + (part.empty() ? "" : "-" + part));
    each.name = name;
    for (int copy = 2; !names_.insert(base::lower_case(each.name)).second; ++copy)
      each.name = fmt::format("{}-{}", name, copy);
    plots_.push_back(each);
  }
}

}  // namespace tyne::sim::sweep
