// Gives Tyne any bytes at all, as any kind of input. The fuzzer calls it, and so do the tests, with
// what the fuzzer has found.
#pragma once

#include <string_view>

namespace tyne::tests {

/// The first line of `bytes` is the kind: a language's extension, `options`, `history`, `constant`,
/// `query`, `goal`, `stdin`, `debugger`, or one of any_stored.h. The rest is the text. A program
/// that compiles is disassembled, assembled again, drawn, and run for a short while on the engines.
///
/// Anything but a base::Error is a fault in Tyne: a crash, another exception, or a long wait.
void try_any_input(std::string_view bytes);

}  // namespace tyne::tests
