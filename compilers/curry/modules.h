// All the text of a program: its file, the modules that it imports, the prelude, and the goal.
#pragma once

#include <optional>

#include "compilers/ccore/syntax.h"
#include "compilers/common/patchwork.h"
#include "compilers/curry/syntax.h"

namespace tyne::compilers::curry {

using ccore::Dialect;

std::string prelude_text(Dialect dialect);

class Modules {
 public:
  /// Throws base::Error.
  Modules(const base::SourcePtr& file, const std::optional<std::string>& query, Dialect dialect);

  [[nodiscard]] const Patchwork& text() const { return text_; }
  [[nodiscard]] const std::deque<Module>& all() const { return modules_; }
  [[nodiscard]] const Module& program() const { return modules_[0]; }
  [[nodiscard]] const Module& prelude() const { return modules_[1]; }
  /// Null if there is none. Its names are the program's.
  [[nodiscard]] Tree query() const { return query_; }

  [[nodiscard]] bool is_library(const base::SourcePtr& source) const {
    return source == prelude().source;
  }
  [[nodiscard]] std::vector<base::SourcePtr> imported_files() const;

 private:
  Module& add(std::string name, const base::SourcePtr& source);
  void read(Module& module);
  void load(const Module& importer, Import& import);

  bool logical_;
  Patchwork text_;
  std::deque<Module> modules_;
  std::vector<const Module*> open_;  // each imports the next
  Tree query_ = nullptr;
};

}  // namespace tyne::compilers::curry
