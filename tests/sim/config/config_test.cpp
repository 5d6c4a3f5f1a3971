// Reading, checking and writing configurations.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <set>

#include "sim/config/presets.h"
#include "tests/support/harness.h"

namespace tyne::tests::config_test {
namespace {

using testing::HasSubstr;

std::string error_in(const std::string& json) {
  const Scratch scratch;
  return error_of([&] { sim::load_config(scratch.write("c.json", json), {}); });
}

TEST(Config, LaterSourcesOverrideEarlierOnes) {
  const Scratch scratch;
  scratch.write("shared/base.json",
                R"({"extends": "thesis", "seed": 5, "network": {"latency": 3}})");
  const std::string top = scratch.write(
      "mine/top.json",
      "// a comment\n{\"seed\": 6, \"extends\": \"../shared/base.json\", \"network.width\": 2}");
  const sim::LoadedConfig loaded = sim::load_config(top, {"network.width=7", "limits.cycles=1e6"});
  const base::Settings& settings = loaded.config.settings;
  EXPECT_EQ(settings.choice("ready_queue.policy"), "fifo");
  EXPECT_EQ(settings.number("network.latency"), 3U);
  EXPECT_EQ(settings.number("seed"), 6U);
  EXPECT_EQ(settings.number("network.width"), 7U);
  EXPECT_EQ(settings.number("limits.cycles"), 1'000'000U);
  EXPECT_EQ(loaded.files.size(), 2U);
}

TEST(Config, AFileMayExtendThePresetOfItsOwnName) {
  const Scratch scratch;
  const std::string path = scratch.write("small.json", R"({"extends": "small.json"})");
  EXPECT_EQ(sim::load_config(path, {}).config.settings.number("processors.count"), 8U);
}

base::KeyValue extreme_of(const base::KeyInfo& key, bool high) {
  if (key.is_number())
    return high && key.name != "processors.contexts" ? key.range.high : key.range.low;
  if (key.is_real()) return high ? key.real_range.high : key.real_range.low;
  if (key.is_flag()) return high;
  if (key.is_text()) return std::string(high ? "λ\"f\"/2" : "");
  return high ? key.choices().back() : key.choices().front();
}

TEST(Config, ThePrintedConfigurationReadsBackWithEveryKeyAtEitherExtreme) {
  const Scratch scratch;
  for (const bool high : {false, true}) {
    sim::Config config;
    for (const auto& [name, key] : base::declared_keys())
      config.settings.set(key, extreme_of(key, high));
    const std::string json = sim::config_json(config);
    EXPECT_EQ(sim::config_json(sim::load_config(scratch.write("c.json", json), {}).config), json);
  }
}

TEST(Config, EveryKeyOfTynesOwnHasALegalDefaultAndASentence) {
  for (const auto& [name, key] : base::declared_keys()) {
    EXPECT_EQ(
        error_of([&each = key] { config_with({each.name + "=" + base::to_string(each.initial)}); }),
        "no error");
    EXPECT_TRUE(key.description.ends_with('.')) << name;
    EXPECT_FALSE(name.starts_with(base::own_prefix)) << name;
  }
}

TEST(Config, ARealIsReadAsPeopleWriteItAndKeptInItsRange) {
  const auto read = [](const std::string& text) {
    return base::to_string(
        config_with({"energy.link=" + text}).settings.value(*base::find_key("energy.link")));
  };
  EXPECT_EQ(read("2.50"), "2.5");
  EXPECT_EQ(read("25e-1"), "2.5");
  EXPECT_EQ(read("-0"), "0");
  for (const char* bad : {"-1", "nan", "inf", "1e400", "2,5", "true", "2.5pJ"})
    EXPECT_THAT(error_of([&] { read(bad); }), HasSubstr("energy.link must be a number from 0"))
        << bad;
}

TEST(Config, TheLastMachineOfTheStudyOfCostsIsTiled) {
  const auto last =
      sim::load_config(TYNE_ROOT "/configs/experiments/machines/costs/9-caches.json", {});
  EXPECT_EQ(config_json(last.config), config_json(sim::load_config("tiled", {}).config));
}

TEST(Config, EveryPresetIsValid) {
  EXPECT_GE(sim::presets().size(), 3U);
  for (const sim::Preset& preset : sim::presets()) {
    EXPECT_EQ(error_of([&] { sim::load_config(std::string(preset.name), {}); }), "no error");
  }
}

TEST(Config, AMistakeInAFileIsNamedWithItsPlaceAndTheNearestKey) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"{\n \"processors\": {\"cuont\": 2}}",
       "c.json:2:17: error: unknown key 'processors.cuont'; the nearest is 'processors.count'"},
      {R"({"procesors": {}})", "the nearest is 'processors'"},
      {R"({"topology": "bus"})", "the nearest is 'network.topology'"},
      {R"({"processors": 4})",
       "is a group of keys; did you mean processors.contexts, processors.count,"},
      {R"({"own": {"radix": 4}})", "'own'; a key that starts with 'own.' is known only"},
      {R"({"processors": {"count": "four"}})",
       "processors.count must be a whole number from 1 to 4096, not the text 'four'"},
      {R"({"processors": {"count": 2.5}})", "not 2.5"},
      {R"({"processors": {"count": 4097}})", "not 4097"},
      {R"({"seed": -1})", "not -1"},
      {R"({"seed": [1, {"a": 2}]})", "not a list"},
      {R"({"seed": {}})", "not an object"},
      {R"({"network": {"topology": "mehs"}})", "did you mean 'mesh'?"},
      {R"({"network.width": 1, "network": {"width": 2}})", "'network.width' is given twice"},
      {R"({"seed": 1 2})", "1:12: error: this is not valid JSON"},
      {"{“seed”: 1}", "(U+201C) has no meaning here; type a plain \""},
      {"", "not valid JSON"},
      {"[1]", "must be a JSON object"},
      {R"({"extends": "c.json"})", "leads back to"},
      {R"({"extends": "smal"})", "did you mean 'small'?"},
      {R"({"format": 2, "later": 1})", "configurations of format 1"},
  };
  for (const auto& [json, message] : cases) EXPECT_THAT(error_in(json), HasSubstr(message));
}

