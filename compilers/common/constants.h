// What --input gives to the names that a program leaves free. The values are words and go into the
// syntax tree, so nothing that is given is ever read as program text.
#pragma once

#include <compare>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "base/diagnostic.h"
#include "isa/word.h"

namespace tyne::compilers {

struct Constant {
  std::string name;
  /// Integers, reals and booleans.
  std::vector<isa::Word> values;
  /// Whether the name stands for all its values together. If not, it has exactly one.
  bool several = false;

  /// Equal only for equal constants.
  [[nodiscard]] std::string key() const;
  std::strong_ordering operator<=>(const Constant& other) const { return key() <=> other.key(); }
  bool operator==(const Constant& other) const { return key() == other.key(); }
};

/// The constants of one compilation, and what the program makes of each.
class Constants {
 public:
  Constants() = default;
  explicit Constants(std::vector<Constant> given) : given_(std::move(given)) {}

  [[nodiscard]] const std::vector<Constant>& all() const { return given_; }

  /// For a name that nothing else defines. Null if it is not given.
  const Constant* use(std::string_view name);
  /// The program defines the name here, so that this is no use of a constant.
  void note_defined(std::string_view name, const base::SourcePtr& source, base::Position at);
  /// Here the name means something that the language supplies.
  void note_supplied(std::string_view name, const base::SourcePtr& source, base::Position at);

  /// What follows "is not defined": the nearest of `known` and of the constants, and --input.
  [[nodiscard]] std::string advice(const std::string& name, std::vector<std::string> known) const;

  /// Throws base::Error if one was never used.
  void settle() const;

 private:
  [[nodiscard]] const Constant* find(std::string_view name) const;

  std::vector<Constant> given_;
  std::set<std::string> used_;
  std::map<std::string, base::Remark> obstacles_;
};

/// Adds --input to a suggestion, which may be empty. `what` is "it a value", say.
std::string with_input_advice(const std::string& suggestion, std::string_view name,
                              std::string_view what);

/// For a language in which several values are a list, which passes recurse over. Throws
/// base::Error at the use, if it is too long.
void check_list_length(const Constant& constant, const base::SourcePtr& source, base::Position at);

}  // namespace tyne::compilers
