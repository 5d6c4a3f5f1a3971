// A packet, and the pool in which it lies from being sent to being taken.
#pragma once

#include <deque>

#include "base/cycles.h"

namespace tyne::hw {

/// What does not depend on the content, which is all that the network needs.
template <class Wire>
struct BasicAnyPacket {
  typename Wire::Envelope envelope;
  base::Cycles arrival;
  /// In its buffer, or among the unused.
  BasicAnyPacket* next = nullptr;
};

template <class Wire, class Content>
struct BasicPacket : BasicAnyPacket<Wire> {
  Content content;
};

/// The place that was freed last is used first, so however many buffers there are, the packets stay
/// in the host's cache. Like the SystemC kernel, one serves the whole process.
template <class Packet>
class PacketPool {
 public:
  static Packet& take() {
    if (unused_ == nullptr) grow();
    Packet& packet = *unused_;
    unused_ = static_cast<Packet*>(packet.next);
    return packet;
  }
  /// It stays as it is until the next `take`.
  static void give_back(Packet& packet) {
    packet.next = unused_;
    unused_ = &packet;
  }

 private:
  struct alignas(64) Place {
    Packet packet;
  };

  [[gnu::noinline]] static void grow() {
    static std::deque<Place> places;
    unused_ = &places.emplace_back().packet;
  }

  static inline Packet* unused_ = nullptr;
};

}  // namespace tyne::hw
