#include "sim/engines/untimed/engine.h"

#include <utility>

#include "sim/engines/untimed/one_bank.h"
#include "sim/engines/untimed/tiles.h"

namespace tyne::sim {
namespace {

using base::Cycles;
using hw::Ending;

constexpr traces::ComponentId processor{0};
constexpr traces::ComponentId collector{1};

/// `Floor` keeps the memories and the enabled instructions.
template <class Floor, class Interface = hw::Engine>
class UntimedEngine : private isa::Machine, public Interface {
 public:
  /// First in, first out, the instructions that one generation enables follow it in the queue; so
  /// counting generations gives the steps of the ideal machine.
  template <class Argument>
  UntimedEngine(const hw::Job& job, bool ideal, Argument&& of_floor)
      : job_(job),
        floor_(job, std::forward<Argument>(of_floor)),
        ideal_(ideal),
        limits_(job.setup.settings),
        profile_(job.program.size()) {}

  [[nodiscard]] traces::Scene scene() const final {
    return {ideal_ ? traces::Timebase::step : traces::Timebase::firing,
            {{"processor[0]", traces::Part::processor}, {"collector", traces::Part::collector}},
            &runtime_.atoms};
  }

  void start() final {
    for (const isa::Location location : job_.program.initial_instructions()) floor_.start(location);
    peak_ = floor_.usage();
  }

  void pause_at(const hw::Mark& mark) final { mark_ = mark; }

  /// A step that the mark has split counts in full.
  Cycles start_measuring() final {
    activity_ = {};
    std::ranges::fill(profile_, traces::SiteProfile{});
    unremarkable_ = peak_ = {};
    floor_.collection().forget_peak();
    return from_ = clock() - Cycles{between_cycles() || mark_ == hw::Mark{} ? 0U : 1U};
  }

  Ending advance(Cycles until) final {
    std::uint64_t slice = job_.tracer.on() ? 1U << 9U : 1U << 14U;
    if (!ideal_) slice = std::min(slice, until.count() - firings_);
    const std::uint64_t most_firings = std::min(limits_.firings, mark_.firings);
    const bool seeks = !mark_.sites.empty();
    for (std::uint64_t i = 0; i < slice; ++i) {
      if (floor_.waiting() == 0) return Ending::quiet;
      if (ideal_ && left_in_step_ == 0 && steps_ == until.count()) break;
      if (firings_ == most_firings)
        return firings_ == mark_.firings ? Ending::at_count : Ending::firing_limit;
      if (!make_room()) return Ending::memory_full;
      const std::uint32_t site = job_.program.index(floor_.choose().instruction.origin);
      if (seeks && mark_.has(site)) return Ending::at_site;
      if (ideal_ && !count_step()) return Ending::cycle_limit;
      fire_next(site);
      if (job_.console.closed()) return Ending::closed;
    }
    return floor_.waiting() == 0 ? Ending::quiet : Ending::not_yet;
  }

  [[nodiscard]] Cycles clock() const final { return Cycles{ideal_ ? steps_ : firings_}; }
  [[nodiscard]] bool between_cycles() const final { return left_in_step_ == 0; }

  [[nodiscard]] traces::Sample sample() const final {
    return {clock() - from_, activity_.firings, floor_.usage()};
  }

  [[nodiscard]] hw::Occupants occupants() const final {
    hw::Occupants all;
    if (firing_) all.push_back({"processor[0]", current_});
    floor_.for_each_waiting(
        [&](const isa::Firing& firing) { all.push_back({"ready_queue", firing}); });
    return all;
  }

  [[nodiscard]] traces::Progress progress() const final { return {firings_, std::nullopt}; }

  [[nodiscard]] traces::Statistics statistics() const final {
    traces::Statistics statistics;
    statistics.activity = activity_;
    statistics.counts = job_.setup.counts;
    statistics.profile = profile_;
    statistics.peak = peak_;
    statistics.peak.raise_to(floor_.usage());
    if (ideal_) statistics.steps = (clock() - from_).count();
    return statistics;
  }

  [[nodiscard]] const isa::Stores& stores() const final { return floor_.stores(); }
  [[nodiscard]] const isa::Collection& collection() const final { return floor_.collection(); }

 protected:
  [[nodiscard]] const Floor& floor() const { return floor_; }

 private:
  void compute(isa::LatencyClass /*latency*/) final {}

  void send(const isa::Token& token) final {
    count_packet(traces::packet_kind(token), token.destination);
    floor_.accept(token);
  }

  isa::Word ask(const isa::Request& request) final {
    count_packet(traces::packet_kind(request), address_of(request));
    const isa::Unit unit = unit_of(request.operation);
    if (unit == isa::Unit::console) return job_.console.serve(request);
    return unit == isa::Unit::passive_memory ? floor_.serve_passive(request)
                                             : floor_.serve_active(request);
  }

