// A debugger that is given commands, and whose answers are kept.
#pragma once

#include <initializer_list>
#include <string>

#include "sim/debugger/debugger.h"
#include "tests/support/harness.h"

namespace tyne::tests {

class Debugging {
 public:
  explicit Debugging(const Trial& trial)
      : program_(compile(trial)),
        config_(config_with(trial.settings)),
        debugger_(program_, config_, options_of(trial, program_), trial.standard_input,
                  [this](std::string_view text) { said_ += text; }) {}

  /// What the last of the commands says.
  std::string operator()(std::initializer_list<std::string> commands) {
    for (const std::string& command : commands) {
      said_.clear();
      debugger_.execute(command);
    }
    return said_;
  }
  std::string operator()(const std::string& command) { return (*this)({command}); }
  std::string state() {
    std::string all;
    for (const char* view :
         {"limit 0", "processors", "queues", "active", "passive", "waits", "stats"})
      all += (*this)(view);
    return all;
  }
  [[nodiscard]] const sim::debugger::Player& player() const { return debugger_.player(); }

 private:
  isa::Program program_;
  sim::Config config_;
  std::string said_;
  sim::debugger::Debugger debugger_;
};

}  // namespace tyne::tests
