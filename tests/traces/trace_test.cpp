// The traces, read back as their users' tools would.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <map>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include "tests/support/csv.h"
#include "tests/support/samples.h"
#include "tests/support/seeds.h"
#include "traces/events/size_watch.h"

namespace tyne::tests::trace_test {
namespace {

using base::Cycles;
using base::raw;
using Json = nlohmann::json;
using Totals = std::map<std::string, std::uint64_t>;

void add(Totals& totals, const std::string& name, std::uint64_t amount) {
  if (amount > 0) totals[name] += amount;
}

bool has_flits(const traces::Timing& timing) {
  return std::ranges::count(timing.resources, "link[from p0]", &traces::Resource::name) > 0;
}

Totals totals_of(const traces::Statistics& statistics) {
  Totals totals;
  add(totals, "firings", statistics.activity.firings);
  add(totals, "collections", statistics.collections);
  for (std::size_t i = 0; i < traces::packet_names.size(); ++i) {
    add(totals, "sent " + std::string(traces::packet_names[i]), statistics.activity.packets[i]);
  }
  for (const isa::OpcodeRow& row : isa::opcode_table) {
    add(totals, "opcode " + std::string(row.name), statistics.activity.opcodes[raw(row.opcode)]);
  }
  if (!statistics.timing) return totals;
  const traces::Timing& timing = *statistics.timing;
  add(totals, "collector", timing.collection.count());
  const bool flits = has_flits(timing);
  for (std::size_t p = 0; p < timing.processors.size(); ++p) {
    for (std::size_t i = 0; i < traces::causes.size(); ++i) {
      const std::string name = fmt::format("processor[{}] {}", p, traces::causes[i].name);
      add(totals, name, timing.processors[p].cycles[i].count());
      add(totals, name + " contention", timing.processors[p].contention[i].count());
    }
  }
  for (const traces::Resource& resource : timing.resources) {
    add(totals, resource.name + " requests", resource.requests);
    add(totals, resource.name + " wait", resource.wait.count());
    add(totals, resource.name + " backpressure", resource.backpressure.count());
    add(totals, resource.name + " no_channel", resource.for_channel.count());
    if (flits) add(totals, resource.name + " flits", resource.flits);
    if (resource.utilisation) add(totals, resource.name + " latency", resource.latency.count());
  }
  return totals;
}

/// The rules of docs/traces.md, for one row.
void add_row(Totals& totals, const Csv& csv, std::size_t row) {
  const std::string& event = csv.text(row, "event");
  const std::string& component = csv.text(row, "component");
  const std::string& resource = csv.text(row, "resource");
  const std::uint64_t duration = csv.number(row, "duration");
  add(totals, "firings", event == "fire" ? 1 : 0);
  add(totals, "opcode " + csv.text(row, "opcode"), event == "fire" ? 1 : 0);
  add(totals, "collections", event == "collect" ? 1 : 0);
  add(totals, "sent " + csv.text(row, "packet"), event == "send" ? 1 : 0);
  if (component == "collector") return add(totals, component, duration);
  if (component.starts_with("processor")) {
    const std::string name = component + " " + (event == "wait" ? csv.text(row, "reason") : event);
    if (event != "end") add(totals, name, duration);
    return add(totals, name + " contention", csv.text(row, "delay") == "contention" ? duration : 0);
  }
  if (event == "flit") return add(totals, component + " flits", 1);
  add(totals, resource + " no_channel", csv.text(row, "reason") == "no_channel" ? duration : 0);
  const bool owned = resource != component && !resource.ends_with(".outbox");
  for (const std::string& name : owned ? std::vector{resource, component} : std::vector{resource}) {
    add(totals, name + (event == "wait" ? " wait" : " requests"), event == "wait" ? duration : 1);
    add(totals, name + " backpressure", csv.text(row, "reason") == "backpressure" ? duration : 0);
  }
  add(totals, component + " latency", event == "wait" ? 0 : duration);
}

Totals totals_of(const Csv& csv) {
  Totals totals;
  for (std::size_t row = 0; row < csv.rows(); ++row) add_row(totals, csv, row);
  return totals;
}

class Traces : public SeededTest {
 protected:
  static void for_each_sample(const std::function<void(Trial, base::Random&)>& check) {
    for_each_seed(
        [&](std::uint64_t seed) {
          base::Random random(seed);
          check(random_sample(random), random);
        },
        4);
  }
};
INSTANTIATE_TEST_SUITE_P(Seeded, Traces, SeededTest::shards());

TEST_P(Traces, TotalsRecomputedFromTheCsvEqualTheStatistics) {
  for_each_sample([](Trial trial, base::Random& /*random*/) {
    SCOPED_TRACE(describe(trial));
    trial.trace = "csv";
    for (const auto engine :
         {sim::EngineKind::cycle, sim::EngineKind::functional, sim::EngineKind::ideal}) {
      trial.engine = engine;
      const Outcome outcome = run(trial);
      const Csv csv(outcome.trace);
      ASSERT_EQ(totals_of(csv), totals_of(outcome.statistics));
      for (std::size_t row = 1; row < csv.rows(); ++row) {
        ASSERT_LE(csv.number(row - 1, "cycle"), csv.number(row, "cycle")) << row;
      }
    }
  });
}

TEST_P(Traces, NoTraceDependsOnTheOrderOfModulesOrOnTheTimeline) {
  for_each_sample([](Trial trial, base::Random& random) {
    SCOPED_TRACE(describe(trial));
    trial.trace = std::array{"csv", "vcd", "perfetto", "dump"}[random.below(4)];
    trial.selection.window.until = Cycles{300};
    const std::string plain = run(trial).trace;
    trial.shuffle = random.next();
    trial.timeline = true;
    EXPECT_TRUE(run(trial).trace == plain);
  });
}

TEST_P(Traces, WindowsAndComponentsPartTheTraceWithNothingLostOrDoubled) {
  for_each_sample([](Trial trial, base::Random& random) {
    SCOPED_TRACE(describe(trial));
    trial.trace = "csv";
    const Outcome whole = run(trial);
    const Cycles cut{1 + random.below(whole.cycles())};
    Totals sum;
    for (const traces::Window window : {traces::Window{Cycles{0}, cut}, {cut, Cycles::never()}}) {
      for (const char* components :
           {"processor,collector", "*_bank[*],console", "network, ready_queue"}) {
        trial.selection = {window, {components}};
        for (const auto& [name, amount] : totals_of(Csv(run(trial).trace))) add(sum, name, amount);
      }
    }
    // A collection that spans the cut has a row on each side.
    Totals expected = totals_of(whole.statistics);
    EXPECT_LE(sum["collections"] - expected["collections"], 1U);
    sum["collections"] = expected["collections"];
    EXPECT_EQ(sum, expected);
  });
}

void add_signal(Totals& totals, const std::string& name, std::uint64_t value, std::uint64_t span) {
  if (name.ends_with("channel")) return add(totals, name, value > 0 ? span : 0);
  name.ends_with("state") ? add(totals, fmt::format("{} {}", name, value), span)
                          : add(totals, name, span * value);
}

/// The sum over time of each signal, and for a state the time at each value.
Totals integrate_vcd(const std::string& text) {
  std::istringstream words(text.substr(text.find("$scope")));
  std::vector<std::string> scopes;
  std::map<std::string, std::pair<std::string, std::uint64_t>> signals;
  Totals totals;
  std::uint64_t now = 0;
  for (std::string word, a, b; words >> word;) {
    if (word == "$scope" && words >> a >> b) {
      scopes.push_back(scopes.empty() ? "" : scopes.back() + b + ".");
    } else if (word == "$upscope") {
      scopes.pop_back();
    } else if (word == "$var" && words >> a >> a >> a >> b) {
      signals[a].first = scopes.back() + b;
    } else if (word == "$comment") {
      words.ignore(1000, '$');
    } else if (word[0] == '#') {
      const std::uint64_t span =
          std::stoull(word.substr(1)) - std::exchange(now, std::stoull(word.substr(1)));
      for (const auto& [code, signal] : signals)
        add_signal(totals, signal.first, signal.second, span);
    } else if (word[0] == 'b' && words >> a) {
      signals.at(a).second = std::stoull(word.substr(1), nullptr, 2);
    } else if (word[0] == '0' || word[0] == '1') {
      signals.at(word.substr(1)).second = word[0] == '1' ? 1 : 0;
    }
  }
  return totals;
}

TEST_P(Traces, TheWaveformIntegratesToTheStatistics) {
  for_each_sample([](Trial trial, base::Random& /*random*/) {
    SCOPED_TRACE(describe(trial));
    trial.trace = "vcd";
    const Outcome outcome = run(trial);
    Totals expected;
    add(expected, "collector.holding", outcome.timing().collection.count());
    for (std::size_t p = 0; p < outcome.timing().processors.size(); ++p) {
      for (std::size_t i = 0; i < traces::causes.size(); ++i) {
        const std::size_t shown = i < raw(traces::Cause::fetch) ? i : raw(traces::Cause::idle);
        add(expected, fmt::format("processor_{}.state {}", p, shown),
            outcome.timing().processors[p].cycles[i].count());
      }
    }
    for (const traces::Resource& resource : outcome.timing().resources) {
      std::string name = (resource.part == traces::Part::link ? "network." : "") + resource.name;
      std::erase(name, ']');
      std::ranges::replace_if(name, [](char c) { return c == '[' || c == ' '; }, '_');
      add(expected, name + ".depth", resource.depth_cycles);
      add(expected, name + ".channel", has_flits(outcome.timing()) ? resource.flits : 0);
      add(expected, name + ".served", resource.utilisation ? resource.requests : 0);
    }
    Totals found = integrate_vcd(outcome.trace);
    std::erase_if(found, [](const auto& entry) { return entry.first.ends_with(".line"); });
    EXPECT_EQ(found, expected);
  });
}

/// What the Trace Event Format asks of the phases that Tyne writes.
class TraceEventChecker {
 public:
  explicit TraceEventChecker(const std::string& text) {
    const Json file = Json::parse(text);
    for (const Json& event : file.at("traceEvents")) read(event);
    for (auto& [track, spans] : slices_) {
      EXPECT_TRUE(named_.contains(track));
      std::ranges::sort(spans);
      for (std::size_t i = 1; i < spans.size(); ++i) {
        EXPECT_GE(spans[i].first, spans[i - 1].second) << "slices overlap";
      }
    }
    for (const auto& [id, ends] : flows_) check_flow(ends);
  }

