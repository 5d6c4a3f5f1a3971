// Finding and reading the files that a program includes.
#pragma once

#include <string>
#include <vector>

#include "compilers/prolog/syntax.h"

namespace tyne::compilers::prolog {

/// The path that the argument of `include` stands for: an atom, a string, or `folder/file`. Throws
/// base::Error.
std::string path_named(const Forest& forest, TermId name);

class Includes {
 public:
  /// A name may lack one of the `extensions`, which are tried in order.
  Includes(base::SourcePtr program, std::vector<std::string> extensions)
      : extensions_(std::move(extensions)), open_{std::move(program)} {}

  /// Reads the file that the innermost open one names at `position`, which is then open until
  /// `leave`. Throws base::Error.
  base::SourcePtr enter(const std::string& name, base::Position position);
  void leave() { open_.pop_back(); }

  /// Each as often as it was entered.
  [[nodiscard]] const std::vector<base::SourcePtr>& files() const { return files_; }

 private:
  [[nodiscard]] std::string find(const std::string& name) const;
  void refuse_cycle(const std::string& path) const;

  std::vector<std::string> extensions_;
  std::vector<base::SourcePtr> open_;
  std::vector<base::SourcePtr> files_;
  std::size_t bytes_ = 0;
};

}  // namespace tyne::compilers::prolog
