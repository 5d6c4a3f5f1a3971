#include "sim/engines/untimed_engine.h"

#include "hw/scheduler/policy.h"

namespace tyne::sim {
namespace {

using base::Cycles;
using hw::Ending;

constexpr traces::ComponentId processor{0};
constexpr traces::ComponentId collector{1};

class UntimedEngine final : private isa::Machine, public hw::Engine {
 public:
  /// First in, first out, the instructions that one generation enables follow it in the queue; so
  /// counting generations gives the steps of the ideal machine.
  UntimedEngine(const hw::Job& job, bool ideal)
      : job_(job),
        runtime_{job.program, job.setup.counts, isa::thread_rule(job.setup.settings),
                 job.setup[hw::keys::clock]},
        ideal_(ideal),
        limits_(job.setup.settings),
        policy_(hw::Policies::make(ideal ? "fifo" : job.setup[hw::keys::policy], job.setup,
                                   base::Random(job.setup[hw::keys::seed]))),
        active_(job.program, runtime_.stores, 0, 1),
        collection_(job.program, isa::collection_rule(job.setup.settings), job.setup.counts),
        profile_(job.program.size()) {}

  [[nodiscard]] traces::Scene scene() const override {
    return {ideal_ ? traces::Timebase::step : traces::Timebase::firing,
            {{"processor[0]", traces::Part::processor}, {"collector", traces::Part::collector}},
            &runtime_.atoms};
  }

  void start() override {
    for (const isa::Location location : job_.program.initial_instructions()) {
      queue_.draft().firing = active_.start(location);
      enqueue();
    }
    peak_ = usage();
  }

  [[gnu::flatten]] Ending advance(Cycles until) override {
    std::uint64_t slice = job_.tracer.on() ? 1U << 9U : 1U << 14U;
    if (!ideal_) slice = std::min(slice, until.count() - activity_.firings);
    const std::uint64_t most_firings = limits_.firings;
    for (std::uint64_t i = 0; i < slice; ++i) {
      if (queue_.empty()) return Ending::quiet;
      if (ideal_ && left_in_step_ == 0 && steps_ == until.count()) break;
      if (activity_.firings == most_firings) return Ending::firing_limit;
      if (!make_room()) return Ending::memory_full;
      if (ideal_ && !count_step()) return Ending::cycle_limit;
      fire_next();
      if (job_.console.closed()) return Ending::closed;
    }
    return queue_.empty() ? Ending::quiet : Ending::not_yet;
  }

  [[nodiscard]] Cycles clock() const override {
    return Cycles{ideal_ ? steps_ : activity_.firings};
  }
  [[nodiscard]] bool between_cycles() const override { return left_in_step_ == 0; }

  [[nodiscard]] traces::Sample sample() const override {
    return {clock(), activity_.firings, usage()};
  }

  [[nodiscard]] hw::Occupants occupants() const override {
    hw::Occupants all;
    if (firing_) all.push_back({"processor[0]", current_});
    for (std::size_t i = 0; i < queue_.size(); ++i)
      all.push_back({"ready_queue", queue_[i].firing});
    return all;
  }

  [[nodiscard]] traces::Progress progress() const override {
    return {activity_.firings, std::nullopt};
  }

  [[nodiscard]] traces::Statistics statistics() const override {
    traces::Statistics statistics;
    statistics.activity = activity_;
    statistics.counts = job_.setup.counts;
    statistics.profile = profile_;
    statistics.peak = peak_;
    statistics.peak.raise_to(usage());
    if (ideal_) statistics.steps = steps_;
    return statistics;
  }

  [[nodiscard]] const isa::Stores& stores() const override { return stores_; }
  [[nodiscard]] const isa::Collection& collection() const override { return collection_; }

 private:
  void compute(isa::LatencyClass /*latency*/) override {}

  void send(const isa::Token& token) override {
    count_packet(traces::packet_kind(token), token.destination);
    if (active_.accept(token, queue_.draft().firing)) enqueue();
  }

  isa::Word ask(const isa::Request& request) override {
    count_packet(traces::packet_kind(request), address_of(request));
    const isa::Unit unit = unit_of(request.operation);
    if (unit == isa::Unit::passive_memory) return passive_.serve(request);
    if (unit == isa::Unit::console) return job_.console.serve(request);
    isa::Word reply;
    if (active_.serve(request, reply, queue_.draft().firing)) enqueue();
    return reply;
  }

  void count_reduction(isa::Opcode opcode) override { ++activity_.reductions[base::raw(opcode)]; }
  [[nodiscard]] std::uint64_t time() const override { return clock().count(); }
  isa::ProcessPool& objects() override { return objects_; }

  void enqueue() {
    queue_.keep_draft();
    if (!queue_.back().firing.holds_cell) ++loose_;
  }

  void fire_next() {
    current_ = hw::take_chosen(*policy_, queue_).firing;
    if (!current_.holds_cell) --loose_;
    activity_.count(current_);
    origin_ = current_.instruction.origin;
    ++profile_[job_.program.index(origin_)].firings;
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
      left_in_step_ = queue_.size();
    }
    --left_in_step_;
    return true;
  }

  [[nodiscard]] isa::Usage usage() const {
    return {active_.cells() + loose_, passive_.words(), active_.processes() + 1};
  }

  /// Collects if that is due; returns false if a memory is full even so.
  bool make_room() {
    const isa::Usage used = usage();
    peak_.raise_to(used);
    return !used.exceeds(collection_.trigger()) || collect();
  }
  [[gnu::noinline]] bool collect() {
    isa::Reachability graph = collection_.new_graph();
    const std::uint64_t queued = hw::add_roots(queue_, graph);
    collection_.collect(stores_, std::move(graph), queued);
    const Cycles when = clock() - Cycles{between_cycles() ? 0U : 1U};
    job_.tracer.record({.kind = traces::EventKind::collect,
                        .component = processor,
                        .resource = collector,
                        .cycle = when,
                        .start = when});
    if (collection_.restarted()) restart();
    return !collection_.full();
  }

  void restart() {
    queue_.clear();
    loose_ = 0;
    left_in_step_ = std::min<std::uint64_t>(left_in_step_, 1);
    queue_.draft().firing = isa::logic::Restart::question(job_.program);
    enqueue();
  }

  hw::Job job_;
  isa::Runtime runtime_;
  bool ideal_;
  hw::Limits limits_;
  std::unique_ptr<hw::Policy> policy_;
  isa::ActiveStore active_;
  isa::PassiveStore passive_{runtime_.stores};
  isa::ProcessPool objects_ = isa::ProcessPool::of_objects(0, 1);
  isa::Stores stores_{{&active_}, {&passive_}, {&objects_}, &runtime_.stores, &runtime_.restart};
  isa::Collection collection_;
  std::vector<traces::SiteProfile> profile_;
  base::Ring<hw::Ready> queue_;
  isa::Firing current_;
  isa::Location origin_{};  // of `current_` as it began
  bool firing_ = false;
  std::uint64_t loose_ = 0;  // queued instructions that hold no cell
  traces::Activity activity_;
  isa::Usage peak_;
  std::uint64_t steps_ = 0;
  std::uint64_t left_in_step_ = 0;
};

}  // namespace

std::unique_ptr<hw::Engine> make_functional_engine(const hw::Job& job) {
  return std::make_unique<UntimedEngine>(job, false);
}

std::unique_ptr<hw::Engine> make_ideal_engine(const hw::Job& job) {
  return std::make_unique<UntimedEngine>(job, true);
}

}  // namespace tyne::sim