  void count_reduction(isa::Opcode opcode) final { ++activity_.reductions[base::raw(opcode)]; }
  [[nodiscard]] std::uint64_t time() const final { return Floor::has_clock ? clock().count() : 0; }
  isa::ProcessPool& objects() final { return floor_.objects(); }

  void fire_next(std::uint32_t site) {
    current_ = floor_.take();
    ++firings_;
    activity_.count(current_);
    origin_ = current_.instruction.origin;
    ++profile_[site].firings;
    if (job_.tracer.on()) job_.tracer.fire(clock() - base::one_cycle, processor, 0, {current_});
    firing_ = true;
    isa::fire(current_, runtime_, *this);
    firing_ = false;
  }

  void count_packet(traces::PacketKind kind, isa::Address address) {
    activity_.count(kind);
    if (job_.tracer.on()) trace_packet(kind, address);
  }
  [[gnu::noinline]] void trace_packet(traces::PacketKind kind, isa::Address address) {
    job_.tracer.record({.kind = traces::EventKind::send,
                        .packet = kind,
                        .context = 0,
                        .component = processor,
                        .cycle = clock() - base::one_cycle,
                        .origin = origin_,
                        .address = address});
  }

  /// Returns false if the next firing would start a step beyond the limit.
  bool count_step() {
    if (left_in_step_ == 0) {
      if (steps_ == limits_.cycles.count()) return false;
      ++steps_;
      left_in_step_ = floor_.waiting();
    }
    --left_in_step_;
    return true;
  }

  /// Collects if that is due; returns false if a memory is full even so.
  bool make_room() {
    const isa::Usage used = floor_.usage();
    if (!used.exceeds(unremarkable_) && !floor_.crowded()) return true;
    peak_.raise_to(used);
    const bool due = used.exceeds(collection().trigger()) || floor_.crowded();
    if (due && !collect()) return false;
    unremarkable_ = peak_;
    unremarkable_.lower_to(collection().trigger());
    return true;
  }
  [[gnu::noinline]] bool collect() {
    isa::Reachability graph = collection().new_graph();
    std::uint64_t loose = 0;
    floor_.for_each_waiting([&](const isa::Firing& firing) {
      graph.add_root(firing);
      if (!firing.holds_cell) ++loose;
    });
    floor_.collection().collect(stores(), std::move(graph), loose);
    const Cycles when = clock() - Cycles{between_cycles() ? 0U : 1U};
    job_.tracer.record({.kind = traces::EventKind::collect,
                        .component = processor,
                        .resource = collector,
                        .cycle = when,
                        .start = when});
    if (collection().restarted()) {
      left_in_step_ = std::min<std::uint64_t>(left_in_step_, 1);
      floor_.replace_all(isa::logic::Restart::question(job_.program));
    }
    floor_.collected();
    return !collection().full();
  }

  hw::Job job_;
  Floor floor_;
  isa::Runtime& runtime_ = floor_.runtime();
  bool ideal_;
  hw::Limits limits_;
  hw::Mark mark_;
  std::vector<traces::SiteProfile> profile_;
  isa::Firing current_;
  isa::Location origin_{};  // of `current_` as it began
  bool firing_ = false;
  std::uint64_t firings_ = 0;  // measured or not
  Cycles from_;
  traces::Activity activity_;
  isa::Usage peak_;
  isa::Usage unremarkable_;  // up to this, usage is no new peak and starts no collection
  std::uint64_t steps_ = 0;
  std::uint64_t left_in_step_ = 0;
};

struct Untraced {
  traces::Tracer silence;
};

class SkippingEngine final : private Untraced, public UntimedEngine<UntimedTiles, Skipper> {
 public:
  SkippingEngine(const hw::Job& job, hw::TimedEngine& machine)
      : UntimedEngine({job.program, job.setup, job.console, silence}, false, machine),
        machine_(machine) {}

  void hand_over() override { machine_.take_over(floor().queues(), progress().firings); }

 private:
  hw::TimedEngine& machine_;
};

}  // namespace

std::unique_ptr<hw::Engine> make_functional_engine(const hw::Job& job) {
  return std::make_unique<UntimedEngine<OneBank>>(job, false, job.setup[hw::keys::policy]);
}

std::unique_ptr<hw::Engine> make_ideal_engine(const hw::Job& job) {
  return std::make_unique<UntimedEngine<OneBank>>(job, true, std::string("fifo"));
}

std::unique_ptr<Skipper> make_skipper(const hw::Job& job, hw::TimedEngine& machine) {
  return std::make_unique<SkippingEngine>(job, machine);
}

}  // namespace tyne::sim