TEST(Config, AMissingCommaIsNamed) {
  EXPECT_THAT(error_in("{\"seed\": 1\n \"cache.words\": 2}"),
              HasSubstr("a comma seems to be missing"));
  EXPECT_THAT(error_in(R"({"seed": 1])"), testing::Not(HasSubstr("comma")));
  EXPECT_THAT(error_in(R"({"seed": 1)"), testing::Not(HasSubstr("comma")));
}

TEST(Config, AMistakeInASettingIsNamed) {
  const auto error = [](const Settings& settings) {
    return error_of([&] { config_with(settings); });
  };
  EXPECT_THAT(error({"seed"}), HasSubstr("KEY=VALUE"));
  EXPECT_THAT(error({"token_queue.depth=0"}), HasSubstr("token_queue.depth must be"));
  EXPECT_THAT(error({"seed=18446744073709551616"}), HasSubstr("seed must be"));
  EXPECT_THAT(error({"network.latancy=2"}), HasSubstr("'network.latency'"));
  EXPECT_THAT(error({"processors.count=4096", "processors.contexts=5"}),
              HasSubstr("at most 16384"));
}

TEST(Config, TheSchemaDescribesEveryKeyAndForbidsOthers) {
  const auto schema = nlohmann::json::parse(sim::config_schema());
  const auto defaults = nlohmann::json::parse(sim::config_json(sim::Config{}));
  for (const auto& [name, key] : base::declared_keys()) {
    const nlohmann::json* described = &schema;
    const nlohmann::json* value = &defaults;
    std::istringstream path(key.name);
    for (std::string part; std::getline(path, part, '.');) {
      EXPECT_EQ(described->at("additionalProperties"), false);
      described = &described->at("properties").at(part);
      value = &value->at(part);
    }
    EXPECT_EQ(described->at("default"), *value) << key.name;
    EXPECT_EQ(described->at("description"), key.description);
  }
}

/// Every keyword in it and in the schemas of its properties.
void gather_keywords(const nlohmann::json& schema, std::set<std::string>& keywords) {
  for (const auto& [keyword, value] : schema.items()) keywords.insert(keyword);
  for (const auto& inner : schema.value("properties", nlohmann::json::object()))
    gather_keywords(inner, keywords);
}

TEST(Config, TheSchemaTakesDottedKeysAndHasOnlyTheStandardsKeywords) {
  const auto schema = nlohmann::json::parse(sim::config_schema());
  const auto at = [&](const std::string& path) {
    return schema.at(nlohmann::json::json_pointer("/properties/" + path));
  };
  const nlohmann::json nested = at("compile/properties/lx/properties/loop_bound");
  EXPECT_EQ(at("compile.lx.loop_bound"), nested);
  EXPECT_EQ(at("compile.lx/properties/loop_bound"), nested);
  EXPECT_EQ(at("compile/properties/lx.loop_bound"), nested);
  EXPECT_EQ(at("compile.lx/additionalProperties"), false);
  EXPECT_EQ(at("network.latency/$comment"), "unit: cycles");
  std::set<std::string> keywords;
  gather_keywords(schema, keywords);
  EXPECT_THAT(keywords, testing::IsSubsetOf({"$schema", "$comment", "title", "description", "type",
                                             "properties", "additionalProperties", "const", "enum",
                                             "default", "minimum", "maximum"}));
}

}  // namespace
}  // namespace tyne::tests::config_test
