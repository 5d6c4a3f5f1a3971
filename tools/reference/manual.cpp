// docs/opcodes.md and docs/keys.md.
#include <fmt/format.h>

#include "base/text.h"
#include "isa/address.h"
#include "isa/opcode.h"
#include "sim/config_keys.h"
#include "tools/reference/pages.h"

namespace tyne::tools {
namespace {

constexpr std::string_view generated =
    "<!-- Written by `cmake --build build --target reference`; edit the table in {}. -->\n\n";

constexpr std::string_view logic_heading = R"(
## In a logic listing

A [logic listing](assembly.md#logic-listings) has these opcodes and no others. Each goes on to the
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

std::string columns(const sim::NumberKey& key) {
  return fmt::format("{} | {} to {}{}{}", key.initial, base::grouped(key.low),
                     base::grouped(key.high), key.unit.empty() ? "" : " ", key.unit);
}

std::string columns(const sim::ChoiceKey& key) {
  std::vector<std::string> choices;
  choices.reserve(key.choices.size());
  for (const std::string& choice : key.choices) choices.push_back("`" + choice + "`");
  return fmt::format("`{}` | {}", key.initial, base::alternatives(choices));
}

std::string columns(const sim::FlagKey& key) {
  return fmt::format("`{}` | `true` or `false`", key.initial);
}

}  // namespace

std::string opcodes_page() {
  std::string page = fmt::format(generated, "isa/opcodes/table.cpp") + R"(# Opcodes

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
[graphs](assembly.md#graphs).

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
  std::string page = fmt::format(generated, "sim/config_keys.cpp") + R"(# Configuration keys

[Configuration](configuration.md) says how to set them, and [Timing](timing.md) how they add up.

| Key | Default | Values | Meaning |
| --- | --- | --- | --- |
)";
  sim::Config config;
  for (const sim::Key& key : sim::keys_of(config)) {
    page += fmt::format("| `{}` | {} | {} |\n", key.name,
                        std::visit([](const auto& value) { return columns(value); }, key.value),
                        key.description);
  }
  return page;
}

}  // namespace tyne::tools
