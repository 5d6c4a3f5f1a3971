// A text file that Tyne reads, and places in it.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace tyne::base {

/// A byte offset into a source's text.
enum class Position : std::uint32_t {};

struct LineAndColumn {
  std::uint32_t line = 1;
  std::uint32_t column = 1;  // in characters
};

class Source {
 public:
  /// `bytes` may be in any encoding that `decode` knows.
  Source(std::string name, std::string_view bytes);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::string& text() const { return text_; }

  /// How many there are; at least one.
  [[nodiscard]] std::uint32_t lines() const {
    return line_of(static_cast<Position>(text_.empty() ? 0 : text_.size() - 1));
  }
  [[nodiscard]] std::uint32_t line_of(Position position) const;
  [[nodiscard]] LineAndColumn locate(Position position) const;
  [[nodiscard]] std::string_view line(std::uint32_t number) const;

 private:
  std::string name_;
  std::string text_;
  std::vector<std::uint32_t> line_starts_;
};

using SourcePtr = std::shared_ptr<const Source>;

SourcePtr make_source(std::string name, std::string_view bytes);

/// Throws Error if the file cannot be read, is too large or is not text.
SourcePtr read_source(const std::string& path);
/// Throws Error if its text is longer than this. `what` is "a configuration", say.
void check_size(const Source& source, std::size_t mebibytes, std::string_view what);

}  // namespace tyne::base
