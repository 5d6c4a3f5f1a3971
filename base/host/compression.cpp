#include "base/host/compression.h"

#define ZLIB_CONST
#include <fmt/format.h>
#include <zlib.h>
#include <zstd.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <new>

#include "base/diagnostic.h"
#include "base/text.h"

namespace tyne::base {
namespace {

// Both use their fastest level: a trace is so regular that the others gain little.
constexpr int level = 1;
using Chunk = std::array<char, std::size_t{1} << 16U>;

class Gzip final : public Compressor {
 public:
  Gzip() {
    constexpr int window_with_gzip_header = 15 + 16;
    constexpr int memory_level = 8;
    if (deflateInit2(&stream_, level, Z_DEFLATED, window_with_gzip_header, memory_level,
                     Z_DEFAULT_STRATEGY) != Z_OK) {
      throw std::bad_alloc();
    }
  }
  ~Gzip() override { deflateEnd(&stream_); }
  Gzip(const Gzip&) = delete;
  Gzip& operator=(const Gzip&) = delete;

  void compress(std::string_view input, bool last, std::string& output) override {
    stream_.next_in = reinterpret_cast<const Bytef*>(input.data());
    stream_.avail_in = static_cast<uInt>(input.size());
    do {
      stream_.next_out = reinterpret_cast<Bytef*>(chunk_.data());
      stream_.avail_out = static_cast<uInt>(chunk_.size());
      deflate(&stream_, last ? Z_FINISH : Z_NO_FLUSH);
      output.append(chunk_.data(), chunk_.size() - stream_.avail_out);
    } while (stream_.avail_out == 0);
  }

 private:
  z_stream stream_{};
  Chunk chunk_{};
};

class Zstandard final : public Compressor {
 public:
  Zstandard() {
    if (!stream_) throw std::bad_alloc();
    ZSTD_CCtx_setParameter(stream_.get(), ZSTD_c_compressionLevel, level);
  }

  void compress(std::string_view input, bool last, std::string& output) override {
    ZSTD_inBuffer in{input.data(), input.size(), 0};
    for (bool more = true; more;) {
      ZSTD_outBuffer out{chunk_.data(), chunk_.size(), 0};
      const std::size_t left =
          ZSTD_compressStream2(stream_.get(), &out, &in, last ? ZSTD_e_end : ZSTD_e_continue);
      if (ZSTD_isError(left) != 0) {
        throw Error(fmt::format("cannot compress: {}", ZSTD_getErrorName(left)));
      }
      output.append(chunk_.data(), out.pos);
      more = last ? left > 0 : in.pos < in.size;
    }
  }

 private:
  std::unique_ptr<ZSTD_CCtx, std::size_t (*)(ZSTD_CCtx*)> stream_{ZSTD_createCCtx(), ZSTD_freeCCtx};
  Chunk chunk_{};
};

}  // namespace

std::unique_ptr<Compressor> compressor_for(const std::string& path) {
  const std::string ending = lower_case(std::filesystem::path(path).extension().string());
  if (ending == ".gz") return std::make_unique<Gzip>();
  if (ending == ".zst" || ending == ".zstd") return std::make_unique<Zstandard>();
  constexpr std::array others{".bz2", ".xz", ".lz4", ".lzma", ".zip", ".7z", ".tgz", ".br"};
  if (std::ranges::count(others, ending) > 0) {
    throw Error(fmt::format("cannot write {}: Tyne compresses as .gz or .zst, not as {}",
                            printable(path), ending));
  }
  return nullptr;
}

}  // namespace tyne::base
