// The sizes and costs of a machine. sim/config_keys.cpp gives each its default, range and meaning.
#pragma once

#include <array>
#include <cstdint>
#include <string>

#include "base/cycles.h"
#include "isa/collection.h"
#include "isa/machine.h"

namespace tyne::hw {

using base::Cycles;
using base::one_cycle;

struct ProcessorConfig {
  std::uint32_t count = 0;
  std::uint32_t contexts = 0;
  std::array<Cycles, isa::latency_class_names.size()> latency{};
};

/// A bank serves up to `ports` requests, then rests until `interval` cycles have passed. Each
/// result appears `latency` cycles after its request was served.
struct BankTiming {
  Cycles latency;
  Cycles interval;
  std::uint32_t ports = 0;
  /// Each step of a search for a version holds up the whole bank for so long.
  Cycles search{};
};

struct MemoryConfig {
  std::uint32_t banks = 0;
  BankTiming timing;
  std::uint32_t request_depth = 0;
  std::string mapping;
};

struct OutboxConfig {
  std::uint32_t depth = 0;
  Cycles spill_latency;
};

struct ReadyQueueConfig {
  std::string policy;
  std::string placement;
  Cycles latency;
  std::uint32_t ports = 0;
  std::uint32_t capacity = 0;
  Cycles spill_latency;
  std::uint32_t plenty = 0;
  std::uint32_t patience = 0;

  [[nodiscard]] bool distributed() const { return placement == "distributed"; }
};

struct NetworkConfig {
  std::string topology;
  Cycles latency;
  std::uint32_t width = 0;
  std::uint32_t depth = 0;
  std::uint32_t mesh_columns = 0;
};

struct CollectionCost {
  Cycles latency;
  Cycles trace;
  Cycles sweep;
};

/// Zero means no limit.
struct Limits {
  Cycles cycles;
  std::uint64_t firings = 0;

  [[nodiscard]] Cycles most_cycles() const { return cycles == Cycles{} ? Cycles::never() : cycles; }
  [[nodiscard]] std::uint64_t most_firings() const {
    return firings == 0 ? ~std::uint64_t{0} : firings;
  }
};

struct MachineConfig {
  ProcessorConfig processors;
  MemoryConfig active_memory;
  MemoryConfig passive_memory;
  std::uint32_t token_queue_depth = 0;
  OutboxConfig outbox;
  ReadyQueueConfig ready_queue;
  NetworkConfig network;
  Cycles console_latency;
  isa::CollectionRule collection;
  CollectionCost collection_cost;
  isa::ThreadRule threads;
  Limits limits;
  std::uint64_t seed = 0;
};

}  // namespace tyne::hw
