// Arithmetic over names, as an experiment's `figures` has it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace tyne::sim::sweep {

/// What a name stands for: one number, all those that a pattern matches, or none.
struct Tally {
  std::size_t count = 0;
  double sum = 0;
  double least = 0;
  double most = 0;

  static Tally of(double number) { return {1, number, number, number}; }
  void add(const Tally& other);
};

class Formula {
 public:
  struct Name {
    std::string text;
    /// In the formula, in bytes.
    std::size_t offset = 0;
    /// Whether it has a `*`, which stands for any characters but a dot.
    bool pattern = false;
  };
  struct Mistake {
    std::size_t offset = 0;
    std::string text;
  };

  /// Throws Mistake.
  explicit Formula(std::string_view text);

  [[nodiscard]] const std::vector<Name>& names() const { return names_; }
  /// Whether it is a name and no more.
  [[nodiscard]] bool is_name() const { return steps_.size() == 1 && names_.size() == 1; }
  /// Takes a tally for each name. NaN if one is empty, or any step has no finite result.
  [[nodiscard]] double evaluate(const std::vector<Tally>& operands) const;

 private:
  class Parser;
  enum class Operation : std::uint8_t {
    number,
    name,
    plus,
    minus,
    times,
    over,
    sum,
    mean,
    min,
    max
  };
  struct Step {
    Operation operation = Operation::number;
    /// How many results it takes from the steps before.
    std::size_t arguments = 0;
    double number = 0;
  };

  static double result_of(const Step& step, const Tally* arguments);

  std::vector<Name> names_;
  std::vector<Step> steps_;  // in postfix order
};

}  // namespace tyne::sim::sweep
