#include "sim/simulation.h"

#include <algorithm>
#include <sstream>

#include "hw/multiprocessor.h"
#include "isa/fault.h"
#include "sim/untimed_engine.h"

namespace tyne::sim {
namespace {

using base::Cycles;
using traces::Status;

std::unique_ptr<hw::Engine> make_engine(const hw::MachineConfig& config, const RunOptions& options,
                                        const hw::Job& job) {
  switch (options.engine) {
    case EngineKind::cycle: return hw::make_multiprocessor(config, job, options.shuffle);
    case EngineKind::functional: return make_functional_engine(config, job);
    case EngineKind::ideal: return make_ideal_engine(config, job);
  }
  base::broken_invariant();
}

traces::Scene scene_for(const hw::Engine& engine, const RunOptions& options) {
  if (options.engine != EngineKind::cycle &&
      std::ranges::any_of(options.sinks, &traces::Sink::needs_cycles)) {
    throw base::Error(
        "the vcd and perfetto traces need the cycle engine; this one writes text, dump and csv");
  }
  traces::Scene scene = engine.scene();
  scene.window = options.selection.window;
  scene.chosen = traces::choose(scene.components, options.selection.components);
  return scene;
}

}  // namespace

void check_traces(const isa::Program& program, const hw::MachineConfig& config,
                  const RunOptions& options) {
  if (options.sinks.empty()) return;
  RunOptions untraced = options;
  untraced.sinks.clear();
  std::istringstream nothing;
  scene_for(Simulation(program, config, untraced, nothing, {}).engine(), options);
}

Simulation::Simulation(const isa::Program& program, const hw::MachineConfig& config,
                       const RunOptions& options, std::istream& input, const Output& output)
    : program_(program),
      config_(config),
      options_(options),
      console_(program, options.histories,
               options.count ? options.count : program.directives().count, input,
               options.end_of_input_advice, output),
      tracer_(options.sinks),
      engine_(make_engine(config, options, {program, console_, tracer_})) {
  base::invariant(options.histories.size() == program.directives().inputs.size());
  if (!options.sinks.empty() && !traces::Tracer::built_in)
    throw base::Error("this Tyne was built without tracing");
  if (tracer_.on()) tracer_.begin(scene_for(*engine_, options));
  for (traces::Sink* sink : options.sinks) {
    if (sink->wants_memories()) dumps_.push_back(sink);
  }
  engine_->start();
  attempt([this] { observe(); });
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
  return !options_.proceed || options_.proceed(engine_->progress());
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
  if (options_.timeline) until = std::min(until, timeline_.next_due());
  const traces::Window& window = options_.selection.window;
  if (const Cycles clock = engine_->clock(); !dumps_.empty() && clock < window.until) {
    until =
        std::min(until, std::max(window.from, clock + Cycles{engine_->between_cycles() ? 1U : 0U}));
  }
  const hw::Ending ending = engine_->advance(until);
  if (ending != hw::Ending::not_yet) {
    ended_ = true;
    conclusion_ = conclude(ending, {program_, config_, options_.engine == EngineKind::ideal,
                                    options_.histories, console_, *engine_});
    return;
  }
  console_.flush();
  tracer_.flush(engine_->clock());
  if (const auto warning = options_.warn ? growth_.look(*engine_) : std::nullopt)
    options_.warn(*warning);
  if (engine_->between_cycles()) observe();
}

void Simulation::observe() {
  const Cycles clock = engine_->clock();
  if (options_.timeline && clock == timeline_.next_due()) timeline_.add(engine_->sample());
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
  if (options_.timeline && end > timeline_.samples().back().at) timeline_.add(engine_->sample());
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
  return result();
}

RunResult Simulation::result() const {
  RunResult result{engine_->statistics(), conclusion_.failure, conclusion_.end_of_input, timeline_,
                   engine_->clock()};
  traces::Statistics& statistics = result.statistics;
  statistics.status = conclusion_.status;
  statistics.engine = engine_names[base::raw(options_.engine)];
  statistics.logic = program_.directives().logic.has_value();
  statistics.graph = program_.is_graph();
  statistics.structures = program_.uses(isa::Opcode::put) || program_.uses(isa::Opcode::result);
  if (program_.uses(isa::Opcode::memo))
    statistics.values_retired = engine_->collection().values_retired();
  if (const isa::Stores& stores = engine_->stores(); program_.forks())
    statistics.versions = {stores.total(&isa::Versions::made), stores.total(&isa::Versions::steps)};
  statistics.cells_reclaimed = engine_->collection().cells_reclaimed();
  statistics.values = console_.values();
  statistics.collections = engine_->collection().count();
  statistics.peak_live = engine_->collection().peak_live();
  return result;
}

}  // namespace tyne::sim
