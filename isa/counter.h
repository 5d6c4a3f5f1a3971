// What a run counts. Each counter is declared once, as a constant beside the code that counts it:
//
//     const isa::Counter hops{"network.hops", "hops", "Packets carried...", isa::when_timed};
//     ...
//     counts.add(hops);
//
// The statistics, their reference page and a sweep's columns follow from the declarations.
// Counting costs no cycle, and no timing may depend on a count.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace tyne::isa {

class Program;

struct RunKind {
  const Program& program;
  /// Whether it is on the cycle engine.
  bool timed = false;
};

inline bool always(const RunKind& /*run*/) { return true; }
inline bool when_timed(const RunKind& run) { return run.timed; }

/// It must last as long as the program.
class Counter {
 public:
  /// `name` is its dotted path in the statistics, which have it for the runs that `applies` to.
  Counter(std::string path, std::string its_unit, std::string meaning,
          bool (*applies_to)(const RunKind&), std::uint64_t first_value = 0);
  Counter(const Counter&) = delete;
  Counter& operator=(const Counter&) = delete;

  /// By name.
  static std::vector<const Counter*> all();

  const std::string name;
  const std::string unit;
  const std::string description;

 private:
  friend class Counts;

  bool (*applies_)(const RunKind&);
  std::uint64_t initial_;
  std::size_t index_;
};

/// A value for each counter that had been declared when the run began.
class Counts {
 public:
  Counts() = default;
  explicit Counts(const RunKind& run);

  void add(const Counter& counter, std::uint64_t amount = 1) { at(counter) += amount; }
  /// The reference lasts as long as this does.
  std::uint64_t& at(const Counter& counter) { return values_[counter.index_]; }

  /// Leaves what has been counted since `earlier`; none, of a count that has fallen.
  void subtract(const Counts& earlier);

  /// Whether it applies to the run.
  [[nodiscard]] bool has(const Counter& counter) const {
    return counter.index_ < applies_.size() && applies_[counter.index_];
  }
  [[nodiscard]] std::uint64_t operator[](const Counter& counter) const {
    return counter.index_ < values_.size() ? values_[counter.index_] : 0;
  }

  bool operator==(const Counts&) const = default;

 private:
  std::vector<std::uint64_t> values_;
  std::vector<bool> applies_;
};

}  // namespace tyne::isa
