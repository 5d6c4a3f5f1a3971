// Writing a configuration, and the schema of all configurations.
#include <nlohmann/json.hpp>

#include "base/utility.h"
#include "sim/config_keys.h"

namespace tyne::sim {
namespace {

using OrderedJson = nlohmann::ordered_json;

/// The place of a dotted key under `root`.
OrderedJson& place_of(OrderedJson& root, const std::string& name) {
  const std::size_t dot = name.rfind('.');
  if (dot == std::string::npos) return root[name];
  return place_of(root, name.substr(0, dot))[name.substr(dot + 1)];
}

/// Strict validators refuse a keyword that the standard lacks, so the unit is in a comment.
OrderedJson schema_of(const NumberKey& key) {
  OrderedJson schema{
      {"type", "integer"}, {"default", key.initial}, {"minimum", key.low}, {"maximum", key.high}};
  if (!key.unit.empty()) schema["$comment"] = "unit: " + key.unit;
  return schema;
}

OrderedJson schema_of(const ChoiceKey& key) {
  return {{"type", "string"}, {"default", key.initial}, {"enum", key.choices}};
}

OrderedJson schema_of(const FlagKey& key) {
  return {{"type", "boolean"}, {"default", key.initial}};
}

OrderedJson& members_of_group(OrderedJson& group) {
  group["type"] = "object";
  group["additionalProperties"] = false;
  return group["properties"];
}

/// In every way that it can be written: each of its dots may be kept, or open an object.
void describe_key(OrderedJson& group, const std::string& name, const OrderedJson& entry) {
  for (std::size_t dot = name.find('.'); dot != std::string::npos; dot = name.find('.', dot + 1))
    describe_key(members_of_group(group)[name.substr(0, dot)], name.substr(dot + 1), entry);
  members_of_group(group)[name] = entry;
}

}  // namespace

std::string config_json(const Config& config) {
  Config copy = config;
  OrderedJson json{{"format", config_format}};
  for (const Key& key : keys_of(copy)) {
    place_of(json, key.name) = std::visit(
        base::Overloaded{[](const NumberKey& number) { return OrderedJson(number.get()); },
                         [](const auto& other) { return OrderedJson(*other.field); }},
        key.value);
  }
  return json.dump(2) + "\n";
}

std::string config_schema() {
  OrderedJson schema{{"$schema", "https://json-schema.org/draft/2020-12/schema"},
                     {"title", "Tyne configuration"}};
  members_of_group(schema) = {
      {"$schema", {{"type", "string"}, {"description", "For editors; Tyne ignores it."}}},
      {"format", {{"const", config_format}, {"description", "The version of this file's format."}}},
      {"extends",
       {{"type", "string"},
        {"description", "A file, relative to this one, or a preset, to start from."}}}};
  Config config;
  for (const Key& key : keys_of(config)) {
    OrderedJson entry = std::visit([](const auto& value) { return schema_of(value); }, key.value);
    entry["description"] = key.description;
    if (const auto* number = std::get_if<NumberKey>(&key.value);
        number != nullptr && !number->unit.empty())
      entry["title"] = key.name + " (" + number->unit + ")";
    describe_key(schema, key.name, entry);
  }
  return schema.dump(2) + "\n";
}

}  // namespace tyne::sim
