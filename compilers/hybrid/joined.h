// A hybrid program as one text. SASL's passes can place things only in the one file that they read,
// so each included file is put in the place of its directive, and the query is a further line.
// Places are moved back afterwards.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compilers/prolog/includes.h"

namespace tyne::compilers::hybrid {

class Joined {
 public:
  /// Throws base::Error.
  Joined(const base::SourcePtr& file, const std::optional<std::string>& query);

  [[nodiscard]] const base::SourcePtr& whole() const { return whole_; }
  [[nodiscard]] std::size_t query_start() const { return query_start_; }
  [[nodiscard]] const std::vector<base::SourcePtr>& included() const { return includes_.files(); }

  /// `own` is how the caller names the program's file.
  void move_back(base::SourcePtr& source, base::Position& position,
                 const base::SourcePtr& own) const;

 private:
  /// A stretch of one file.
  struct Part {
    std::size_t start = 0;  // in the whole
    base::SourcePtr source;
    std::size_t offset = 0;
  };

  void add_file(const base::SourcePtr& source, std::string& text);
  void add_part(const base::SourcePtr& source, std::size_t from, std::size_t to, std::string& text);

  base::SourcePtr file_;
  prolog::Includes includes_;
  std::vector<Part> parts_;
  std::size_t query_start_ = 0;
  base::SourcePtr whole_;
};

}  // namespace tyne::compilers::hybrid