  Totals counts;

 private:
  using Track = std::pair<int, int>;
  static Track track_of(const Json& event) { return {event.at("pid"), event.at("tid")}; }

  void read(const Json& event) {
    const std::string phase = event.at("ph");
    EXPECT_TRUE(event.at("name").is_string());
    if (phase == "M") {
      if (event["name"] == "thread_name") named_.insert(track_of(event));
      EXPECT_TRUE(event.at("args").contains("name") || event.at("args").contains("sort_index"));
      return;
    }
    ++counts[phase + " " + event.at("cat").get<std::string>()];
    const double start = event.at("ts");
    if (phase == "X") {
      slices_[track_of(event)].emplace_back(start, start + event.at("dur").get<double>());
    } else if (phase == "C") {
      EXPECT_TRUE(event.at("args").at("depth").is_number());
    } else {
      flows_[event.at("id")].push_back(event);
    }
  }

  void check_flow(const std::vector<Json>& ends) {
    ASSERT_EQ(ends.size(), 2U);
    EXPECT_TRUE(ends[0]["ph"] == "s" && ends[1]["ph"] == "f" && ends[1].at("bp") == "e");
    EXPECT_TRUE(ends[0]["cat"] == ends[1]["cat"] && ends[0]["name"] == ends[1]["name"]);
    EXPECT_LT(ends[0]["ts"], ends[1]["ts"]);
    for (const Json& end : ends) {
      const double at = end["ts"];
      EXPECT_TRUE(std::ranges::any_of(
          slices_[track_of(end)],
          [at](const auto& span) { return span.first < at && at < span.second; }))
          << "no slice encloses " << end;
    }
  }

