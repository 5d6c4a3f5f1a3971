#include "hw/probes/errand_probe.h"

namespace tyne::hw {
namespace {

const isa::Counter sent_counter{"ready_queue.sent", "instructions",
                                "Those dealt or handed out to another tile, as packets.",
                                isa::when_timed};
const isa::Counter stolen_counter{"ready_queue.stolen", "instructions",
                                  "Those that a queue gave to one that had asked for work.",
                                  isa::when_timed};
const isa::Counter asked_counter{"ready_queue.steal_requests", "packets",
                                 "Requests for work, standing ones included.", isa::when_timed};
const isa::Counter news_counter{"ready_queue.load_news", "packets",
                                "Those by which a tile told a neighbour of its load.",
                                isa::when_timed};

traces::PacketKind packet_kind(const Errand& errand) {
  using traces::PacketKind;
  if (errand.firing) return PacketKind::instruction;
  if (errand.kind == Errand::Kind::vacancy) return PacketKind::vacancy;
  return errand.kind == Errand::Kind::load ? PacketKind::load : PacketKind::steal;
}

}  // namespace

void ErrandProbe::posted(const Errand& errand, Envelope& envelope, Cycles due) {
  envelope.kind = packet_kind(errand);
  ++posted_[base::raw(errand.kind)];
  if (envelope.trail != traces::Trail{})
    instruments_.trails.reach(envelope.trail, traces::Leg::dispatch, due);
}

void ErrandProbe::read(traces::Statistics& statistics, traces::Timing& /*timing*/) const {
  using enum Errand::Kind;
  const auto of = [this](Errand::Kind kind) { return posted_[base::raw(kind)]; };
  statistics.counts.add(sent_counter, of(dealt) + of(dispatched));
  statistics.counts.add(stolen_counter, of(stolen) + of(gift) + of(more));
  statistics.counts.add(asked_counter, of(steal) + of(standing));
  statistics.counts.add(news_counter, of(load));
}

}  // namespace tyne::hw
