#include "sim/run.h"

#include <fmt/core.h>

#include "base/text.h"
#include "hw/multiprocessor.h"
#include "isa/deadlock.h"
#include "isa/fault.h"
#include "sim/untimed_engine.h"

namespace tyne::sim {
namespace {

using hw::Ending;
using traces::Status;

class Run {
 public:
  Run(const isa::Program& program, const hw::MachineConfig& config, const RunOptions& options,
      std::istream& input, const Output& output)
      : program_(program),
        config_(config),
        options_(options),
        console_(program, options.histories,
                 options.count ? options.count : program.directives().count, input, output),
        engine_(make_engine({program, console_, options.sinks})) {}

  RunResult complete() {
    attempt([this] { judge(advance_to_end()); });
    if (program_.is_graph()) console_.end_line();
    attempt([this] { console_.flush(); });
    // A signal makes a blocked read or write fail, which is then no error of the input.
    if (status_ == Status::error && !proceed()) {
      status_ = Status::interrupted;
      result_.failure.reset();
    }
    traces::Statistics& statistics = result_.statistics = engine_->statistics();
    statistics.status = status_;
    statistics.engine = engine_names[base::raw(options_.engine)];
    statistics.logic = program_.directives().logic.has_value();
    statistics.graph = program_.is_graph();
    statistics.cells_reclaimed = engine_->collection().cells_reclaimed();
    statistics.values = console_.values();
    statistics.collections = engine_->collection().count();
    statistics.peak_live = engine_->collection().peak_live();
    return result_;
  }

 private:
  [[nodiscard]] std::unique_ptr<hw::Engine> make_engine(const hw::Job& job) const {
    switch (options_.engine) {
      case EngineKind::cycle: return hw::make_multiprocessor(config_, job, options_.shuffle);
      case EngineKind::functional: return make_functional_engine(config_, job);
      case EngineKind::ideal: return make_ideal_engine(config_, job);
    }
    base::broken_invariant();
  }

  [[nodiscard]] bool proceed() const {
    return !options_.proceed || options_.proceed(engine_->progress());
  }

  Ending advance_to_end() {
    while (true) {
      const Ending ending = engine_->advance();
      console_.flush();
      if (ending != Ending::not_yet || !proceed()) return ending;
    }
  }

  template <class Action>
  void attempt(Action action) {
    try {
      action();
    } catch (const isa::Fault& fault) {
      base::Diagnostic diagnostic{program_.remark(fault.location(), fault.what()), {}};
      if (const auto sender = fault.sender()) {
        diagnostic.notes.push_back(program_.remark(*sender, "the token came from here"));
      }
      fail(Status::fault, diagnostic);
    } catch (const base::Error& error) {
      fail(Status::error, error.diagnostic());
    }
  }

  /// The first failure stands.
  void fail(Status status, const base::Diagnostic& diagnostic) {
    if (result_.failure) return;
    status_ = status;
    result_.failure = diagnostic;
  }
  void fail(Status status, const std::string& text) { fail(status, {{nullptr, {}, text}, {}}); }

  void judge(Ending ending) {
    switch (ending) {
      case Ending::not_yet: status_ = Status::interrupted; break;
      case Ending::quiet: judge_quiet(); break;
      case Ending::closed: judge_closed(); break;
      case Ending::firing_limit: reach_limit("firings", config_.limits.firings); break;
      case Ending::cycle_limit: reach_limit("cycles", config_.limits.cycles.count()); break;
      case Ending::memory_full: run_out_of_memory(); break;
    }
  }

  [[nodiscard]] bool result_awaited() const {
    return console_.values() < program_.directives().awaits;
  }

  void judge_quiet() {
    const auto& logic = program_.directives().logic;
    if (logic && logic->prolog && console_.values() == 0) console_.print_line("false");
    if (const auto report = isa::find_deadlock(program_, engine_->stores())) {
      fail(Status::deadlock, *report);
    } else if (result_awaited()) {
      fail(Status::deadlock,
           {program_.remark(isa::Location{0},
                            "deadlock: all activity has ended, but the result was not printed"),
            {}});
    }
  }

  void judge_closed() {
    const std::optional<isa::Location> reader = console_.starved();
    if (!reader) return;
    const isa::Word number = program_.at(*reader)[isa::Slot{1}];
    std::string what = "an input than was given";
    if (number.is(isa::Kind::integer)) {
      what = fmt::format("'{}' than the {} that --input gave",
                         program_.directives().inputs[number.bits()].name,
                         base::counted(options_.histories[number.bits()].size(), "value"));
    }
    if (result_awaited()) {
      fail(Status::error, {program_.remark(*reader, "the result needs more of " + what), {}});
    } else {
      result_.end_of_input = program_.remark(*reader, "going on would need more of " + what);
    }
  }

  void reach_limit(std::string_view unit, std::uint64_t limit) {
    fail(Status::limit,
         fmt::format("the run reached limits.{} ({}) before the program ended; raise "
                     "that key, or set it to 0 for no limit",
                     unit, limit));
  }

  void run_out_of_memory() {
    const isa::Collection& collection = engine_->collection();
    if (collection.active_memory_full()) {
      const bool unthrottled =
          options_.engine != EngineKind::ideal && config_.ready_queue.policy != "adaptive";
      fail(Status::memory_full,
           fmt::format("active memory is full: {} live after a collection; raise "
                       "active_memory.cells ({}){}",
                       base::counted(collection.live().cells, "cell"), config_.collection.cells,
                       unthrottled ? ", or try ready_queue.policy=adaptive" : ""));
    } else {
      fail(Status::memory_full,
           fmt::format("passive memory is full: {} live after a collection; raise "
                       "passive_memory.words ({})",
                       base::counted(collection.live().words, "word"), config_.collection.words));
    }
  }

  const isa::Program& program_;
  const hw::MachineConfig& config_;
  const RunOptions& options_;
  HostConsole console_;
  std::unique_ptr<hw::Engine> engine_;
  Status status_ = Status::done;
  RunResult result_;
};

}  // namespace

RunResult run(const isa::Program& program, const hw::MachineConfig& config,
              const RunOptions& options, std::istream& input, const Output& output) {
  base::invariant(options.histories.size() == program.directives().inputs.size());
  return Run(program, config, options, input, output).complete();
}

}  // namespace tyne::sim
