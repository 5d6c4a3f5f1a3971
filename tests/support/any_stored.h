// Gives any bytes at all to the readers of JSON files, for any_input.h.
#pragma once

#include <string>

namespace tyne::tests {

/// The path of a file that has the text until the next call. p.sasl, p.pl and p.lx lie beside it.
std::string file_holding(const std::string& text);

/// False unless `kind` is `config`, `experiment`, `formula`, `statistics`, `record` or `manifest`.
bool try_stored(const std::string& kind, const std::string& text);

}  // namespace tyne::tests
