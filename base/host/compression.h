// Compressing a stream as the name of its file asks.
#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace tyne::base {

class Compressor {
 public:
  virtual ~Compressor() = default;

  /// Appends to `output`, perhaps nothing until more has come. `last` ends the stream.
  virtual void compress(std::string_view input, bool last, std::string& output) = 0;
};

/// For `.gz` and `.zst`; null for a name that asks for none. Throws Error if it asks for another.
std::unique_ptr<Compressor> compressor_for(const std::string& path);

}  // namespace tyne::base
