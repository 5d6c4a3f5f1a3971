// libFuzzer's way into Tyne; tools/fuzz runs it.
#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "tests/support/any_input.h"
#include "tests/support/mutation.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  tyne::tests::try_any_input({reinterpret_cast<const char*>(data), size});
  return 0;
}

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t room);

/// Changes of bytes try the readers, and changes of words get past them.
extern "C" [[gnu::visibility("default")]] std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data,
                                                                              std::size_t size,
                                                                              std::size_t room,
                                                                              unsigned seed) {
  tyne::base::Random random(seed);
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  const std::size_t kind = bytes.find('\n');
  if (kind == std::string_view::npos || random.below(4) == 0)
    return LLVMFuzzerMutate(data, size, room);
  const std::string text = tyne::tests::mutated(bytes.substr(kind + 1), random);
  return kind + 1 +
         text.copy(reinterpret_cast<char*>(data) + kind + 1, room - std::min(room, kind + 1));
}
