// The values of histories that are kept between demands (Wendelborn 5.4): where each lies, and
// which a collection retires.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <unordered_map>

#include "isa/program.h"

namespace tyne::isa {

/// Slot 5 of `memo`.
enum class Keeping : std::uint8_t {
  plain,
  rising,    ///< each value needs the one before it
  constant,  ///< the value at time 0 serves for all
  fed,       ///< `feed` gives the values, so none is computed or retired
  fed_constant,
};

/// What the `memo` that starts a history's procedure says of it.
struct KeptSite {
  Location location{};
  std::uint32_t key = 0;
  /// How many histories its instance keeps.
  std::uint32_t keys = 1;
  Keeping keeping = Keeping::plain;

  /// Nothing unless the instruction there is a well-formed `memo`.
  static std::optional<KeptSite> at(const Program& program, Location location);

  [[nodiscard]] bool is_fed() const { return keeping >= Keeping::fed; }
  [[nodiscard]] bool is_constant() const {
    return keeping == Keeping::constant || keeping == Keeping::fed_constant;
  }
  [[nodiscard]] std::uint32_t last_time() const { return (max_location - key) / keys; }
  /// The write-once cell of a value.
  [[nodiscard]] Address cell(ProcessId instance, std::uint32_t time) const {
    return {instance, Location{time * keys + key}};
  }
};

struct KeptValue {
  KeptSite site;
  std::uint32_t time = 0;

  /// Nothing if the cell is not that of a kept value.
  static std::optional<KeptValue> in(const Program& program, Address address,
                                     const Instruction& cell);
};

/// "'x' at time 3".
std::string to_string(const Program& program, const KeptValue& value);

/// Values are spared in runs of this many times, and a history is climbed in steps of as many.
inline constexpr std::uint32_t kept_span = 16;

/// Chooses the values to drop: those that lie behind all of their history's readers. It spares the
/// newest, and older runs ever more thinly, so that a value that is needed after all is computed
/// again from one about as far back as it is from the newest.
class Retirement {
 public:
  explicit Retirement(const Program& program) : program_(program) {}

  // At each collection these are called in this order.

  /// `used` says whether the cell was made or asked for since the last collection.
  void note(Address address, const Instruction& cell, bool used);
  /// When memory is short, all that was not used goes.
  void decide(bool short_of_memory);
  /// For a cell that was not used.
  bool takes(Address address, const Instruction& cell);

 private:
  static constexpr std::uint32_t never = 0xFFFFFFFF;

  struct History {
    bool noted = false;
    std::uint32_t newest = 0;
    /// The earliest time used in the collections watched, apart from the first run, which is
    /// spared.
    std::uint32_t slowest_reader = never;
    std::uint32_t watched = 0;
    /// How many collections to watch for. It doubles whenever a reader turns up among the retired.
    std::uint32_t patience = 1;
    /// In this collection, values before this time may go.
    std::uint32_t limit = 0;
    /// None has gone from this time on.
    std::uint32_t retired_until = 0;
  };

  History& history_of(Address address, const KeptValue& value) {
    return histories_[value.site.cell(address.process(), 0).bits()];
  }

  const Program& program_;
  bool short_of_memory_ = false;
  std::unordered_map<std::uint64_t, History> histories_;
};

}  // namespace tyne::isa
