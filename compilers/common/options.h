// What steers a compiler: the `compile.*` keys of the configuration, and the question.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace tyne::compilers {

struct LxOptions {
  std::string scheme;
  std::uint32_t loop_bound = 0;
};

struct PrologOptions {
  std::string bindings;
  bool indexing = false;
  std::uint32_t speculation = 0;
};

struct SaslOptions {
  std::string combinators;
};

struct Options {
  LxOptions lx;
  SaslOptions sasl;
  PrologOptions prolog;
  /// From --query.
  std::optional<std::string> query;
};

}  // namespace tyne::compilers
