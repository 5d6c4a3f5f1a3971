// docs/opcodes.md, docs/keys.md and docs/counters.md.
#include <fmt/format.h>

#include "base/keys.h"
#include "base/text.h"
#include "isa/address.h"
#include "isa/opcode.h"
#include "tools/reference/pages.h"
#include "traces/scalars.h"

namespace tyne::tools {
namespace {

constexpr std::string_view generated =
    "<!-- Written by `cmake --build build --target reference`; edit {}. -->\n\n";

constexpr std::string_view logic_heading = R"(
## In a logic listing

A [logic listing](languages/assembly.md#logic-listings) has these opcodes and no others. Each goes on to the
next instruction if it succeeds. Arithmetic adds the latency of its function's class. The opcodes
up to `ne` are Millichamp's (8.1).

| Opcode | Arguments | Class | Meaning |
| --- | --- | --- | --- |
)";

std::string_view fetch_name(isa::Fetch fetch) {
  switch (fetch) {
    case isa::Fetch::value: return "value";
    case isa::Fetch::head: return "head";
    case isa::Fetch::once: return "once";
    case isa::Fetch::literal: return "literal";
    case isa::Fetch::optional: return "literal?";
    case isa::Fetch::result: return "once?";
  }
  base::broken_invariant();
}

std::string default_and_values(const base::KeyInfo& key) {
  const std::string initial = base::to_string(key.initial);
  if (key.is_real()) {
    return fmt::format("{} | {} to {} {}", initial, key.real_range.low,
                       base::grouped(static_cast<std::uint64_t>(key.real_range.high)), key.unit);
  }
  if (key.is_number()) {
    return fmt::format("{} | {} to {}{}{}", initial, base::grouped(key.range.low),
                       base::grouped(key.range.high), key.unit.empty() ? "" : " ", key.unit);
  }
  if (key.is_text()) return "empty | text";
  std::vector<std::string> choices =
      key.is_flag() ? std::vector<std::string>{"true", "false"} : key.choices();
  for (std::string& choice : choices) choice = fmt::format("`{}`", choice);
  return fmt::format("`{}` | {}", initial, base::alternatives(choices));
}

}  // namespace

std::string opcodes_page() {
  std::string page = fmt::format(generated, "the table in isa/opcodes/table.cpp") + R"(# Opcodes

The first slots of an instruction are its inputs, and the rest are outputs. An input is fetched in
one of four ways; `?` means that it may be `spare`.

- **value**: `pm` and `am` addresses are followed, and a `prop` is demanded, until there is a value.
  An unbound logical variable is waited for.
- **head**: the same, but an unbound variable will do.
- **once**: one address is followed; a `prop` is demanded.
- **literal**: the word is taken as it stands, after relocation.

An opcode marked *effect* fires even with no outputs, unless it has the `d` flag. The class names
its `processors.latency` key; `integer` and `multiply` opcodes take the `real` latency when an
operand is real. The opcodes up to `ret` are Millichamp's (4.7). Those from `apply` on are for
[graphs](languages/assembly.md#graphs).

| Opcode | Inputs | Class | Effect | Meaning |
| --- | --- | --- | --- | --- |
)";
  for (const isa::OpcodeRow& row : isa::opcode_table) {
    if (row.opcode == isa::Opcode::claus) page += logic_heading;
    if (is_logic(row.opcode)) {
      page += fmt::format("| `{}` | {} | {} | {} |\n", row.name, row.arguments,
                          isa::latency_class_names[base::raw(row.latency)], row.summary);
      continue;
    }
    std::string inputs;
    for (unsigned n = 1; n <= row.input_count(); ++n) {
      inputs += fmt::format("{}{}", n > 1 ? ", " : "", fetch_name(row.fetch(n)));
    }
    page += fmt::format("| `{}` | {} | {} | {} | {} |\n", row.name, inputs,
                        isa::latency_class_names[base::raw(row.latency)],
                        row.has_effect ? "effect" : "", row.summary);
  }
  return page;
}

std::string keys_page() {
  std::string page = fmt::format(generated, "each key's declaration") + R"(# Configuration keys

[Configuration](configuration.md) says how to set them, and [Timing](timing.md) how they add up.

| Key | Default | Values | Meaning |
| --- | --- | --- | --- |
)";
  for (const auto& [name, key] : base::declared_keys())
    page += fmt::format("| `{}` | {} | {} |\n", name, default_and_values(key), key.description);
  return page;
}

std::string counters_page() {
  std::string page = fmt::format(generated, "each counter's declaration") + R"(# Counters

The [statistics](statistics.md) that are one number each. A run has those that apply to its engine
and its program. Those from `graph.cells_made` on are also columns of a
[sweep](experiments.md#resultscsv), by these names.

| Statistic | Unit | Meaning |
| --- | --- | --- |
)";
  for (const traces::Scalar& scalar : traces::scalars())
    page += fmt::format("| `{}` | {} | {} |\n", scalar.name, scalar.unit, scalar.description);
  return page;
}

}  // namespace tyne::tools
