// A bounded first-in first-out buffer with one writer and one reader.
//
// What is sent in a cycle can be taken in a later one, and a place freed in a cycle can be filled
// in a later one. So it makes no difference whether the writer or the reader acts first.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>

#include "base/ring.h"
#include "base/utility.h"
#include "hw/floorplan.h"
#include "hw/kernel.h"
#include "hw/meter.h"

namespace tyne::hw {

struct Envelope {
  Endpoint from{};
  Endpoint to{};
  /// Which context of a processor asks, or is answered.
  std::uint32_t context = 0;

  [[nodiscard]] Envelope reply() const { return {to, from, context}; }
};

template <class Content>
struct Packet {
  Content content;
  Envelope envelope;
  Cycles arrival;
};

/// What does not depend on the content, which is all that the network needs.
class AnyBuffer {
 public:
  explicit AnyBuffer(std::uint32_t capacity) : capacity_(capacity) {}
  virtual ~AnyBuffer() = default;

  // For the writer. A packet takes its place when it is sent, before it arrives.

  void set_writer(Watcher& writer) { writer_ = &writer; }
  [[nodiscard]] bool has_room(Cycles now) const { return occupied(now) < capacity_; }
  /// When there is no room, has the writer told once there is.
  void await_room(Cycles now) {
    if (size_ < capacity_) {
      writer_->notice(now + one_cycle, 0);
    } else {
      writer_waits_ = true;
    }
  }

  // For the reader. It is told of a packet sent to an empty buffer, and of no other.

  void set_reader(Watcher& reader, std::uint32_t port = 0) {
    reader_ = &reader;
    port_ = port;
  }
  /// When the oldest packet arrives; never, if there is none.
  [[nodiscard]] Cycles arrival() const { return arrival_; }
  [[nodiscard]] bool ready(Cycles now) const { return arrival_ <= now; }
  [[nodiscard]] bool empty() const { return size_ == 0; }

  [[nodiscard]] virtual const Envelope& envelope() const = 0;
  /// Passes the oldest packet to a buffer of the same content.
  virtual void forward(AnyBuffer& next, Cycles now, Cycles latency) = 0;
  [[nodiscard]] virtual std::unique_ptr<AnyBuffer> make_another(std::uint32_t capacity) const = 0;

  [[nodiscard]] const Meter& meter() const { return meter_; }

 protected:
  void added(Cycles now, Cycles arrival) {
    base::invariant(has_room(now) && arrival > now);
    if (size_++ == 0) {
      arrival_ = arrival;
      reader_->notice(arrival, port_);
    }
    meter_.depth(occupied(now));
  }

  void removed(Cycles now, Cycles next_arrival) {
    base::invariant(ready(now));
    meter_.served(arrival_, now);
    meter_.busy(arrival_, now + one_cycle);
    arrival_ = next_arrival;
    --size_;
    freed_ = freed_in_ == now ? freed_ + 1 : 1;
    freed_in_ = now;
    if (std::exchange(writer_waits_, false)) writer_->notice(now + one_cycle, 0);
  }

 private:
  [[nodiscard]] std::uint32_t occupied(Cycles now) const {
    return size_ + (freed_in_ == now ? freed_ : 0);
  }

  Cycles arrival_ = Cycles::never();
  Cycles freed_in_;
  std::uint32_t freed_ = 0;
  std::uint32_t size_ = 0;
  std::uint32_t capacity_;
  std::uint32_t port_ = 0;
  Watcher* reader_ = nullptr;
  Watcher* writer_ = nullptr;
  bool writer_waits_ = false;
  Meter meter_;
};

template <class Content>
class Buffer : public AnyBuffer {
 public:
  using AnyBuffer::AnyBuffer;

  /// Needs room, and a latency of at least a cycle. A packet never overtakes another.
  void send(const Content& content, const Envelope& envelope, Cycles now, Cycles latency) {
    const Cycles arrival =
        empty() ? now + latency : std::max(now + latency, packets_.back().arrival);
    Packet<Content>& packet = packets_.draft();
    packet.content = content;
    packet.envelope = envelope;
    packet.arrival = arrival;
    packets_.keep_draft();
    added(now, arrival);
  }

  [[nodiscard]] const Packet<Content>& front() const { return packets_.front(); }
  void pop(Cycles now) {
    packets_.pop_front();
    removed(now, packets_.empty() ? Cycles::never() : packets_.front().arrival);
  }

  [[nodiscard]] const Envelope& envelope() const final { return front().envelope; }
  void forward(AnyBuffer& next, Cycles now, Cycles latency) final {
    static_cast<Buffer&>(next).send(front().content, front().envelope, now, latency);
    pop(now);
  }
  [[nodiscard]] std::unique_ptr<AnyBuffer> make_another(std::uint32_t capacity) const final {
    return std::make_unique<Buffer>(capacity);
  }

 private:
  base::Ring<Packet<Content>> packets_;
};

}  // namespace tyne::hw
