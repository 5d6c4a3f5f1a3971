#include "tests/support/harness.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "compilers/languages.h"

namespace tyne::tests {
namespace {

class Recorder : public traces::Sink {
 public:
  explicit Recorder(std::vector<traces::Event>& events) : events_(events) {}
  [[nodiscard]] traces::EventKinds wants() const override { return {traces::EventKind::fire}; }
  void record(const traces::Event& event) override {
    events_.emplace_back(event).details = nullptr;
  }

 private:
  std::vector<traces::Event>& events_;
};

}  // namespace

const traces::Timing& Outcome::timing() const {
  if (!statistics.timing) throw std::logic_error("this engine has no cycles");
  return *statistics.timing;
}

const traces::Resource& Outcome::resource(const std::string& name) const {
  const auto found = std::ranges::find(timing().resources, name, &traces::Resource::name);
  if (found == timing().resources.end()) throw std::logic_error("no resource " + name);
  return *found;
}

std::uint64_t Outcome::spent(traces::Cause cause) const {
  base::Cycles sum;
  for (const auto& processor : timing().processors) sum += processor.cycles[base::raw(cause)];
  return sum.count();
}

std::uint64_t counted(const traces::Statistics& statistics, const std::string& name) {
  for (const isa::Counter* counter : isa::Counter::all()) {
    if (counter->name == name && statistics.counts.has(*counter))
      return statistics.counts[*counter];
  }
  throw std::logic_error("no counter " + name);
}

sim::Config config_with(const Settings& settings) {
  return sim::load_config(std::nullopt, settings).config;
}

isa::Program compile(const Trial& trial) {
  compilers::Options options =
      config_with(trial.settings).compile(sim::read_inputs(trial.file, trial.inputs).constants);
  options.query = trial.query;
  return compilers::compile(base::make_source(trial.file, trial.text), options);
}

sim::RunOptions options_of(const Trial& trial, const isa::Program& program) {
  sim::RunOptions options;
  options.engine = trial.engine;
  options.histories =
      sim::read_histories(program, sim::read_inputs(trial.file, trial.inputs).histories).values;
  options.count = trial.count;
  options.shuffle = trial.shuffle;
  options.selection = trial.selection;
  options.timeline = trial.timeline;
  return options;
}

Outcome run(const Trial& trial) {
  const isa::Program program = compile(trial);
  Outcome outcome;
  Recorder recorder(outcome.events);
  sim::RunOptions options = options_of(trial, program);
  if (trial.traced) options.sinks.push_back(&recorder);
  std::optional<Scratch> scratch;
  std::unique_ptr<traces::Sink> sink;
  if (!trial.trace.empty()) {
    sink = traces::Sinks::make(trial.trace, scratch.emplace().path("trace"), program);
    options.sinks.push_back(sink.get());
  }
  std::istringstream input(trial.standard_input);
  const sim::RunResult result =
      sim::run(program, config_with(trial.settings).settings, options, input,
               [&](std::string_view text) { outcome.output += text; });
  outcome.statistics = result.statistics;
  outcome.timeline = result.timeline;
  if (scratch) outcome.trace = scratch->read("trace");
  if (result.failure) outcome.message = render(*result.failure);
  return outcome;
}

std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const base::Error& error) {
    return error.what();
  }
  return "no error";
}

