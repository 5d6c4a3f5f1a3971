// Writing a configuration, and the schema of all configurations.
#include <nlohmann/json.hpp>

#include "base/utility.h"
#include "sim/config_keys.h"

namespace tyne::sim {
namespace {

using OrderedJson = nlohmann::ordered_json;

/// The place of a dotted key under `root`; `enter` leads from a group to its members.
template <class Enter>
OrderedJson& place_of(OrderedJson& root, const std::string& name, Enter enter) {
  const std::size_t dot = name.rfind('.');
  if (dot == std::string::npos) return enter(root)[name];
  return enter(place_of(root, name.substr(0, dot), enter))[name.substr(dot + 1)];
}

OrderedJson schema_of(const NumberKey& key) {
  OrderedJson schema{
      {"type", "integer"}, {"default", key.initial}, {"minimum", key.low}, {"maximum", key.high}};
  if (!key.unit.empty()) schema["unit"] = key.unit;
  return schema;
}

OrderedJson schema_of(const ChoiceKey& key) {
  return {{"type", "string"}, {"default", key.initial}, {"enum", key.choices}};
}

OrderedJson schema_of(const FlagKey& key) {
  return {{"type", "boolean"}, {"default", key.initial}};
}

}  // namespace

std::string config_json(const Config& config) {
  Config copy = config;
  OrderedJson json{{"format", config_format}};
  for (const Key& key : keys_of(copy)) {
    place_of(json, key.name, [](OrderedJson& group) -> OrderedJson& { return group; }) = std::visit(
        base::Overloaded{[](const NumberKey& number) { return OrderedJson(number.get()); },
                         [](const auto& other) { return OrderedJson(*other.field); }},
        key.value);
  }
  return json.dump(2) + "\n";
}

std::string config_schema() {
  const auto members = [](OrderedJson& group) -> OrderedJson& {
    group["type"] = "object";
    group["additionalProperties"] = false;
    return group["properties"];
  };
  OrderedJson schema{{"$schema", "https://json-schema.org/draft/2020-12/schema"},
                     {"title", "Tyne configuration"}};
  members(schema) = {
      {"$schema", {{"type", "string"}, {"description", "For editors; Tyne ignores it."}}},
      {"format", {{"const", config_format}, {"description", "The version of this file's format."}}},
      {"extends",
       {{"type", "string"},
        {"description", "A file, relative to this one, or a preset, to start from."}}}};
  Config config;
  for (const Key& key : keys_of(config)) {
    OrderedJson entry = std::visit([](const auto& value) { return schema_of(value); }, key.value);
    entry["description"] = key.description;
    place_of(schema, key.name, members) = entry;
  }
  return schema.dump(2) + "\n";
}

}  // namespace tyne::sim
