// Messages for users, and the one place that renders them.
#pragma once

#include <exception>
#include <string>
#include <string_view>
#include <vector>

#include "base/source.h"

namespace tyne::base {

/// A sentence about a place in a source, or about no place if `source` is null.
struct Remark {
  SourcePtr source;
  Position position{};
  std::string text;
};

struct Diagnostic {
  Remark error;
  std::vector<Remark> notes;
};

/// `file:line:column: error: text`, the line and a caret; then the same for each note.
std::string render(const Diagnostic& diagnostic);

/// One remark on its own; `label` is "warning" or "note".
std::string render(const Remark& remark, std::string_view label);

/// Bad usage, source, input or configuration. `what()` is the rendered message.
class Error : public std::exception {
 public:
  explicit Error(Diagnostic diagnostic);
  explicit Error(std::string text);
  Error(SourcePtr source, Position position, std::string text);

  [[nodiscard]] const Diagnostic& diagnostic() const { return diagnostic_; }
  [[nodiscard]] const char* what() const noexcept override { return rendered_.c_str(); }

 private:
  Diagnostic diagnostic_;
  std::string rendered_;
};

/// The candidate that the fewest slips of the keyboard turn into `word`; the first of equals.
std::string nearest(std::string_view word, const std::vector<std::string>& candidates);

/// "; did you mean 'x'?" if a candidate is near enough to be what was meant, or else nothing.
std::string suggestion(std::string_view word, const std::vector<std::string>& candidates);

}  // namespace tyne::base
