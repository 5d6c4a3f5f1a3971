// The waveform, for GTKWave. A processor runs ahead of the kernel's time, so its own variables
// would show the wrong cycle; these signals follow the events instead.
#include <fmt/format.h>

#include <cctype>
#include <vector>

#include "hw/probes/vcd_file.h"
#include "traces/events/sink.h"
#include "traces/statistics.h"

namespace tyne::hw {
namespace {

using base::one_cycle;
using base::raw;
using traces::EventKind;
using traces::Part;

/// `active_bank[3].tokens` becomes `active_bank_3.tokens`.
std::string scope_of(const traces::Component& component) {
  std::string scope = component.part == Part::link ? "network." : "";
  for (const char c : component.name) {
    if (c != ']') scope += std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '.' ? c : '_';
  }
  return scope;
}

std::string legend() {
  std::string text =
      "  Tyne waveform, format 1. A nanosecond stands for a cycle.\n  A processor's state:";
  for (std::size_t i = 0; i <= raw(traces::Cause::idle); ++i) {
    if (i != raw(traces::Cause::fetch)) text += fmt::format(" {} {}", i, traces::causes[i].name);
  }
  return text + "\n";
}

class VcdTrace final : public traces::Sink {
 public:
  VcdTrace(const std::string& path, const isa::Program& program) : file_(path), program_(program) {}

  [[nodiscard]] traces::EventKinds wants() const override {
    return {EventKind::hop,      EventKind::flit,  EventKind::arrive,
            EventKind::dispatch, EventKind::state, EventKind::depth};
  }
  [[nodiscard]] bool needs_cycles() const override { return true; }
  [[nodiscard]] std::uint64_t bytes_written() const override { return file_.bytes_written(); }

  void begin(const traces::Scene& scene) override {
    now_ = scene.window.from;
    signals_.resize(scene.components.size());
    file_.open(now_, legend());
    for (std::size_t i = 0; i < signals_.size(); ++i) {
      if (scene.chosen[i]) declare(scene.components[i], scene.flits, signals_[i]);
    }
  }

  void record(const traces::Event& event) override {
    pass_to(event.cycle);
    Signals& signals = signals_[raw(event.component)];
    if (is_level(event.kind)) {
      signals.level = event.level;
      signals.line = event.origin == traces::no_origin ? 0 : program_.line_of(event.origin);
      return;
    }
    if (signals.served == 0 && signals.channel == 0) serving_.push_back(&signals);
    if (event.kind == EventKind::flit) {
      signals.channel = event.context + 1U;
    } else {
      ++signals.served;
    }
  }

  void close(Cycles end) override {
    pass_to(end - one_cycle);
    file_.close(end);
  }

 private:
  struct Signals {
    std::uint32_t level = 0;
    std::uint32_t line = 0;
    // In this cycle.
    std::uint32_t served = 0;
    std::uint32_t channel = 0;
  };

  void declare(const traces::Component& component, bool flits, Signals& signals) {
    constexpr int state_bits = 4;
    constexpr int channel_bits = 7;
    constexpr int count_bits = 13;
    constexpr int all_bits = 32;
    const std::string scope = scope_of(component);
    const Part part = component.part;
    if (part == Part::processor) {
      signals.level = raw(traces::Cause::idle);
      file_.add(signals.level, scope + ".state", state_bits);
      file_.add(signals.line, scope + ".line", all_bits);
    }
    if (part == Part::collector) file_.add(signals.level, scope + ".holding", 1);
    if (part == Part::link && flits) file_.add(signals.channel, scope + ".channel", channel_bits);
    if (is_queue(part)) file_.add(signals.level, scope + ".depth", all_bits);
    if (is_server(part) || part == Part::link || part == Part::ready_queue || part == Part::tile) {
      file_.add(signals.served, scope + ".served", count_bits);
    }
  }

  void pass_to(Cycles cycle) {
    if (cycle <= now_) return;
    if (!serving_.empty()) file_.pass_to(now_ + one_cycle);
    for (Signals* signals : serving_) signals->served = signals->channel = 0;
    serving_.clear();
    file_.pass_to(now_ = cycle);
  }

  std::vector<Signals> signals_;  // of each component; the file refers to them
  VcdFile file_;
  const isa::Program& program_;
  std::vector<Signals*> serving_;
  Cycles now_;
};

const bool registered = traces::Sinks::add<VcdTrace>("vcd");

}  // namespace
}  // namespace tyne::hw
