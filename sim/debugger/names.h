// The program's own names, on a machine that stands still: `print`, `watch` and `backtrace`.
#pragma once

#include <string_view>

#include "sim/debugger/frames.h"
#include "sim/debugger/views.h"

namespace tyne::sim::debugger {

/// A `stop` is what the run has stopped at; nothing before the first firing. To look at it, the
/// player may run again up to where it is.
class Names {
 public:
  Names(const isa::Program& program, Player& player) : program_(program), player_(player) {}

  [[nodiscard]] Lines backtrace(const std::optional<Happening>& stop) const;
  /// A line for each definition that the frame can see. Throws base::Error if there is none.
  [[nodiscard]] Lines print(std::string_view name, const std::optional<Happening>& stop,
                            std::size_t frame) const;

  [[nodiscard]] bool has(std::string_view name) const;
  /// Throws base::Error if `gets_value` can never hold.
  void require_watchable(std::string_view name) const;
  /// Of the happening that the player has just passed.
  [[nodiscard]] bool gets_value(std::string_view name, const Happening& happening) const;

 private:
  using Symbols = std::vector<const isa::Symbol*>;
  using Look = std::function<void(const std::vector<Frame>&, const Snapshot&)>;

  /// Throws base::Error if there is none.
  [[nodiscard]] Symbols named(std::string_view name) const;
  void with_frames(const Happening& stop, const Look& look) const;
  [[nodiscard]] Lines print_outer(const Symbols& symbols,
                                  const std::optional<Happening>& stop) const;

  const isa::Program& program_;
  Player& player_;
};

}  // namespace tyne::sim::debugger
