// Notices that a run's live storage keeps growing, and finds the line of the program that grows it.
#pragma once

#include <optional>

#include "base/diagnostic.h"
#include "hw/engine.h"

namespace tyne::sim {

/// It only reads the machine, so it changes no count.
class GrowthWatch {
 public:
  GrowthWatch(const isa::Program& program, const isa::CollectionRule& rule)
      : program_(program), rule_(rule) {}

  /// Gives a warning once, after the first collection that finds a sixteenth of a memory live.
  std::optional<base::Remark> look(const hw::Engine& engine);

 private:
  const isa::Program& program_;
  isa::CollectionRule rule_;
  bool warned_ = false;
};

/// The line of the user's that answers for most of what the memories hold, and how it does so.
/// Nothing if no such line has fired.
std::optional<base::Remark> grower(const isa::Program& program, const hw::Engine& engine);

}  // namespace tyne::sim
