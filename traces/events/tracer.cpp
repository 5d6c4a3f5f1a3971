#include "traces/events/tracer.h"

namespace tyne::traces {

Tracer::Tracer(const std::vector<Sink*>& traces, const std::vector<Sink*>& observers)
    : traces_(traces), observers_(observers) {
  wanted_.add(traces_.wanted());
  wanted_.add(observers_.wanted());
}

void Tracer::begin(const Scene& whole, const Scene& selected) {
  observers_.begin(whole);
  traces_.begin(selected);
}

void Tracer::record(const Event& event) {
  traces_.record(event);
  observers_.record(event);
}

void Tracer::fire(Cycles now, ComponentId processor, std::uint16_t context,
                  const FiringDetails& details) {
  traces_.fire(now, processor, context, details);
  if (observers_.wanted().has(EventKind::fire)) observers_.fire(now, processor, context, details);
}

void Tracer::level(EventKind kind, ComponentId component, Cycles from, std::uint32_t value,
                   isa::Location origin) {
  record({.kind = kind, .component = component, .cycle = from, .level = value, .origin = origin});
}

void Tracer::flush(Cycles end) {
  traces_.flush(end);
  observers_.flush(end);
}

void Tracer::cut_off(Cycles end) {
  traces_.cut_off(end);
  observers_.cut_off(end);
}

}  // namespace tyne::traces
