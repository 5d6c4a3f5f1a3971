// Several files as one text, for passes that can place things only in the one source that they
// read. Places are moved back afterwards.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "isa/assembly/linker.h"

namespace tyne::compilers {

class Patchwork {
 public:
  /// `file` is the program's own, and the first to be added.
  explicit Patchwork(base::SourcePtr file) : file_(std::move(file)) {}

  /// Where the next part will start.
  [[nodiscard]] std::size_t size() const { return text_.size(); }
  void add(const base::SourcePtr& source, std::size_t from, std::size_t to);
  void add(const base::SourcePtr& source) { add(source, 0, source->text().size()); }

  /// What `translate` makes of the whole text, or the base::Error that it throws, with each place
  /// in its own file.
  isa::Listing translated(
      const std::function<isa::Listing(const base::SourcePtr&)>& translate) const;

 private:
  /// A stretch of one file.
  struct Part {
    std::size_t start = 0;  // in the whole
    base::SourcePtr source;
    std::size_t offset = 0;
  };

  base::SourcePtr file_;
  std::vector<Part> parts_;
  std::string text_;
};

}  // namespace tyne::compilers
