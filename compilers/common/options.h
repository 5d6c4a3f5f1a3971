// What steers a compiler: the `compile.*` keys of the configuration, and the question.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>

namespace tyne::compilers {

struct LxOptions {
  std::string scheme;
  std::uint32_t loop_bound = 0;
  bool memo = false;

  auto operator<=>(const LxOptions&) const = default;
};

struct PrologOptions {
  std::string bindings;
  bool indexing = false;
  std::uint32_t speculation = 0;

  auto operator<=>(const PrologOptions&) const = default;
};

struct SaslOptions {
  std::string combinators;

  auto operator<=>(const SaslOptions&) const = default;
};

struct Options {
  LxOptions lx;
  SaslOptions sasl;
  PrologOptions prolog;
  /// From --query.
  std::optional<std::string> query;

  auto operator<=>(const Options&) const = default;
};

}  // namespace tyne::compilers
