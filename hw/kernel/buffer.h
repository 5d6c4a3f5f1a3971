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

#include <utility>
#include "base/utility.h"
#include "hw/kernel/agenda.h"
#include "hw/kernel/packet.h"

namespace tyne::hw {

/// A chain through its packets, so that passing one on copies nothing.
template <class Wire>
class BasicAnyBuffer {
 public:
  using Envelope = typename Wire::Envelope;
  using Meter = typename Wire::Meter;
  using AnyPacket = BasicAnyPacket<Wire>;
  using Shown = BasicPacket<Wire, typename Wire::Cargo>;

  explicit BasicAnyBuffer(std::uint32_t capacity) : capacity_(capacity) {}
  virtual ~BasicAnyBuffer() = default;
  BasicAnyBuffer(const BasicAnyBuffer&) = delete;
  BasicAnyBuffer& operator=(const BasicAnyBuffer&) = delete;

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
  [[nodiscard]] Cycles arrival() const { return empty() ? Cycles::never() : front_->arrival; }
  [[nodiscard]] bool ready(Cycles now) const { return !empty() && front_->arrival <= now; }
  [[nodiscard]] bool empty() const { return size_ == 0; }

  /// Of the oldest packet.
  [[nodiscard]] Envelope& envelope() const { return front_->envelope; }
  /// Passes the oldest packet to a buffer of the same content.
  void forward(BasicAnyBuffer& next, Cycles now, Cycles latency) {
    next.append(remove(now), now, latency);
  }
  [[nodiscard]] virtual std::unique_ptr<BasicAnyBuffer> make_another(
      std::uint32_t capacity) const = 0;

  [[nodiscard]] virtual std::vector<Shown> contents() const = 0;

  void set_meter(Meter& meter) { meter_ = &meter; }
  /// Null if it has none.
  [[nodiscard]] const Meter* meter() const { return meter_; }

 protected:
  /// Null if there is none.
  [[nodiscard]] AnyPacket* oldest() const { return front_; }

  void append(AnyPacket& packet, Cycles now, Cycles latency) {
    base::invariant(has_room(now) && latency > Cycles{});
    packet.arrival = now + latency;
    packet.next = nullptr;
    if (size_++ == 0) {
      front_ = &packet;
      agenda_ != nullptr ? agenda_->notice(packet.arrival, port_, now)
                         : reader_->wake_at(packet.arrival);
    } else {
      packet.arrival = std::max(packet.arrival, back_->arrival);
      back_->next = &packet;
    }
    back_ = &packet;
    if (meter_ != nullptr) meter_->added(now, occupied(now));
  }

  AnyPacket& remove(Cycles now) {
    base::invariant(ready(now));
    AnyPacket& packet = *std::exchange(front_, front_->next);
    if (meter_ != nullptr) meter_->removed(packet.arrival, now);
    freed_ = freed_in_ == now ? freed_ + 1 : 1;
    freed_in_ = now;
    if (size_-- == capacity_ && std::exchange(writer_waits_, false))
      writer_->wake_at(now + one_cycle);
    return packet;
  }

 private:
  [[nodiscard]] std::uint32_t occupied(Cycles now) const {
    return size_ + (freed_in_ == now ? freed_ : 0);
  }

  // These matter only while it is full.
  Module* writer_ = nullptr;
  bool writer_waits_ = false;
  // These fill one line of the host's cache.
  alignas(64) AnyPacket* front_ = nullptr;
  AnyPacket* back_ = nullptr;
  Cycles freed_in_;
  std::uint32_t freed_ = 0;
  std::uint32_t size_ = 0;
  std::uint32_t capacity_;
  std::uint32_t port_ = 0;
  Agenda* agenda_ = nullptr;
  Module* reader_ = nullptr;
  Meter* meter_ = nullptr;
};

template <class Wire, class Content>
class BasicBuffer : public BasicAnyBuffer<Wire> {
 public:
  using Any = BasicAnyBuffer<Wire>;
  using Packet = BasicPacket<Wire, Content>;
  using Any::Any;

  ~BasicBuffer() override {
    for (auto* packet = this->oldest(); packet != nullptr;)
      Pool::give_back(static_cast<Packet&>(*std::exchange(packet, packet->next)));
  }

  /// Needs room, and a latency of at least a cycle. A packet never overtakes another.
  void send(const Content& content, const typename Any::Envelope& envelope, Cycles now,
            Cycles latency) {
    Packet& packet = Pool::take();
    packet.content = content;
    packet.envelope = envelope;
    this->append(packet, now, latency);
  }

  [[nodiscard]] const Packet& front() const { return static_cast<const Packet&>(*this->oldest()); }
  /// The reference holds until another packet of this content is sent, to any buffer.
  const Packet& pop(Cycles now) {
    auto& packet = static_cast<Packet&>(this->remove(now));
    Pool::give_back(packet);
    return packet;
  }

  [[nodiscard]] std::unique_ptr<Any> make_another(std::uint32_t capacity) const final {
    return std::make_unique<BasicBuffer>(capacity);
  }
  [[nodiscard]] std::vector<typename Any::Shown> contents() const final {
    std::vector<typename Any::Shown> all;
    for (const auto* packet = this->oldest(); packet != nullptr; packet = packet->next) {
      if (const auto cargo = Wire::cargo_of(static_cast<const Packet*>(packet)->content))
        all.push_back({{packet->envelope, packet->arrival}, *cargo});
    }
    return all;
  }

 private:
  using Pool = PacketPool<Packet>;
};

}  // namespace tyne::hw