  std::set<Track> named_;
  std::map<Track, std::vector<std::pair<double, double>>> slices_;
  std::map<std::uint64_t, std::vector<Json>> flows_;
};

TEST_P(Traces, TraceEventsFollowTheirFormatAlsoInAWindow) {
  for_each_sample([](Trial trial, base::Random& random) {
    if (random.below(3) != 0)
      trial.selection = {{Cycles{random.below(50)}, Cycles{50 + random.below(200)}},
                         {"processor[0],active_bank"}};
    SCOPED_TRACE(describe(trial));
    trial.trace = "perfetto";
    const Outcome outcome = run(trial);
    TraceEventChecker checker(outcome.trace);
    if (!trial.selection.components.empty()) return;
    EXPECT_EQ(checker.counts["X firing"], outcome.statistics.activity.firings);
    EXPECT_EQ(checker.counts["s token"], outcome.timing().token_latency.count());
  });
}

const char* const two_firings = "/0/distl,litv/1,pm/(/0/),sig/(/1/)\n/1/print,pm/(/0/)";

TEST(DumpTrace, ShowsBothMemoriesBetweenTheFirings) {
  const Trial trial{
      .text = std::string(two_firings) + "\n/0/dist,litv/7,am/(/3/2)\n/2/add,unk,unk,am/(/1/1)",
      .settings = {"ready_queue.policy=fifo"},
      .engine = sim::EngineKind::functional,
      .trace = "dump",
      .selection = {{Cycles{1}, Cycles{2}}}};
  EXPECT_EQ(run(trial).trace,
            "{Tyne text trace, format 1}\n"
            "AM {before firing 1}\nPM\n  (0/0/1):litv/1\n"
            "(0/2/1):/0/dist,litv/7,am/(/3/2)  {firing 1, line 3}\n"
            "AM {before firing 2}\n  (0/3/1):/1/add,unk,litv/7,am/(/1/1)  {waiting, line 4}\n"
            "PM\n  (0/0/1):litv/1\n");
}

TEST(TextTrace, NamesAtomsThatTheRunHasMade) {
  const Trial trial{.file = "t.pl",
                    .text = "p(_). ?- atom_concat(new, atom, A), p(A), write(A).",
                    .trace = "dump"};
  EXPECT_THAT(run(trial).trace, testing::HasSubstr("litv/'newatom'"));
}

TEST(CsvTrace, AFunctionsNameStaysText) {
  const Csv csv(
      run({.file = "t.pl", .text = R"('=cmd|"a",b'. ?- '=cmd|"a",b'.)", .trace = "csv"}).trace);
  EXPECT_THAT(csv.column("function"),
              testing::Contains(
                  testing::AllOf(testing::StartsWith("'"), testing::HasSubstr("=cmd|\"a\",b"))));
}

Trial busy_trial() {
  return {.file = "t.sasl",
          .text = "def f n = if n < 2 then 1 else f (n - 1) + f (n - 2) . f 7",
          .settings = {"processors.count=16", "active_memory.banks=1", "active_memory.ports=4"}};
}

TEST(PerfettoTrace, EachPortOfABankHasATrack) {
  Trial trial = busy_trial();
  trial.settings.emplace_back("active_memory.interval=4");  // so that packets pile up
  trial.trace = "perfetto";
  const std::string trace = run(trial).trace;
  const TraceEventChecker checker(trace);
  EXPECT_THAT(trace, testing::HasSubstr("active_bank[0] port 3"));
  EXPECT_THAT(trace, testing::Not(testing::HasSubstr("active_bank[0] port 4")));
}

TEST(VcdTrace, HoldsNothingOfTheHostsSystemC) {
  Trial trial = busy_trial();
  trial.trace = "vcd";
  const std::string trace = run(trial).trace;
  const std::string heading = trace.substr(0, trace.find("$dumpvars"));
  EXPECT_THAT(heading, testing::HasSubstr("$end\n\n$version\n Tyne\n$end\n\n$timescale"));
  EXPECT_THAT(heading, testing::Not(testing::ContainsRegex("date|Accellera|initial values")));
}

TEST(SizeWatch, WarnsOnceOfATraceOfAnyKindWhoseFilePassesTheLimit) {
  const Trial trial = busy_trial();
  const isa::Program program = compile(trial);
  const Scratch scratch;
  for (const std::string& kind : traces::Sinks::names()) {
    for (const std::string name : {"t", "t.gz"}) {
      SCOPED_TRACE(fmt::format("{} {}", kind, name));
      const auto sink = traces::Sinks::make(kind, scratch.path(name), program);
      sim::RunOptions options = options_of(trial, program);
      options.sinks = {sink.get()};
      options.selection.window.until = Cycles{200};
      std::istringstream input;
      sim::run(program, config_with(trial.settings).settings, options, input,
               [](std::string_view) {});
      traces::SizeWatch reached(scratch.read(name).size());
      traces::SizeWatch passed(scratch.read(name).size() - 1);
      for (traces::SizeWatch* watch : {&reached, &passed}) watch->add(name, *sink);
      EXPECT_TRUE(reached.warnings().empty());
      EXPECT_THAT(passed.warnings(),
                  testing::ElementsAre(testing::Field(
                      &base::Remark::text,
                      testing::ContainsRegex(name + " .*--trace-window.*--trace-only"))));
      EXPECT_TRUE(passed.warnings().empty());
    }
  }
}

}  // namespace
}  // namespace tyne::tests::trace_test
