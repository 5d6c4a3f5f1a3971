// A run-time error of the simulated program.
#pragma once

#include <optional>
#include <stdexcept>
#include <string>

#include "isa/address.h"

namespace tyne::isa {

/// It names instructions; the program's source map turns them into places.
class Fault : public std::runtime_error {
 public:
  Fault(Location location, const std::string& text, std::optional<Location> sender = std::nullopt)
      : std::runtime_error(text), location_(location), sender_(sender) {}

  [[nodiscard]] Location location() const { return location_; }
  /// The sender of the token at fault.
  [[nodiscard]] std::optional<Location> sender() const { return sender_; }

 private:
  Location location_;
  std::optional<Location> sender_;
};

}  // namespace tyne::isa
