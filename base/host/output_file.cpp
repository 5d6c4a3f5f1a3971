#include "base/host/output_file.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <fstream>
#include <random>
#include <sstream>
#include <system_error>
#include <utility>

#include "base/diagnostic.h"
#include "base/text.h"

namespace tyne::base {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void cannot_write(const std::string& path, int error) {
  throw Error(
      fmt::format("cannot write {}: {}", printable(path), std::generic_category().message(error)));
}

fs::path folder_of(const fs::path& path) {
  return path.has_parent_path() ? path.parent_path() : fs::path(".");
}

/// A device, a pipe or a link must be written through, and not replaced.
bool is_replaceable(const std::string& path) {
  std::error_code ignored;
  const fs::file_status status = fs::symlink_status(path, ignored);
  return (fs::is_regular_file(status) || !fs::exists(status)) &&
         access(folder_of(path).c_str(), W_OK) == 0;
}

/// A device says so when it is given nothing to write. A file that has room of its own may fit.
bool is_full(const fs::path& path) {
  std::error_code ignored;
  if (fs::is_character_file(path, ignored)) {
    const int device = ::open(path.c_str(), O_WRONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    const bool full = device >= 0 && ::write(device, "", 0) < 0 && errno == ENOSPC;
    if (device >= 0) ::close(device);
    return full;
  }
  const bool makes_room = fs::is_regular_file(path, ignored) && fs::file_size(path, ignored) > 0;
  if (makes_room || fs::is_other(path, ignored)) return false;
  const fs::space_info space = fs::space(path, ignored);
  return space.capacity > 0 && (geteuid() == 0 ? space.free : space.available) == 0;
}

/// Returns 0 or an `errno`.
int write_whole(const std::string& path, std::string_view text, const char* mode = "wb") {
  std::FILE* file = std::fopen(path.c_str(), mode);
  if (file == nullptr) return errno;
  const int error = std::fwrite(text.data(), 1, text.size(), file) == text.size() ? 0 : errno;
  return std::fclose(file) == 0 ? error : errno;
}

}  // namespace

void OutputFile::open() {
  file_.reset(std::fopen(path_.c_str(), "wbe"));
  if (!file_) cannot_write(path_, errno);
  static_cast<void>(std::setvbuf(file_.get(), nullptr, _IONBF, 0));
}

void OutputFile::make_room(std::size_t size) {
  constexpr std::size_t usual = std::size_t{1} << 17U;
  flush(false);
  buffer_.resize(std::max({buffer_.size(), size, usual}));
}

void OutputFile::flush(bool last) {
  std::string_view text(buffer_.data(), std::exchange(used_, 0));
  std::string packed;
  if (compressor_) {
    compressor_->compress(text, last, packed);
    text = packed;
  }
  // After a failure nothing more is written, so that the file has no gap.
  if (!file_) return;
  const std::size_t put = std::fwrite(text.data(), 1, text.size(), file_.get());
  written_ += put;
  if (put == text.size()) return;
  const int error = errno;
  file_.reset();
  cannot_write(path_, error);
}

void OutputFile::close() {
  flush(true);
  if (file_ && std::fclose(file_.release()) != 0) cannot_write(path_, errno);
}

void check_writable(const std::string& path) {
  if (path.empty()) throw Error("the name of a file to write is empty");
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) cannot_write(path, EISDIR);
  const fs::path probe = fs::exists(path, ignored) ? fs::path(path) : folder_of(path) / ".";
  if (access(probe.c_str(), W_OK) != 0) cannot_write(path, errno);
  if (is_full(probe)) cannot_write(path, ENOSPC);
}

void replace_file(const std::string& path, std::string_view text) {
  if (!is_replaceable(path)) {
    if (const int error = write_whole(path, text); error != 0) cannot_write(path, error);
    return;
  }
  // The nodes of a cluster share folders, but not process numbers.
  const fs::path draft =
      folder_of(path) / fmt::format(".tyne-{}-{:x}.part", getpid(), std::random_device()());
  std::error_code failure(write_whole(draft, text), std::generic_category());
  std::error_code ignored;
  if (const fs::file_status old = fs::status(path, ignored); fs::exists(old)) {
    fs::permissions(draft, old.permissions(), ignored);
  }
  if (!failure) fs::rename(draft, path, failure);
  if (!failure) return;
  fs::remove(draft, ignored);
  cannot_write(path, failure.value());
}

void create_file(const std::string& path, std::string_view text) {
  if (const int error = write_whole(path, text, "wbx"); error != 0 && error != EEXIST)
    cannot_write(path, error);
}

void make_folders(const std::string& path) {
  std::error_code failure;
  fs::create_directories(path, failure);
  if (failure) cannot_write(path, failure.value());
}

std::string contents_of(const std::string& path) {
  std::error_code ignored;
  std::ostringstream text;
  if (fs::is_regular_file(path, ignored)) text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

bool same_file(const std::string& a, const std::string& b) {
  std::error_code ignored;
  if (fs::exists(a, ignored))
    return fs::is_regular_file(a, ignored) && fs::equivalent(a, b, ignored);
  const auto resolved = [&](const std::string& path) {
    return fs::weakly_canonical(fs::absolute(path, ignored), ignored);
  };
  return resolved(a) == resolved(b);
}

}  // namespace tyne::base
