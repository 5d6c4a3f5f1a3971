// Observers of the installed interface, as sinks of the simulator's events.
#include <fmt/format.h>

#include <algorithm>

#include "api/parts/guard.h"
#include "base/diagnostic.h"
#include "base/text.h"
#include "sim/own_parts.h"

namespace tyne {
namespace {

class AddedObserver final : public traces::Sink {
 public:
  AddedObserver(parts::Guard guard, traces::EventKind kind, Observer observer)
      : guard_(std::move(guard)), kind_(kind), observer_(std::move(observer)) {}

  [[nodiscard]] traces::EventKinds wants() const override { return {kind_}; }
  void begin(const traces::Scene& scene) override { scene_ = &scene; }

  void record(const traces::Event& event) override {
    using base::raw;
    const traces::Component& component = (*scene_)[event.component];
    Event shown;
    shown.cycle = (is_span(event.kind) ? event.start : event.cycle).count();
    shown.duration = event.duration.count();
    shown.component = component.name;
    if (event.resource != traces::no_component) shown.resource = (*scene_)[event.resource].name;
    shown.packet = traces::packet_names[raw(event.packet)];
    shown.reason = traces::all_causes[raw(event.reason)].name;
    if (kind_ == traces::EventKind::fire || kind_ == traces::EventKind::end)
      shown.opcode = row(event.opcode).name;
    shown.process = raw(event.address.process());
    shown.location = raw(event.address.location());
    shown.from = component.ends[0];
    shown.to = component.ends[1];
    guard_([&] { observer_(shown); });
  }

 private:
  parts::Guard guard_;
  traces::EventKind kind_;
  Observer observer_;
  const traces::Scene* scene_ = nullptr;
};

traces::EventKind kind_named(const std::string& name) {
  std::vector<std::string> names;
  for (std::uint8_t i = 0; !is_level(traces::EventKind{i}); ++i) {
    if (names.emplace_back(traces::event_names[i]) == name) return traces::EventKind{i};
  }
  throw Error(fmt::format("an observer's kind of event is {}, not {}{}", base::alternatives(names),
                          base::quoted(name), base::suggestion(name, names)));
}

}  // namespace

void add_observer(const std::string& kind, ObserverMaker make) {
  const traces::EventKind wanted = kind_named(kind);
  parts::check_part("observer of", kind, make != nullptr);
  const void* code = &make.target_type();
  sim::add_own_observer(
      [guard = parts::Guard("observer of", kind), wanted,
       make = std::move(make)](const hw::Setup& setup) -> std::unique_ptr<traces::Sink> {
        Observer observer = guard([&] { return make(parts::RunSetup(setup)); });
        if (!observer) return nullptr;
        return std::make_unique<AddedObserver>(guard, wanted, std::move(observer));
      },
      code);
}

}  // namespace tyne
