#include "sim/engines/conclusion.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "hw/scheduler/policy.h"
#include "isa/inspection/deadlock.h"
#include "isa/inspection/result.h"
#include "sim/engines/growth.h"

namespace tyne::sim {
namespace {

using traces::Status;

Conclusion failed(Status status, const base::Remark& remark) { return {status, {{remark, {}}}}; }
Conclusion failed(Status status, const std::string& text) {
  return failed(status, {nullptr, {}, text});
}

bool result_awaited(const EndedRun& run) {
  return run.console.values() < run.program.directives().awaits;
}

/// Readers that still wait are no deadlock unless the result waits too.
Conclusion print_result(const EndedRun& run) {
  const isa::Shown shown = isa::show_result(run.program, run.engine.stores());
  const isa::Location site = isa::result_site(run.program);
  if (shown.too_long)
    return failed(Status::limit, run.program.remark(site, std::string(isa::too_long_text)));
  if (!shown.gap) {
    run.console.print_value(shown.text);
    return {};
  }
  if (const auto report = isa::find_deadlock(run.program, run.engine.stores()))
    return {Status::deadlock, report};
  return failed(Status::deadlock,
                run.program.remark(site,
                                   "deadlock: all activity has ended, but the result awaits a "
                                   "value that is defined by itself"));
}

Conclusion after_quiet(const EndedRun& run) {
  if (run.program.uses(isa::Opcode::result)) return print_result(run);
  if (run.console.input_ended() && !result_awaited(run)) return {};
  const auto& logic = run.program.directives().logic;
  if (logic && logic->prolog && run.console.values() == 0) run.console.print_line("false");
  // CCore flounders without an error, whether or not it needs a store.
  if (run.program.uses(isa::Opcode::solution)) return {};
  if (const auto report = isa::find_deadlock(run.program, run.engine.stores())) {
    return {Status::deadlock, report};
  }
  if (!result_awaited(run)) return {};
  return failed(
      Status::deadlock,
      run.program.remark(isa::Location{0},
                         "deadlock: all activity has ended, but the result was not printed"));
}

Conclusion after_closing(const EndedRun& run) {
  if (run.program.uses(isa::Opcode::say) && run.console.values() == 0)
    run.console.print_line("false");
  const std::optional<isa::Location> reader = run.console.starved();
  if (!reader) return {};
  const isa::Word number = run.program.at(*reader)[isa::Slot{1}];
  std::string what = "an input than was given";
  if (number.is(isa::Kind::integer)) {
    what = fmt::format("'{}' than the {} that --input gave",
                       run.program.directives().inputs[number.bits()].name,
                       base::counted(values_in(run.histories[number.bits()]), "value"));
  }
  if (result_awaited(run)) {
    return failed(Status::error, run.program.remark(*reader, "the result needs more of " + what));
  }
  return {.end_of_input = run.program.remark(*reader, "going on would need more of " + what)};
}

Conclusion at_limit(std::string_view unit, std::uint64_t limit) {
  return failed(Status::limit,
                fmt::format("the run reached limits.{} ({}) before the program ended; raise "
                            "that key, or set it to 0 for no limit",
                            unit, limit));
}

Conclusion out_of_memory(const EndedRun& run) {
  const isa::Collection& collection = run.engine.collection();
  if (!collection.active_memory_full()) {
    return failed(
        Status::memory_full,
        fmt::format("passive memory is full: {} live after a collection; raise "
                    "passive_memory.words ({})",
                    base::counted(collection.live().words, "word"), collection.rule().words));
  }
  const bool unthrottled = !run.ideal && run.settings[hw::keys::policy] != "adaptive";
  return failed(Status::memory_full,
                fmt::format("active memory is full: {} live after a collection; raise "
                            "active_memory.cells ({}){}",
                            base::counted(collection.live().cells, "cell"), collection.rule().cells,
                            unthrottled ? ", or try ready_queue.policy=adaptive" : ""));
}

Conclusion with_grower(Conclusion conclusion, const EndedRun& run) {
  const auto line = grower(run.program, run.engine);
  if (line && conclusion.failure) conclusion.failure->notes.push_back(*line);
  return conclusion;
}

}  // namespace

void Conclusion::fail(Status how, const base::Diagnostic& why) {
  if (!failure) {
    status = how;
    failure = why;
  } else if (failure->error.text != why.error.text &&
             std::ranges::count(failure->notes, why.error.text, &base::Remark::text) == 0) {
    failure->notes.push_back(why.error);
  }
}

Conclusion conclude(hw::Ending ending, const EndedRun& run) {
  switch (ending) {
    case hw::Ending::not_yet: return {Status::interrupted};
    case hw::Ending::at_count:
    case hw::Ending::at_site: return {};
    case hw::Ending::quiet: return after_quiet(run);
    case hw::Ending::closed: return after_closing(run);
    case hw::Ending::firing_limit: return at_limit("firings", run.settings[hw::keys::firing_limit]);
    case hw::Ending::cycle_limit:
      return at_limit("cycles", run.settings[hw::keys::cycle_limit].count());
    case hw::Ending::memory_full: return with_grower(out_of_memory(run), run);
  }
  base::broken_invariant();
}

}  // namespace tyne::sim
