// Running gnuplot, which may not be there.
#pragma once

#include <optional>
#include <string>

namespace tyne::traces::plots {

class Gnuplot {
 public:
  /// What the script, run in `folder`, writes to standard output; nothing if it fails.
  std::optional<std::string> run(const std::string& script, const std::string& folder = {});

  /// Why the first figure that is missing is; empty if none is.
  [[nodiscard]] const std::string& trouble() const { return trouble_; }

 private:
  std::string trouble_;
};

}  // namespace tyne::traces::plots
