#include "sim/measure/sites.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/text.h"

namespace tyne::sim {

Sites sites_of_line(const isa::Program& program, std::uint64_t line) {
  Sites sites;
  std::set<std::uint64_t> lines;
  for (std::uint32_t i = 0; i < program.size(); ++i)
    sites.push_back(*lines.insert(program.line_of(program.location(i))).first == line);
  lines.erase(0);
  if (lines.contains(line)) return sites;
  const auto next = lines.lower_bound(line);
  const std::string advice =
      lines.empty() ? ""
                    : fmt::format("; line {} has", next == lines.end() ? *lines.rbegin() : *next);
  throw base::Error(fmt::format("line {} has no instruction{}", line, advice));
}

Sites sites_of_function(const isa::Program& program, std::string_view name) {
  Sites sites;
  std::set<std::string> known;
  for (std::uint32_t i = 0; i < program.size(); ++i) {
    const std::string& function = *known.insert(program.function_of(program.location(i))).first;
    sites.push_back(function == name || function.substr(0, function.rfind('/')) == name);
  }
  if (std::ranges::find(sites, true) != sites.end()) return sites;
  throw base::Error(fmt::format("there is no function {}; the nearest is {}", base::quoted(name),
                                base::quoted(base::nearest(name, {known.begin(), known.end()}))));
}

}  // namespace tyne::sim
