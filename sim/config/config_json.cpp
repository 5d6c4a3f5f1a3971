// Writing a configuration, and the schema of all configurations.
#include <nlohmann/json.hpp>

#include "sim/config/config.h"

namespace tyne::sim {
namespace {

using OrderedJson = nlohmann::ordered_json;

/// The place of a dotted key under `root`.
OrderedJson& place_of(OrderedJson& root, const std::string& name) {
  const std::size_t dot = name.rfind('.');
  if (dot == std::string::npos) return root[name];
  return place_of(root, name.substr(0, dot))[name.substr(dot + 1)];
}

OrderedJson json_of(const base::KeyValue& value) {
  return std::visit([](const auto& content) { return OrderedJson(content); }, value);
}

OrderedJson schema_of(const base::KeyInfo& key) {
  OrderedJson schema{{"type", key.is_flag() ? "boolean" : "string"},
                     {"default", json_of(key.initial)}};
  if (key.is_number())
    schema.update({{"type", "integer"}, {"minimum", key.range.low}, {"maximum", key.range.high}});
  if (key.is_real())
    schema.update(
        {{"type", "number"}, {"minimum", key.real_range.low}, {"maximum", key.real_range.high}});
  if (key.choices) schema["enum"] = key.choices();
  schema["description"] = key.description;
  // Strict validators refuse a keyword that the standard lacks, so the unit is in a comment.
  if (!key.unit.empty())
    schema.update({{"$comment", "unit: " + key.unit}, {"title", key.name + " (" + key.unit + ")"}});
  return schema;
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

std::string config_json(const base::Settings& settings,
                        const std::vector<const base::KeyInfo*>& keys) {
  OrderedJson json{{"format", config_format}};
  for (const base::KeyInfo* key : keys) place_of(json, key->name) = json_of(settings.value(*key));
  return json.dump(2) + "\n";
}

std::string config_json(const Config& config) {
  std::vector<const base::KeyInfo*> keys;
  for (const auto& entry : base::declared_keys()) keys.push_back(&entry.second);
  return config_json(config.settings, keys);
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
  for (const auto& [name, key] : base::declared_keys()) describe_key(schema, name, schema_of(key));
  return schema.dump(2) + "\n";
}

}  // namespace tyne::sim
