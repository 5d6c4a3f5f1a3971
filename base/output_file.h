// Writing files so that every failure is reported.
#pragma once

#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

namespace tyne::base {

/// A file written as a stream. Every failure throws Error.
class OutputFile {
 public:
  explicit OutputFile(std::string path);

  void write(std::string_view text);
  /// Without this, an error in the last write goes unnoticed.
  void close();

 private:
  std::string path_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

/// Throws Error if `path` could not be written. It changes nothing.
void check_writable(const std::string& path);

/// Replaces a file in one step, so that a failure leaves the old contents. Throws Error.
void replace_file(const std::string& path, std::string_view text);

/// Whether both paths name one regular file, or would once it is made.
bool same_file(const std::string& a, const std::string& b);

}  // namespace tyne::base
