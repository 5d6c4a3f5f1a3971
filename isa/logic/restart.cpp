#include "isa/logic/restart.h"

namespace tyne::isa::logic {
namespace {

/// So that a run which prints for ever needs no more host memory than this.
constexpr std::uint64_t most_remembered = std::uint64_t{64} << 20U;
constexpr std::uint64_t bytes_for_an_entry = 64;

}  // namespace

bool Restart::is_new(const std::string& line) {
  if (depth_first_) {
    const auto known = printed_.find(line);
    if (known == printed_.end()) return true;
    if (--known->second == 0) printed_.erase(known);
    return false;
  }
  if (bytes_ <= most_remembered && ++printed_[line] == 1)
    bytes_ += line.size() + bytes_for_an_entry;
  return true;
}

bool Restart::begin() {
  if (depth_first_ || rivals_ <= 0 || bytes_ > most_remembered) return false;
  depth_first_ = true;
  return true;
}

Firing Restart::question(const Program& program) {
  Firing firing;
  firing.address = {main_process, Location{0}};
  firing.instruction = program.at(Location{0});
  return firing;
}

}  // namespace tyne::isa::logic
