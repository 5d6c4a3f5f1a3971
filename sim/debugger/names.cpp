#include "sim/debugger/names.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "sim/debugger/readings.h"

namespace tyne::sim::debugger {
namespace {

bool is_global(const isa::Symbol& symbol) { return symbol.scope.from == symbol.scope.until; }

/// Whether the first frame is of an LX loop, and so also sees the names of the second.
bool is_iteration(std::span<const Frame> chain, const isa::Program& program) {
  if (chain.size() < 2 || !chain[0].activation || program.uses(isa::Opcode::result)) return false;
  const isa::Location here = chain[0].address.location();
  return program.procedures()[program.procedure_of(here)].name != program.function_of(here);
}

/// One name may have several definitions in a function; their lines then tell them apart.
Lines lines_of(std::vector<Reading> readings, const isa::Program& program) {
  // A name that is kept in several places is missing only if it is in none.
  std::ranges::stable_partition(readings, &Reading::found);
  std::vector<Reading> kept;
  for (const Reading& reading : readings) {
    const auto covers = [&](const Reading& other) {
      return other.text == reading.text ||
             (!reading.found && other.symbol->position == reading.symbol->position);
    };
    if (std::ranges::none_of(kept, covers)) kept.push_back(reading);
  }
  const bool several = std::ranges::any_of(
      kept, [&](const Reading& each) { return each.symbol->position != kept[0].symbol->position; });
  Lines lines;
  for (const auto& [symbol, text, found] : kept) {
    const base::Source& file = symbol->source ? *symbol->source : *program.source();
    const std::string line =
        several ? fmt::format("line {}: ", file.line_of(symbol->position)) : "";
    lines.push_back(base::printable(fmt::format("{}{} {}", line, symbol->name, text)));
  }
  return lines;
}

}  // namespace

bool Names::has(std::string_view name) const {
  return std::ranges::count(program_.symbols().all, name, &isa::Symbol::name) > 0;
}

Names::Symbols Names::named(std::string_view name) const {
  Symbols found;
  std::vector<std::string> others;
  for (const isa::Symbol& symbol : program_.symbols().all) {
    if (symbol.name == name) found.push_back(&symbol);
    others.push_back(symbol.name);
  }
  if (!found.empty()) return found;
  if (others.empty()) {
    throw base::Error(
        "this program has no table of names: assembly, data-flow graphs and Prolog "
        "by combinators keep none");
  }
  throw base::Error(fmt::format("the compiled program has no name {}{}", base::quoted(name),
                                base::suggestion(name, others)));
}

void Names::with_frames(const Happening& stop, const Look& look) const {
  const auto perform = [&] {
    const Snapshot memory(program_, player_, stop.entry.store);
    look(frames_of(stop, memory, player_.ledger()), memory);
  };
  needs_memory(program_, stop) ? player_.look_back(perform) : perform();
}

Lines Names::backtrace(const std::optional<Happening>& stop) const {
  Lines lines;
  if (!stop) return lines;
  with_frames(*stop, [&](const std::vector<Frame>& frames, const Snapshot& /*memory*/) {
    for (const Frame& frame : frames)
      lines.push_back(fmt::format("#{} {}", lines.size(), describe(frame, program_)));
  });
  return lines;
}

Lines Names::print(std::string_view name, const std::optional<Happening>& stop,
                   std::size_t frame) const {
  const Symbols symbols = named(name);
  std::vector<Reading> readings;
  const auto look = [&](const std::vector<Frame>& frames, const Snapshot& memory) {
    if (frame >= frames.size()) return;
    std::span<const Frame> chain = std::span(frames).subspan(frame);
    const auto is_seen = [&](const isa::Symbol* symbol) {
      return Viewer{memory, player_, chain}.sees(*symbol);
    };
    if (is_iteration(chain, program_) && std::ranges::none_of(symbols, is_seen))
      chain = chain.subspan(1);
    const Viewer viewer{memory, player_, chain};
    for (const isa::Symbol* symbol : symbols) {
      if (viewer.sees(*symbol))
        std::ranges::move(viewer.read(*symbol), std::back_inserter(readings));
    }
  };
  const auto is_local = [](const isa::Symbol* symbol) {
    return !is_global(*symbol) || symbol->home == isa::Symbol::Home::history;
  };
  if (stop && std::ranges::any_of(symbols, is_local)) with_frames(*stop, look);
  return readings.empty() ? print_outer(symbols, stop) : lines_of(std::move(readings), program_);
}

/// For a name that the frame does not have. These are read as the machine is now.
Lines Names::print_outer(const Symbols& symbols, const std::optional<Happening>& stop) const {
  const Snapshot memory(program_, player_, stop ? stop->entry.store : isa::root_store);
  const std::array outermost{Frame{{isa::main_process, isa::Location{0}},
                                   program_.at(isa::Location{0}),
                                   player_.ledger().activation(isa::main_process)}};
  const Viewer viewer{memory, player_, outermost};
  std::vector<Reading> readings;
  bool hidden = false;
  for (const isa::Symbol* symbol : symbols) {
    const bool outer = symbol->home != isa::Symbol::Home::history &&
                       symbol->home != isa::Symbol::Home::word &&
                       (is_global(*symbol) || viewer.sees(*symbol));
    if (outer) std::ranges::move(viewer.read(*symbol), std::back_inserter(readings));
    hidden = hidden || !outer || (symbol->home == isa::Symbol::Home::removed && symbols.size() > 1);
  }
  if (readings.empty()) {
    throw base::Error(
        fmt::format("{} is no name of this frame; 'backtrace' lists the frames, and "
                    "'frame N' chooses one",
                    base::quoted(symbols[0]->name)));
  }
  for (Reading& reading : readings) {
    if (hidden && reading.symbol->home != isa::Symbol::Home::removed)
      reading.text += "  (at the top level)";
  }
  return lines_of(std::move(readings), program_);
}

void Names::require_watchable(std::string_view name) const {
  const Symbols symbols = named(name);
  const auto changes = [&](const isa::Symbol* symbol) {
    if (symbol->home == isa::Symbol::Home::node)
      return !program_.at(symbol->places[0].location).is_value();
    return symbol->home == isa::Symbol::Home::word ? !symbol->arrivals.empty()
                                                   : !symbol->places.empty();
  };
  if (std::ranges::any_of(symbols, changes)) return;
  const isa::Symbol& first = *symbols[0];
  std::string reason = first.reason.empty() ? "has its value from the start" : first.reason;
  if (first.home == isa::Symbol::Home::word)
    reason = "is not kept, since nothing after it needs it";
  throw base::Error(fmt::format("{} cannot be watched: it {}", base::quoted(name), reason));
}

bool Names::gets_value(std::string_view name, const Happening& happening) const {
  return std::ranges::any_of(happening.entry.gains, [&](const isa::Symbol* symbol) {
    if (symbol->name != name) return false;
    if (symbol->home != isa::Symbol::Home::word || !program_.directives().logic) return true;
    // What has only mentioned a logical variable may have left it unbound.
    const Snapshot memory(program_, player_, happening.entry.store);
    isa::Word value = memory.word({happening.firing.address.process(), symbol->places[0].location});
    while (value.is(isa::Kind::variable)) value = memory.word(value.address());
    return !value.is(isa::Kind::unk);
  });
}

}  // namespace tyne::sim::debugger
