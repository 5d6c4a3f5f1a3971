// The predicates that have no clauses: those that are one instruction, those that the compiler
// rewrites, and those that Tyne refuses.
#pragma once

#include <map>
#include <set>
#include <string_view>

#include "compilers/prolog/database.h"
#include "isa/opcode.h"

namespace tyne::compilers::prolog {

struct Primitive {
  isa::Opcode opcode{};
  /// An atom that goes before the goal's arguments; empty for none.
  std::string_view variant{};
};

/// Those whose names start with `$` are for the library alone, except the three with which a
/// hybrid program runs its functions.
const std::map<Indicator, Primitive>& primitives();
/// Those that the compiler rewrites into others.
const std::set<Indicator>& rewritten();

/// Whether a goal that is built at run time reaches the built-in only if its name stands in the
/// program. Having one of these changes how a whole program runs.
bool needs_mention(const Indicator& indicator);
/// Whether a program may not define it.
bool is_control(const Indicator& indicator);
/// Why it is not supported, if it is well known; otherwise empty.
std::string_view why_unsupported(const Indicator& indicator);

/// For a predicate of the library that calls an argument: which, and with how many more.
struct Meta {
  std::size_t argument = 0;
  std::size_t added = 0;
};
const std::map<Indicator, Meta>& meta_predicates();

}  // namespace tyne::compilers::prolog
