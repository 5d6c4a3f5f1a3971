#include "sim/engines/simulation.h"

#include <algorithm>
#include <sstream>

#include <fmt/format.h>
#include "base/text.h"
#include "isa/firing/fault.h"
#include "sim/own_parts.h"

namespace tyne::sim {
namespace {

using base::Cycles;
using traces::Status;

MeasuredWindow window_for(const isa::Program& program, const base::Settings& settings,
                          const RunOptions& options) {
  if (options.traffic) return {};
  MeasuredWindow window = window_of(program, settings);
  if (options.engine == EngineKind::functional) window.interval = {};
  return window;
}

traces::Scene scene_of(const hw::Engine& engine, const traces::Selection& selection) {
  traces::Scene scene = engine.scene();
  scene.window = selection.window;
  scene.chosen = traces::choose(scene.components, selection.components);
  return scene;
}

traces::Scene scene_for(const hw::Engine& engine, const RunOptions& options) {
  if (options.engine != EngineKind::cycle &&
      std::ranges::any_of(options.sinks, &traces::Sink::needs_cycles)) {
    throw base::Error(
        "the vcd and perfetto traces need the cycle engine; this one writes text, dump and csv");
  }
  const auto shows_no_packet = [](const traces::Sink* sink) {
    return !sink->wants().has(traces::EventKind::flit);
  };
  if (options.traffic && std::ranges::any_of(options.sinks, shows_no_packet))
    throw base::Error(
        "the text and dump traces show firings, and traffic has none; use csv, vcd or perfetto");
  return scene_of(engine, options.selection);
}

std::vector<traces::Sink*> pointers_to(const std::vector<std::unique_ptr<traces::Sink>>& sinks) {
  std::vector<traces::Sink*> all;
  all.reserve(sinks.size());
  for (const auto& sink : sinks) all.push_back(sink.get());
  return all;
}

}  // namespace

void check_traces(const isa::Program& program, const base::Settings& settings,
                  const RunOptions& options) {
  if (options.sinks.empty()) return;
  RunOptions untraced = options;
  untraced.sinks.clear();
  std::istringstream nothing;
  scene_for(Simulation(program, settings, untraced, nothing, {}).engine(), options);
}

Simulation::Simulation(const isa::Program& program, const base::Settings& settings,
                       const RunOptions& options, std::istream& input, const Output& output)
    : program_(program),
      settings_(settings),
      options_(options),
      console_(program, options.histories,
               options.count ? options.count : program.directives().count, input,
               options.end_of_input_advice, output),
      counts_({program, options.engine == EngineKind::cycle}),
      observers_(make_own_observers({settings, counts_})),
      tracer_(options.sinks, pointers_to(observers_)),
      measurement_(window_for(program, settings, options), counts_, options.timeline) {
  make_engines({program, {settings, counts_, program.is_graph()}, console_, tracer_});
  base::invariant(options.histories.size() == program.directives().inputs.size());
  if ((!options.sinks.empty() || !observers_.empty()) && !traces::Tracer::built_in)
    throw base::Error("this Tyne was built without tracing");
  if (tracer_.on()) tracer_.begin(scene_of(*engine_, {}), scene_for(*engine_, options));
  for (traces::Sink* sink : options.sinks) {
    if (sink->wants_memories()) dumps_.push_back(sink);
  }
  running().start();
  measurement_.follow(running());
  attempt([this] { observe(); });
}

void Simulation::make_engines(const hw::Job& job) {
  if (options_.traffic) {
    engine_ = hw::make_traffic_engine(job, *options_.traffic);
  } else if (options_.engine != EngineKind::cycle) {
    engine_ =
        options_.engine == EngineKind::ideal ? make_ideal_engine(job) : make_functional_engine(job);
  } else {
    std::unique_ptr<hw::TimedEngine> timed = hw::make_multiprocessor(job, options_.shuffle);
    if (measurement_.skipping()) skipper_ = make_skipper(job, *timed);
    engine_ = std::move(timed);
  }
}

template <class Action>
void Simulation::attempt(Action action) {
  try {
    action();
    return;
  } catch (const isa::Fault& fault) {
    base::Diagnostic diagnostic{program_.remark(fault.location(), fault.what()), {}};
    if (const auto sender = fault.sender()) {
      diagnostic.notes.push_back(program_.remark(*sender, "the token came from here"));
    }
    conclusion_.fail(Status::fault, diagnostic);
  } catch (const base::Error& error) {
    // A signal makes a blocked read or write fail, which is then no error of the input.
    if (proceed()) {
      conclusion_.fail(Status::error, error.diagnostic());
    } else if (!conclusion_.failure) {
      conclusion_.status = Status::interrupted;
    }
  }
  ended_ = true;
}

bool Simulation::proceed() const {
  return !options_.proceed || options_.proceed(running().progress());
}

bool Simulation::advance(Cycles until) {
  while (!ended_ && (engine_->clock() < until || !engine_->between_cycles())) {
    attempt([&] { advance_slice(until); });
    if (ended_) {
      attempt([this] { tracer_.flush(engine_->clock()); });
      end_output();
    } else if (!proceed()) {
      return false;
    }
  }
  return true;
}

void Simulation::advance_slice(Cycles until) {
  until = std::min(until, measurement_.next_due());
  const traces::Window& window = options_.selection.window;
  if (const Cycles clock = engine_->clock(); !dumps_.empty() && clock < window.until) {
    until =
        std::min(until, std::max(window.from, clock + Cycles{engine_->between_cycles() ? 1U : 0U}));
  }
  const hw::Ending ending = running().advance(skipper_ ? Cycles::never() : until);
  const bool at_mark = ending == hw::Ending::at_count || ending == hw::Ending::at_site;
  if (at_mark ? !pass(ending) : ending != hw::Ending::not_yet) {
    ended_ = true;
    conclusion_ = conclude(ending, {program_, settings_, options_.engine == EngineKind::ideal,
                                    options_.histories, console_, running()});
    return;
  }
  console_.flush();
  tracer_.flush(engine_->clock());
  if (const auto warning = options_.warn ? growth_.look(running()) : std::nullopt)
    options_.warn(*warning);
  if (engine_->between_cycles()) observe();
}

bool Simulation::pass(hw::Ending mark) {
  measurement_.pass(mark, running());
  if (measurement_.part().closed) return false;
  if (skipper_ && !measurement_.skipping()) {
    skipper_->hand_over();
    skipper_.reset();
  }
  tracer_.flush(engine_->clock());  // what observers count belongs to the phase that has ended
  measurement_.follow(running());
  return true;
}

void Simulation::observe() {
  const Cycles clock = engine_->clock();
  if (skipper_ || std::exchange(observed_, clock) == clock) return;
  measurement_.sample(*engine_);
  const traces::Window& window = options_.selection.window;
  if (clock < window.from || clock > window.until) return;
  for (traces::Sink* sink : dumps_) sink->memories(engine_->stores(), clock, clock == window.until);
}

void Simulation::end_output() {
  if (program_.is_graph() && !program_.is_hybrid()) console_.end_line();
  attempt([this] { console_.flush(); });
}

RunResult Simulation::finish() {
  end_output();
  const Cycles end = engine_->clock();
  const traces::Window& window = options_.selection.window;
  tracer_.cut_off(end);
  engine_->end_trace();
  attempt([&] {
    tracer_.flush(Cycles::never());
    if (end < window.from || end > window.until) return;
    for (traces::Sink* sink : dumps_) sink->memories(engine_->stores(), end, true);
  });
  // A file that cannot be finished must not cost the user the others.
  for (traces::Sink* sink : options_.sinks) {
    attempt([&] { sink->close(std::clamp(end, window.from + base::one_cycle, window.until)); });
  }
  measurement_.end(running(), *engine_);
  if (options_.warn) warn_of_window();
  return result();
}

void Simulation::warn_of_window() const {
  const traces::MeasuredPart& part = measurement_.part();
  if (!part.opened && conclusion_.status == Status::done) {
    options_.warn({nullptr,
                   {},
                   fmt::format("nothing was measured: {} after {}, before the window opened",
                               part.closed ? "measure.to came" : "the program ended",
                               base::counted(part.skipped + part.warmed, "firing"))});
  }
  if (measurement_.merged_intervals())
    options_.warn(
        {nullptr, {}, "measure.interval gave too many intervals, so neighbours were joined"});
}

RunResult Simulation::result() const {
  RunResult result{measurement_.statistics(*engine_), conclusion_.failure, conclusion_.end_of_input,
                   measurement_.timeline(), engine_->clock()};
  traces::Statistics& statistics = result.statistics;
  statistics.status = conclusion_.status;
  statistics.engine = engine_names[base::raw(options_.engine)];
  statistics.logic = program_.directives().logic.has_value();
  statistics.graph = program_.is_graph();
  statistics.values = console_.values();
  return result;
}

}  // namespace tyne::sim
