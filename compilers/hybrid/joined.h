// A hybrid program as one text: each included file is put in the place of its directive, and the
// query is a further line.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compilers/common/patchwork.h"
#include "compilers/prolog/reading/includes.h"

namespace tyne::compilers::hybrid {

class Joined {
 public:
  /// Throws base::Error.
  Joined(const base::SourcePtr& file, const std::optional<std::string>& query);

  [[nodiscard]] const Patchwork& text() const { return text_; }
  [[nodiscard]] std::size_t query_start() const { return query_start_; }
  [[nodiscard]] const std::vector<base::SourcePtr>& included() const { return includes_.files(); }

 private:
  void add_file(const base::SourcePtr& source);

  prolog::Includes includes_;
  Patchwork text_;
  std::size_t query_start_ = 0;
};

}  // namespace tyne::compilers::hybrid
