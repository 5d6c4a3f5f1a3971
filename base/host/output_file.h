// Writing files so that every failure is reported.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

#include "base/host/compression.h"

namespace tyne::base {

/// A file written as a stream, compressed if its name asks for that. Every failure throws Error.
class OutputFile {
 public:
  /// It touches no file.
  explicit OutputFile(std::string path)
      : path_(std::move(path)), compressor_(compressor_for(path_)) {}

  void open();
  void write(std::string_view text) { filled_to(std::ranges::copy(text, room(text.size())).out); }
  /// Space for up to `size` bytes; `filled_to` says where they end.
  char* room(std::size_t size) {
    if (size > buffer_.size() - used_) make_room(size);
    return buffer_.data() + used_;
  }
  void filled_to(const char* end) { used_ = static_cast<std::size_t>(end - buffer_.data()); }
  /// Without this, the last of the text is lost.
  void close();
  /// What has reached the file, so after compression. Any thread may ask.
  [[nodiscard]] std::uint64_t bytes_written() const { return written_; }

 private:
  void make_room(std::size_t size);
  void flush(bool last);

  std::string path_;
  std::unique_ptr<Compressor> compressor_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{nullptr, &std::fclose};
  std::string buffer_;
  std::size_t used_ = 0;
  std::atomic<std::uint64_t> written_ = 0;
};

/// Throws Error if `path` could not be written, or its disk is already full. It changes nothing.
void check_writable(const std::string& path);

/// Replaces a file in one step, so that a failure leaves the old contents. Throws Error.
void replace_file(const std::string& path, std::string_view text);

/// Does nothing if the file is there. The file system's server decides that, so it holds even where
/// this host's view of a shared folder is out of date. Throws Error.
void create_file(const std::string& path, std::string_view text);

/// And those above it. Throws Error.
void make_folders(const std::string& path);

/// The bytes of a file that Tyne wrote; empty if it cannot be read.
std::string contents_of(const std::string& path);

/// Whether both paths name one regular file, or would once it is made.
bool same_file(const std::string& a, const std::string& b);

}  // namespace tyne::base
