// Mistakes that matter only if a program's result can reach them, such as a name that is defined
// nowhere. One that it can reach is an error, and any other a warning.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "base/diagnostic.h"

namespace tyne::compilers {

/// A definition, by whatever number its compiler gives it.
enum class Part : std::uint32_t {};
/// What a program computes. It is always reached.
inline constexpr Part result_part{0};

inline constexpr std::string_view number_too_large = "this number does not fit in 64 bits";

class Mistakes {
 public:
  /// Whatever reaches `user` reaches `used`.
  void refer(Part user, Part used) { references_.emplace_back(user, used); }
  /// `advice` follows the text. It may be slow, so it is called only for the first few.
  void add(Part part, base::Remark remark, const std::function<std::string()>& advice = {});

  /// The warnings. Throws base::Error for the first mistake that the result can reach.
  [[nodiscard]] std::vector<base::Remark> settle() const;

 private:
  std::vector<std::pair<Part, Part>> references_;
  std::vector<std::pair<Part, base::Remark>> mistakes_;
};

}  // namespace tyne::compilers
