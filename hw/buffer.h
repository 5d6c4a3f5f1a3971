// A bounded first-in first-out buffer with one writer and one reader.
//
// What is sent in a cycle can be taken in a later one, and a place freed in a cycle can be filled
// in a later one. So it makes no difference whether the writer or the reader acts first.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <type_traits>
#include <vector>

#include "base/ring.h"
#include "base/utility.h"
#include "hw/agenda.h"
#include "hw/envelope.h"
#include "hw/meter.h"
#include "hw/occupant.h"

namespace tyne::hw {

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

  void set_writer(Module& writer) { writer_ = &writer; }
  [[nodiscard]] bool has_room(Cycles now) const { return occupied(now) < capacity_; }
  /// When there is no room, has the writer told once there is.
  void await_room(Cycles now) {
    if (size_ < capacity_) {
      writer_->wake_at(now + one_cycle);
    } else {
      writer_waits_ = true;
    }
  }

  // For the reader. It is told of a packet sent to an empty buffer, and of no other.

  void set_reader(Module& reader) { reader_ = &reader; }
  void set_reader(Agenda& agenda, std::uint32_t port) {
    agenda_ = &agenda;
    port_ = port;
  }
  /// When the oldest packet arrives; never, if there is none.
  [[nodiscard]] Cycles arrival() const { return arrival_; }
  [[nodiscard]] bool ready(Cycles now) const { return arrival_ <= now; }
  [[nodiscard]] bool empty() const { return size_ == 0; }

  /// Of the oldest packet.
  [[nodiscard]] const Envelope& envelope() const { return *front_; }
  /// Passes the oldest packet to a buffer of the same content.
  virtual void forward(AnyBuffer& next, Cycles now, Cycles latency) = 0;
  [[nodiscard]] virtual std::unique_ptr<AnyBuffer> make_another(std::uint32_t capacity) const = 0;

  [[nodiscard]] virtual std::vector<Packet<Cargo>> contents() const = 0;

  void set_meter(QueueMeter& meter) { meter_ = &meter; }
  [[nodiscard]] traces::ComponentId id() const {
    return meter_ != nullptr ? meter_->id : traces::no_component;
  }

 protected:
  void added(Cycles now, Cycles arrival, const Envelope& front) {
    front_ = &front;
    base::invariant(has_room(now) && arrival > now);
    if (size_++ == 0) {
      arrival_ = arrival;
      agenda_ != nullptr ? agenda_->notice(arrival, port_, now) : reader_->wake_at(arrival);
    }
    if (meter_ == nullptr) return;
    meter_->depth(occupied(now));
    meter_->rise(now);
  }

  void removed(Cycles now, Cycles next_arrival, const Envelope& front) {
    front_ = &front;
    base::invariant(ready(now));
    if (meter_ != nullptr) {
      meter_->served(arrival_, now);
      meter_->busy(arrival_, now + one_cycle);
      meter_->fall(now);
    }
    arrival_ = next_arrival;
    --size_;
    freed_ = freed_in_ == now ? freed_ + 1 : 1;
    freed_in_ = now;
    if (writer_waits_) [[unlikely]] {
      writer_waits_ = false;
      writer_->wake_at(now + one_cycle);
    }
  }

 private:
  [[nodiscard]] std::uint32_t occupied(Cycles now) const {
    return size_ + (freed_in_ == now ? freed_ : 0);
  }

  Cycles arrival_ = Cycles::never();
  const Envelope* front_ = nullptr;
  Cycles freed_in_;
  std::uint32_t freed_ = 0;
  std::uint32_t size_ = 0;
  std::uint32_t capacity_;
  std::uint32_t port_ = 0;
  Agenda* agenda_ = nullptr;
  Module* reader_ = nullptr;
  Module* writer_ = nullptr;
  QueueMeter* meter_ = nullptr;
  bool writer_waits_ = false;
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
    added(now, arrival, front().envelope);
  }

  [[nodiscard]] const Packet<Content>& front() const { return packets_.front(); }
  void pop(Cycles now) {
    packets_.pop_front();
    removed(now, packets_.empty() ? Cycles::never() : packets_.front().arrival, front().envelope);
  }

  [[gnu::flatten]] void forward(AnyBuffer& next, Cycles now, Cycles latency) final {
    ++packets_.front().envelope.hops;
    static_cast<Buffer&>(next).send(front().content, front().envelope, now, latency);
    pop(now);
  }
  [[nodiscard]] std::unique_ptr<AnyBuffer> make_another(std::uint32_t capacity) const final {
    return std::make_unique<Buffer>(capacity);
  }
  [[nodiscard]] std::vector<Packet<Cargo>> contents() const final {
    std::vector<Packet<Cargo>> all;
    for (std::size_t i = 0; i < packets_.size(); ++i) {
      const auto& [content, envelope, arrival] = packets_[i];
      if constexpr (std::is_constructible_v<Cargo, Content>) {
        all.push_back({content, envelope, arrival});
      } else if constexpr (requires { content.firing; }) {
        all.push_back({content.firing, envelope, arrival});
      }
    }
    return all;
  }

 private:
  base::Ring<Packet<Content>> packets_;
};

}  // namespace tyne::hw
