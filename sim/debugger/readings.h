// Finds the value of one symbol for one frame, wherever its mechanism keeps it.
#pragma once

#include <span>

#include "sim/debugger/frames.h"

namespace tyne::sim::debugger {

struct Reading {
  const isa::Symbol* symbol = nullptr;
  /// What follows the name: "= 3", or why there is no value.
  std::string text;
  bool found = false;
};

struct Viewer {
  const Snapshot& memory;
  const Player& player;
  /// The one that looks, and those behind it.
  std::span<const Frame> frames;

  [[nodiscard]] bool sees(const isa::Symbol& symbol) const;
  /// A history has one for each time.
  [[nodiscard]] std::vector<Reading> read(const isa::Symbol& symbol) const;

 private:
  [[nodiscard]] Reading shown(const isa::Symbol& symbol, isa::Word value) const;
  [[nodiscard]] std::optional<isa::Word> live_token(const isa::Symbol& symbol) const;
  [[nodiscard]] Reading read_token(const isa::Symbol& symbol) const;
  [[nodiscard]] Reading read_word(const isa::Symbol& symbol) const;
  [[nodiscard]] std::optional<Reading> argument(const isa::Symbol& symbol) const;
  [[nodiscard]] Reading read_node(const isa::Symbol& symbol) const;
  [[nodiscard]] std::vector<Reading> read_history(const isa::Symbol& symbol) const;
};

}  // namespace tyne::sim::debugger