Settings random_machine(base::Random& random) {
  Settings settings;
  const auto pick = [&](const std::string& key, const std::vector<std::string>& values) {
    settings.push_back(key + "=" + values[random.below(values.size())]);
  };
  pick("processors.count", {"1", "2", "3", "5", "8", "13"});
  pick("processors.contexts", {"1", "1", "2", "5"});
  for (const std::string memory : {"active_memory", "passive_memory"}) {
    pick(memory + ".banks", {"1", "2", "3", "7"});
    pick(memory + ".latency", {"1", "2", "9"});
    pick(memory + ".interval", {"1", "1", "3"});
    pick(memory + ".ports", {"1", "1", "2"});
    pick(memory + ".request_depth", {"1", "4"});
    pick(memory + ".mapping", {"hash", "interleaved", "process", "home"});
  }
  pick("active_memory.outbox_depth", {"1", "8"});
  pick("token_queue.depth", {"1", "1", "8"});
  pick("ready_queue.policy", {"adaptive", "fifo", "lifo", "random", "random"});
  pick("ready_queue.placement", {"shared", "distributed"});
  pick("ready_queue.ports", {"1", "4"});
  pick("ready_queue.latency", {"1", "3"});
  pick("ready_queue.capacity", {"1", "1024"});
  pick("ready_queue.plenty", {"1", "32"});
  pick("network.topology", {"crossbar", "bus", "ring", "mesh", "torus", "butterfly"});
  pick("network.radix", {"2", "3", "4"});
  pick("network.model", {"packet", "packet", "flit"});
  pick("network.arbitration", {"in_turn", "in_turn", "oldest"});
  pick("network.flit_bits", {"48", "128", "1024"});
  pick("network.virtual_channels", {"2", "2", "3", "4"});
  pick("network.delay.routing", {"0", "0", "2"});
  pick("network.delay.channel_allocation", {"0", "1"});
  pick("network.delay.crossing", {"0", "1"});
  pick("network.allocator.switch", {"input_first", "output_first"});
  pick("network.allocator.iterations", {"1", "2"});
  pick("network.latency", {"1", "1", "4"});
  pick("network.width", {"1", "1", "3"});
  pick("network.depth", {"1", "1", "4"});
  pick("collection.start", {"1", "30", "16384"});
  pick("collection.growth", {"130", "200"});
  pick("collection.bank_start", {"0", "0", "20"});
  pick("collection.message", {"0", "1"});
  pick("ready_queue.interval", {"1", "1", "1", "3"});
  pick("ready_queue.transport", {"direct", "network"});
  pick("ready_queue.dealing", {"in_turn", "local"});
  pick("ready_queue.stealing", {"none", "random", "neighbour"});
  pick("ready_queue.steal_backoff", {"1", "16"});
  pick("ready_queue.steal_attempts", {"0", "1", "4"});
  pick("ready_queue.steal_hunger", {"0", "0", "2"});
  pick("ready_queue.steal_surplus", {"1", "1", "3"});
  pick("ready_queue.steal_batch", {"1", "5"});
  pick("processes.placement", {"caller", "in_turn", "random", "neighbour", "least_loaded"});
  pick("processes.news_interval", {"1", "32"});
  pick("network.tile_latency", {"1", "1", "3"});
  pick("processors.pipelined", {"false", "true"});
  pick("processors.outlet_depth", {"1", "16"});
  pick("processors.step_latency", {"0", "1"});
  pick("cache.words", {"0", "0", "7", "1024"});
  pick("cache.ways", {"1", "4"});
  pick("cache.latency", {"1", "2"});
  pick("active_memory.bank_cells", {"0", "0", "5"});
  pick("active_memory.overflow_latency", {"3", "50"});
  pick("active_memory.bypass_interval", {"0", "0", "1", "2"});
  pick("active_memory.copy_latency", {"0", "1"});
  pick("compile.lx.loop_bound", {"1", "2", "8"});
  pick("compile.prolog.indexing", {"on", "on", "off"});
  pick("compile.prolog.speculation", {"0", "3", "256"});
  pick("noise.cycles", {"0", "0", "0", "1", "7"});
  for (const char* key :
       {"active_memory.search_latency", "passive_memory.search_latency",
        "active_memory.spill_latency", "ready_queue.spill_latency", "collection.sweep",
        "collection.trace", "network.delay.credit", "processes.margin"})
    pick(key, {"0", "1", "2", "4"});
  for (const char* key :
       {"processors.latency.call", "processors.latency.divide", "processors.latency.integer",
        "processors.latency.move", "processors.latency.multiply", "processors.latency.real",
        "collection.latency", "console.latency", "network.delay.switch_allocation"})
    pick(key, {"1", "1", "2", "3"});
  pick("network.allocator.channels", {"input_first", "output_first"});
  pick("network.mesh_columns", {"0", "0", "0", "1", "3"});
  pick("collection.threshold", {"50", "90"});
  pick("ready_queue.patience", {"1", "16"});
  pick("threads.patience", {"2048", "4096", "60000"});
  pick("threads.poll", {"1", "32"});
  settings.push_back(fmt::format("seed={}", random.next()));
  return settings;
}

std::vector<Trial> on_many_machines(const Trial& trial) {
  std::vector<Trial> all(3, trial);
  all[1].engine = sim::EngineKind::functional;
  all[2].engine = sim::EngineKind::ideal;
  base::Random random(1);
  for (int i = 0; i < 12; ++i) {
    all.emplace_back(trial).settings = random_machine(random) + trial.settings;
  }
  return all;
}

std::string describe(const Trial& trial) {
  std::string text = fmt::format("{}\ntyne run {} --engine {}", trial.text, trial.file,
                                 sim::engine_names[base::raw(trial.engine)]);
  for (const std::string& setting : trial.settings) text += " --set " + setting;
  for (const std::string& input : trial.inputs) text += " --input " + input;
  if (trial.query) text += " --query '" + *trial.query + "'";
  if (trial.count) text += fmt::format(" --count {}", *trial.count);
  return text;
}

Scratch::Scratch() : folder_(std::filesystem::temp_directory_path() / "tyne-test-XXXXXX") {
  if (mkdtemp(folder_.data()) == nullptr) throw std::runtime_error("cannot make " + folder_);
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string Scratch::write(const std::string& name, const std::string& bytes) const {
  std::filesystem::create_directories(std::filesystem::path(path(name)).parent_path());
  std::ofstream(path(name), std::ios::binary) << bytes;
  return path(name);
}

std::string Scratch::read(const std::string& name) const {
  std::ostringstream bytes;
  bytes << std::ifstream(path(name), std::ios::binary).rdbuf();
  return bytes.str();
}

}  // namespace tyne::tests
