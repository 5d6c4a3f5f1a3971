#include "base/digest.h"

#include <sha2.h>

#include <array>
#include <cstdint>

namespace tyne::base {

Digest::Digest() : state_(std::make_unique<SHA2_CTX>()) { SHA256Init(state_.get()); }
Digest::~Digest() = default;

void Digest::add(std::string_view bytes) {
  SHA256Update(state_.get(), reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size());
}

std::string Digest::take() {
  std::array<char, SHA256_DIGEST_STRING_LENGTH> text{};
  SHA256End(state_.get(), text.data());
  SHA256Init(state_.get());
  return text.data();
}

std::string digest_of(std::string_view bytes) {
  Digest digest;
  digest.add(bytes);
  return digest.take();
}

}  // namespace tyne::base
