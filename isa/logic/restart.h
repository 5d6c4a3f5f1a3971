// What a search needs in order to begin again, depth first, when its branches have filled memory.
//
// A branch keeps no way back, so none can be dropped alone and made again later. And holding
// branches back before memory is full would leave the leftmost only what the others had not taken.
#pragma once

#include <cstdint>
#include <string>
#include <unordered_map>

#include "isa/packet.h"
#include "isa/program.h"

namespace tyne::isa::logic {

class Restart {
 public:
  /// Whether the search has begun again. Only its leftmost branch may then make a call or print.
  [[nodiscard]] bool depth_first() const { return depth_first_; }

  void note_branches(std::int64_t more) { rivals_ += more; }
  /// Notes a line that the first attempt prints. In the second, returns false for one that the
  /// first has printed.
  bool is_new(const std::string& line);

  /// Returns false if beginning again could not help, or would print a line twice.
  bool begin();
  /// The firing that asks the question.
  static Firing question(const Program& program);

 private:
  /// How often each line has been printed, and not yet met again.
  std::unordered_map<std::string, std::uint64_t> printed_;
  std::uint64_t bytes_ = 0;
  /// Those that a cut has pruned never end, so there may be fewer.
  std::int64_t rivals_ = 0;
  bool depth_first_ = false;
};

}  // namespace tyne::isa::logic
