#include "base/source.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <system_error>
#include <utility>

#include "base/diagnostic.h"
#include "base/text.h"
#include "base/utility.h"

namespace tyne::base {
namespace {

constexpr std::size_t max_mebibytes = 256;

[[noreturn]] void cannot_read(const std::string& path, std::string_view why) {
  throw Error(fmt::format("cannot read {}: {}", printable(path), why));
}

}  // namespace

Source::Source(std::string name, std::string_view bytes)
    : name_(std::move(name)), text_(decode(bytes)), line_starts_{0} {
  for (std::uint32_t at = 0; at < text_.size(); ++at) {
    if (text_[at] == '\n') line_starts_.push_back(at + 1);
  }
}

std::uint32_t Source::line_of(Position position) const {
  return static_cast<std::uint32_t>(std::ranges::upper_bound(line_starts_, raw(position)) -
                                    line_starts_.begin());
}

LineAndColumn Source::locate(Position position) const {
  LineAndColumn place{.line = line_of(position)};
  for (const char byte : line(place.line).substr(0, raw(position) - line_starts_[place.line - 1])) {
    if ((static_cast<unsigned char>(byte) & 0xC0U) != 0x80) ++place.column;
  }
  return place;
}

std::string_view Source::line(std::uint32_t number) const {
  const std::size_t start = line_starts_[number - 1];
  const std::size_t end = number < line_starts_.size() ? line_starts_[number] - 1 : text_.size();
  return std::string_view(text_).substr(start, end - start);
}

SourcePtr make_source(std::string name, std::string_view bytes) {
  return std::make_shared<const Source>(std::move(name), bytes);
}

SourcePtr read_source(const std::string& path) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"),
                                                             &std::fclose);
  if (!file) cannot_read(path, std::generic_category().message(errno));
  std::string bytes;
  std::array<char, 1U << 16U> block{};
  while (std::feof(file.get()) == 0) {
    bytes.append(block.data(), std::fread(block.data(), 1, block.size(), file.get()));
    if (std::ferror(file.get()) != 0) cannot_read(path, std::generic_category().message(errno));
    if (bytes.size() > max_mebibytes << 20U) {
      cannot_read(path, fmt::format("it is larger than {} MiB", max_mebibytes));
    }
  }
  SourcePtr source = make_source(path, bytes);
  if (source->text().find('\0') != std::string::npos) cannot_read(path, "it is not a text file");
  return source;
}

void check_size(const Source& source, std::size_t mebibytes, std::string_view what) {
  if (source.text().size() <= mebibytes << 20U) return;
  cannot_read(source.name(), fmt::format("{} can be at most {} MiB", what, mebibytes));
}

}  // namespace tyne::base
