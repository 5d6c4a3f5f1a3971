#include "sim/debugger/views.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "isa/inspection/deadlock.h"
#include "traces/analysis.h"

namespace tyne::sim::debugger {
namespace {

using base::raw;

bool in_processor(const hw::Occupant& occupant) { return occupant.place.starts_with("processor"); }

std::string firing_text(const isa::Firing& firing, const isa::Atoms& atoms) {
  return to_string(firing.address) + ":" + to_string(firing.instruction, atoms);
}

}  // namespace

std::string View::when(base::Cycles cycle) const {
  return fmt::format("{} {}", traces::timebase_names[raw(player.scene().timebase)], cycle.count());
}

std::string View::happening(const Happening& happening) const {
  const traces::Event& event = happening.event;
  const traces::Scene& scene = player.scene();
  std::string where = when(event.cycle);
  if (scene.timebase == traces::Timebase::cycle) where += ", " + scene[event.component].name;
  const std::string what =
      event.kind == traces::EventKind::fire
          ? firing_text(happening.firing, *scene.atoms)
          : fmt::format("sends a {} {} to {}", traces::packet_names[raw(event.packet)],
                        is_token(event.packet) ? "token" : "request", to_string(event.address));
  return fmt::format("{}: {}  {{{}}}", where, what, program.whence(event.origin));
}

Lines View::excerpt(isa::Location origin) const {
  const std::string rendered = render(program.remark(origin, ""), "note");
  const std::vector<std::string_view> lines = base::split(rendered, '\n');
  return {lines.begin() + 1, lines.end() - 1};
}

Lines View::source_around(const base::Source& file, std::uint32_t line) const {
  constexpr std::uint32_t reach = 5;
  const auto& firing = player.current();
  const std::uint32_t current = firing ? traces::share_at(program, firing->event.origin).line : 0;
  Lines lines;
  for (std::uint32_t n = std::max(line, reach + 1) - reach;
       n <= std::min(line + reach, file.lines()); ++n) {
    lines.push_back(
        fmt::format("{}{:4} | {}", n == current ? '>' : ' ', n, base::printable(file.line(n))));
  }
  return lines;
}

Lines View::instructions_of(const base::SourcePtr& file, std::uint32_t line) const {
  Lines lines;
  for (std::uint32_t i = 0; i < program.size(); ++i) {
    const isa::Location location = program.location(i);
    const traces::Share place = traces::share_at(program, location);
    if (place.file != file || place.line != line) continue;
    lines.push_back(fmt::format("{:>6}: {}  {{{}}}", raw(location),
                                to_string(program.at(location), program.atoms()),
                                program.whence(location)));
  }
  return lines;
}

std::string View::occupant(const hw::Occupant& occupant) const {
  const isa::Atoms& atoms = *player.scene().atoms;
  const std::string cargo = std::visit(
      base::Overloaded{[&](const isa::Firing& firing) {
                         return fmt::format("{}  {{{}}}", firing_text(firing, atoms),
                                            program.whence(firing.instruction.origin));
                       },
                       [&](const isa::Token& token) { return to_string(token, atoms); },
                       [](const isa::Request& request) { return "request: " + to_string(request); },
                       [&](isa::Word reply) { return "reply " + to_string(reply, atoms); }},
      occupant.cargo);
  return fmt::format("{}: {}{}{}", occupant.place, cargo, occupant.remark.empty() ? "" : "  ",
                     occupant.remark);
}

Lines View::processors() const {
  Lines lines;
  for (const hw::Occupant& each : player.engine().occupants()) {
    if (in_processor(each)) lines.push_back(occupant(each));
  }
  return lines;
}

Lines View::queues() const {
  Lines lines;
  for (const hw::Occupant& each : player.engine().occupants()) {
    if (!in_processor(each)) lines.push_back(occupant(each));
  }
  return lines;
}

Lines View::waits() const {
  Lines lines;
  for (const hw::Occupant& each : player.engine().occupants()) {
    if (each.stalled) lines.push_back(occupant(each));
  }
  for (const isa::Wait& wait : isa::find_waits(program, player.engine().stores())) {
    lines.push_back(fmt::format("{}  {{{}}}", wait.text, program.whence(wait.origin)));
  }
  return lines;
}

}  // namespace tyne::sim::debugger
