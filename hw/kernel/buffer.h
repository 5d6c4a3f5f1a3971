// A bounded first-in first-out buffer with one writer and one reader.
//
// What is sent in a cycle can be taken in a later one, and a place freed in a cycle can be filled
// in a later one. So it makes no difference whether the writer or the reader acts first.
//
// `Wire` names what the machine puts on every packet (Envelope), what watches a buffer (Meter), and
// how a content is shown whatever its type (Cargo, cargo_of).
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <vector>

#include "base/ring.h"
#include "base/utility.h"
#include "hw/kernel/agenda.h"

namespace tyne::hw {

template <class Wire, class Content>
struct BasicPacket {
  Content content;
  typename Wire::Envelope envelope;
  Cycles arrival;
};

/// What does not depend on the content, which is all that the network needs.
template <class Wire>
class BasicAnyBuffer {
 public:
  using Envelope = typename Wire::Envelope;
  using Meter = typename Wire::Meter;
  using Shown = BasicPacket<Wire, typename Wire::Cargo>;

  explicit BasicAnyBuffer(std::uint32_t capacity) : capacity_(capacity) {}
  virtual ~BasicAnyBuffer() = default;

  // For the writer. A packet takes its place when it is sent, before it arrives.

  void set_writer(Module& writer) { writer_ = &writer; }
  [[nodiscard]] bool has_room(Cycles now) const { return occupied(now) < capacity_; }
  [[nodiscard]] std::uint32_t room(Cycles now) const { return capacity_ - occupied(now); }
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
  [[nodiscard]] Envelope& envelope() const { return *front_; }
  /// Passes the oldest packet to a buffer of the same content.
  virtual void forward(BasicAnyBuffer& next, Cycles now, Cycles latency) = 0;
  [[nodiscard]] virtual std::unique_ptr<BasicAnyBuffer> make_another(
      std::uint32_t capacity) const = 0;

  [[nodiscard]] virtual std::vector<Shown> contents() const = 0;

  void set_meter(Meter& meter) { meter_ = &meter; }
  /// Null if it has none.
  [[nodiscard]] const Meter* meter() const { return meter_; }

 protected:
  void added(Cycles now, Cycles arrival, Envelope& front) {
    front_ = &front;
    base::invariant(has_room(now) && arrival > now);
    if (size_++ == 0) {
      arrival_ = arrival;
      agenda_ != nullptr ? agenda_->notice(arrival, port_, now) : reader_->wake_at(arrival);
    }
    if (meter_ != nullptr) meter_->added(now, occupied(now));
  }

  void removed(Cycles now, Cycles next_arrival, Envelope& front) {
    front_ = &front;
    base::invariant(ready(now));
    if (meter_ != nullptr) meter_->removed(arrival_, now);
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
  Envelope* front_ = nullptr;
  Cycles freed_in_;
  std::uint32_t freed_ = 0;
  std::uint32_t size_ = 0;
  std::uint32_t capacity_;
  std::uint32_t port_ = 0;
  Agenda* agenda_ = nullptr;
  Module* reader_ = nullptr;
  Module* writer_ = nullptr;
  Meter* meter_ = nullptr;
  bool writer_waits_ = false;
};

template <class Wire, class Content>
class BasicBuffer : public BasicAnyBuffer<Wire> {
 public:
  using Any = BasicAnyBuffer<Wire>;
  using Packet = BasicPacket<Wire, Content>;
  using Any::Any;

  /// Needs room, and a latency of at least a cycle. A packet never overtakes another.
  void send(const Content& content, const typename Any::Envelope& envelope, Cycles now,
            Cycles latency) {
    const Cycles arrival =
        this->empty() ? now + latency : std::max(now + latency, packets_.back().arrival);
    Packet& packet = packets_.draft();
    packet.content = content;
    packet.envelope = envelope;
    packet.arrival = arrival;
    packets_.keep_draft();
    this->added(now, arrival, packets_.front().envelope);
  }

  [[nodiscard]] const Packet& front() const { return packets_.front(); }
  void pop(Cycles now) {
    packets_.pop_front();
    this->removed(now, packets_.empty() ? Cycles::never() : packets_.front().arrival,
                  packets_.front().envelope);
  }

  [[gnu::flatten]] void forward(Any& next, Cycles now, Cycles latency) final {
    static_cast<BasicBuffer&>(next).send(front().content, front().envelope, now, latency);
    pop(now);
  }
  [[nodiscard]] std::unique_ptr<Any> make_another(std::uint32_t capacity) const final {
    return std::make_unique<BasicBuffer>(capacity);
  }
  [[nodiscard]] std::vector<typename Any::Shown> contents() const final {
    std::vector<typename Any::Shown> all;
    for (std::size_t i = 0; i < packets_.size(); ++i) {
      const auto& [content, envelope, arrival] = packets_[i];
      if (const auto cargo = Wire::cargo_of(content)) all.push_back({*cargo, envelope, arrival});
    }
    return all;
  }

 private:
  base::Ring<Packet> packets_;
};

}  // namespace tyne::hw
