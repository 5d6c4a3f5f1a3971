// SHA-256, to tell whether two things are the same without keeping both.
#pragma once

#include <memory>
#include <string>
#include <string_view>

struct _SHA2_CTX;  // NOLINT: libmd's name

namespace tyne::base {

class Digest {
 public:
  Digest();
  ~Digest();
  Digest(const Digest&) = delete;
  Digest& operator=(const Digest&) = delete;

  void add(std::string_view bytes);
  /// In hexadecimal, as sha256sum prints it. It starts afresh after this.
  std::string take();

 private:
  std::unique_ptr<_SHA2_CTX> state_;
};

std::string digest_of(std::string_view bytes);

}  // namespace tyne::base
