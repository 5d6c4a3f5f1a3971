// The program's input and output, on the host.
#pragma once

#include <cstdint>
#include <functional>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "isa/firing/machine.h"
#include "sim/io/histories.h"

namespace tyne::sim {

/// Receives the program's output. May throw base::Error.
using Output = std::function<void(std::string_view)>;

class HostConsole final : public isa::Console {
 public:
  /// It closes after `count` values. `advice` ends the message if `input` runs out.
  HostConsole(const isa::Program& program, const std::vector<History>& histories,
              std::optional<std::uint64_t> count, std::istream& input, std::string advice,
              Output output);

  isa::Word serve(const isa::Request& request) override;

  /// On a line of its own; it does not count as a value.
  void print_line(std::string_view text);
  void print_value(std::string_view text);
  void end_line();
  /// Passes on what has been printed.
  void flush();
  [[nodiscard]] std::uint64_t values() const { return values_; }
  /// The `input` instruction that went past the end of its history, if that ended the run.
  [[nodiscard]] std::optional<isa::Location> starved() const { return starved_; }
  /// Whether a `scan` has met the end of standard input.
  [[nodiscard]] bool input_ended() const { return input_ended_; }

 private:
  [[nodiscard]] isa::Word read_history(std::size_t number, std::uint64_t time) const;
  isa::Word read_number(const isa::Request& request);
  std::string read_word();

  const isa::Program& program_;
  const std::vector<History>& histories_;
  std::vector<std::vector<std::int64_t>> list_starts_;  // in each history of lists
  std::optional<std::uint64_t> count_;
  std::istream& input_;
  std::unique_ptr<std::streambuf> decoded_;  // all of the input, if it is not UTF-8
  std::string advice_;
  Output output_;
  std::string pending_;
  bool inside_line_ = false;
  bool input_ended_ = false;
  std::uint64_t values_ = 0;
  std::uint64_t numbers_read_ = 0;
  std::optional<isa::Location> starved_;
};

}  // namespace tyne::sim
