// Formulas, and the statistics that their names stand for.
#include "sim/sweep/table/formula.h"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <random>
#include <set>

#include "sim/sweep/table/catalogue.h"
#include "sim/sweep/table/lookup.h"
#include "tests/support/shell.h"

namespace tyne::tests::formula_test {
namespace {

using namespace sim::sweep;

double value_of(const std::string& text) {
  const nlohmann::json statistics =
      nlohmann::json::parse(R"({"a": 6, "e": {"x": 2, "y": 5}, "zero": 0,
      "odd-name": 9, "processors": [{"n": 1}, {"n": 2}, {"n": 6}],
      "resources": [{"name": "bank[0]", "requests": 10}, {"name": "bank[0].requests", "requests": 100},
                    {"name": "bank[1]", "requests": 20}, {"name": "link[to p3]", "requests": 3},
                    {"name": "link[4 to 5]", "requests": 4, "flits": 8}]})");
  const Formula formula(text);
  std::vector<Tally> operands;
  for (const Formula::Name& name : formula.names())
    operands.push_back(tally_at(statistics, name.text));
  return formula.evaluate(operands);
}

TEST(Formulas, NamesAndPatternsStandForTheNumbersAtTheirPaths) {
  for (const auto& [text, expected] : std::vector<std::pair<const char*, double>>{
           {"a*e.x-e.y", 7},
           {"a*.5 + 1e-1 * 1E+1", 4},
           {"-a - -1", -5},
           {"`odd-name` / 3", 3},
           {"resources.link[4 to 5].flits/resources.link[to p3].requests*3", 8},
           {"resources.bank[0].requests.requests - resources.2.requests", 80},
           {"sum(e.*)", 7},
           {"mean(processors.*.n)", 3},
           {"max(processors.*.n) - min(processors.*.n)", 5},
           {"sum(resources.*.requests)", 37},
           {"sum(resources.bank*.requests, resources.*.*.requests)", 130},
           {"sum(resources.link[* to *].requests)", 4},
           {"mean(resources.*.flits)", 8},
           {"max(a*e.x, e.*, 7)", 12}})
    EXPECT_EQ(value_of(text), expected) << text;
}

TEST(Formulas, WhatIsUndefinedAtAnyStepGivesNoNumber) {
  for (const char* text :
       {"a / zero", "1 / (1 / zero)", "0 * lost", "min(a, a / zero)",
        "sum(resources.tile*.requests)", "max(a, lost)", "1 / (1e300 * 1e300)", "e"})
    EXPECT_TRUE(std::isnan(value_of(text))) << text;
}

struct Written {
  std::string text;
  double value = 0;
  /// 0 for a sum, 1 for a product, 2 for a number.
  int tightness = 2;
};

/// With no more parentheses than it needs.
Written random_formula(std::mt19937& random, int depth) {
  const auto digit = static_cast<double>(random() % 9 + 1);
  if (depth == 0 || random() % 4 == 0) return {fmt::format("{}", digit), digit};
  const Written a = random_formula(random, depth - 1);
  const Written b = random_formula(random, depth - 1);
  const std::size_t sign = random() % (b.value == 0 ? 3 : 4);
  const int tightness = sign < 2 ? 0 : 1;
  const std::array values{a.value + b.value, a.value - b.value, a.value * b.value,
                          sign == 3 ? a.value / b.value : 0};
  return {(a.tightness < tightness ? "(" + a.text + ")" : a.text) + "+-*/"[sign] +
              (b.tightness <= tightness ? "(" + b.text + ")" : b.text),
          values[sign], tightness};
}

TEST(Formulas, OperatorsBindAsInArithmetic) {
  std::mt19937 random(1);
  for (int i = 0; i < 1000; ++i) {
    const Written written = random_formula(random, 5);
    ASSERT_EQ(Formula(written.text).evaluate({}), written.value) << written.text;
  }
}

TEST(Formulas, AnyTextIsAFormulaOrAMistakeWithinIt) {
  std::mt19937 random(2);
  const std::vector<std::string> pieces{"a", ".", "*", "(", ")", "[", "]",    "`", ",",
                                        "1", "e", "-", "/", " ", "×", "sum(", "+", "max("};
  int sound = 0;
  for (int i = 0; i < 20000; ++i) {
    std::string text;
    for (auto n = random() % 7; n > 0; --n) text += pieces[random() % pieces.size()];
    try {
      const Formula formula(text);
      static_cast<void>(formula.evaluate(std::vector(formula.names().size(), Tally::of(1))));
      ++sound;
    } catch (const Formula::Mistake& mistake) {
      ASSERT_LE(mistake.offset, text.size()) << text;
    }
  }
  EXPECT_GT(sound, 100);
  EXPECT_THROW(Formula(std::string(100'000, '(')), Formula::Mistake);
}

/// Of a list, one entry of each kind.
void expect_listed(const nlohmann::json& json, const std::string& path) {
  if (!json.is_structured()) {
    EXPECT_EQ(statistic_at(path.substr(1)), json.is_number() ? Holds::number : Holds::text)
        << path << " is not so in sim/sweep/table/catalogue.cpp";
    return;
  }
  std::set<std::string> kinds;
  for (const auto& [key, part] : json.items()) {
    const bool named = json.is_array() && part.contains("name");
    const std::string step = named ? part["name"].get<std::string>() : key;
    std::string kind = step;
    std::erase_if(kind, [](char c) { return c >= '0' && c <= '9'; });
    if (json.is_object() || kinds.insert(kind).second)
      expect_listed(part, (path + ".").append(step));
  }
}

TEST(Formulas, CanNameEveryStatistic) {
  const Scratch scratch;
  scratch.write("f.sasl", "def f n = if n < 2 then 1 else f (n - 1) + f (n - 2) . f 5");
  for (const std::string command :
       {"run f.sasl -c tiled --set processors.count=4",
        "run examples/squares.lx --set network.topology=bus --set measure.interval=99 --set "
        "measure.skip=9",
        "run examples/squares.lx --engine ideal --set measure.interval=9",
        "traffic -c small --pattern uniform --load 0.1 --cycles 100"}) {
    ASSERT_EQ(shell(scratch, "tyne " + command + " --stats s.json").status, 0) << command;
    expect_listed(nlohmann::json::parse(scratch.read("s.json")), "");
  }
}

}  // namespace
}  // namespace tyne::tests::formula_test
