// Prolog's operators and the classes of its characters, which the reader and `write` share.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace tyne::isa::logic {

enum class Fixity : std::uint8_t { xfx, xfy, yfx, fy, fx, xf, yf };
inline constexpr std::array<std::string_view, 7> fixity_names{"xfx", "xfy", "yfx", "fy",
                                                              "fx",  "xf",  "yf"};

inline constexpr int max_priority = 1200;
inline constexpr int argument_priority = 999;

struct OperatorDeclaration {
  int priority = 0;
  Fixity fixity{};
  std::string name;
};

/// With a priority of 0 it is no operator.
struct Operator {
  int priority = 0;
  /// The highest priorities of its operands.
  int left = 0;
  int right = 0;

  explicit operator bool() const { return priority > 0; }
};

struct OperatorUses {
  Operator prefix;
  Operator infix;
  Operator postfix;

  [[nodiscard]] bool any() const { return prefix || infix || postfix; }
};

class Operators {
 public:
  /// Those of SWI-Prolog, and then `declarations`.
  explicit Operators(const std::vector<OperatorDeclaration>& declarations = {});

  void declare(const OperatorDeclaration& declaration);
  [[nodiscard]] OperatorUses operator[](std::string_view name) const;

 private:
  std::map<std::string, OperatorUses, std::less<>> uses_;
};

bool is_symbol_character(char32_t c);
/// What a name or a variable goes on with.
bool is_name_character(char32_t c);
/// What a variable starts with: an underscore, or a capital of the Latin, Greek or Cyrillic script.
bool starts_variable(char32_t c);

}  // namespace tyne::isa::logic
