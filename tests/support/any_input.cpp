#include "tests/support/any_input.h"

#include <fmt/format.h>

#include <sstream>

#include "base/text.h"
#include "compilers/languages.h"
#include "isa/assembly/disassembler.h"
#include "sim/config/config.h"
#include "sim/debugger/debugger.h"
#include "sim/engines/run.h"
#include "sim/verdict/bottleneck.h"
#include "tests/support/any_stored.h"
#include "traces/statistics_json.h"
#include "traces/summary.h"

namespace tyne::tests {
namespace {

/// Its length chooses among the settings, so that a change of one byte tries others.
sim::Config tight_machine(std::size_t length) {
  static const std::vector<sim::Config> machines = [] {
    const std::vector<std::vector<std::string>> choices{
        {},
        {"compile.lx.scheme=control", "compile.sasl.combinators=ski", "network.topology=mesh",
         "compile.prolog.bindings=variant", "processors.contexts=2", "token_queue.depth=1"},
        {"compile.lx.scheme=demand", "compile.sasl.combinators=bc", "ready_queue.policy=random",
         "compile.prolog.indexing=off", "threads.patience=8", "threads.poll=1"},
        {"compile.sasl.combinators=super", "compile.prolog.bindings=combinators"},
        {"compile.sasl.combinators=super", "compile.sasl.speculation=5", "cache.words=64",
         "compile.prolog.goals=parallel", "compile.prolog.release=counted"},
        {"measure.skip=9", "measure.warm_up=3", "measure.interval=50", "noise.cycles=2"},
        {"ready_queue.placement=distributed", "ready_queue.transport=network",
         "ready_queue.stealing=random", "active_memory.mapping=home", "network.model=flit",
         "processes.placement=in_turn", "processors.pipelined=true", "measure.skip=4"}};
    std::vector<sim::Config> all;
    for (std::vector<std::string> settings : choices) {
      settings.insert(settings.end(),
                      {"processors.count=2", "active_memory.banks=2", "passive_memory.banks=1",
                       "limits.firings=400", "limits.cycles=4000", "collection.start=16",
                       "active_memory.cells=5000", "passive_memory.words=5000"});
      all.push_back(sim::load_config({}, settings).config);
    }
    return all;
  }();
  return machines[length % machines.size()];
}

sim::RunOptions options_for(const isa::Program& program) {
  sim::RunOptions options;
  std::vector<std::string> inputs;
  for (const isa::Input& input : program.directives().inputs) {
    const std::string value = input.kind == isa::Kind::boolean ? "true" : "3";
    inputs.push_back(
        fmt::format(fmt::runtime(input.list ? "{0}=[{1}],[]" : "{0}={1},{1}"), input.name, value));
  }
  options.histories = sim::read_histories(program, inputs).values;
  return options;
}

void run_briefly(const isa::Program& program, const sim::Config& config, const std::string& input) {
  sim::RunOptions options = options_for(program);
  for (const sim::EngineKind engine : {sim::EngineKind::functional, sim::EngineKind::cycle}) {
    options.engine = engine;
    std::istringstream stream(input);
    const sim::RunResult result = sim::run(program, config.settings, options, stream, [](auto) {});
    if (result.failure) render(*result.failure);
    const traces::Analysis analysis = sim::analyse(program, config, result.statistics);
    traces::summary(result.statistics, analysis);
  }
}

void try_program(const base::SourcePtr& source, const sim::Config& config) {
  const isa::Program program = compilers::compile(source, config.compile());
  try {
    compilers::compile(base::make_source("again.tasm", isa::disassemble(program)), {});
  } catch (const base::Error& error) {
    throw std::logic_error(std::string("its own assembly is refused: ") + error.what());
  }
  if (source->text().size() % 4 == 0) compilers::draw(source, config.compile());
  run_briefly(program, config, "5 7");
}

void try_history(const std::string& text) {
  const std::array<std::string, 5> types{"int", "real", "bool", "char", "int list"};
  const std::string directive = ".input x " + types[text.size() % types.size()];
  const isa::Program program =
      compilers::compile(base::make_source("t.tasm", directive + "\n/0/print,litv/1"), {});
  sim::read_histories(program, {"x=@" + file_holding(text)});
  if (!text.starts_with('@')) sim::read_histories(program, {"x=" + text});
}

void try_constant(const std::string& text, const sim::Config& config) {
  const std::array<std::pair<const char*, const char*>, 6> programs{{{"t.delta", "(tuple n)"},
                                                                     {"t.sasl", "[n]"},
                                                                     {"t.fl", "main = n"},
                                                                     {"t.ccore", "main = n;"},
                                                                     {"t.pl", "?- n(X)."},
                                                                     {"t.hyb", "def main = n."}}};
  const auto& [file, program] = programs.at(text.size() % programs.size());
  const std::string value = text.starts_with('@') ? "@" + file_holding(text.substr(1)) : text;
  const sim::GivenInputs given = sim::read_inputs(file, {"n=" + value});
  run_briefly(compilers::compile(base::make_source(file, program), config.compile(given.constants)),
              config, "");
}

isa::Program short_recursion(const sim::Config& config) {
  return compilers::compile(
      base::make_source("t.sasl", "def f n = if n < 2 then [n] else n : f (n - 1)\n. f 2"),
      config.compile());
}

/// Each line is a --set, or failing that a --trace-window. A machine that is not too large is run.
void try_options(const std::string& text) {
  constexpr std::uint64_t largest = 32;
  std::vector<std::string> settings;
  for (const std::string_view line : base::split(text, '\n')) {
    if (line.find('=') == std::string_view::npos) {
      traces::parse_window(std::string(line));
    } else {
      settings.emplace_back(line);
    }
  }
  settings.insert(settings.end(), {"limits.firings=400", "limits.cycles=4000"});
  const sim::Config config = sim::load_config({}, settings).config;
  for (const auto& [key, value] : config.settings.changed()) {
    const auto* number = std::get_if<std::uint64_t>(&value);
    const bool sizes_it =
        key == "processors.count" || key == "network.mesh_columns" || key.ends_with(".banks");
    if (sizes_it && number != nullptr && *number > largest) return;
  }
  run_briefly(short_recursion(config), config, "");
}

void try_debugger(const std::string& text, const sim::Config& config) {
  const isa::Program program = short_recursion(config);
  const sim::RunOptions options;
  sim::debugger::Debugger debugger(program, config, options, "", [](auto) {});
  for (const std::string_view line : base::split(text, '\n')) debugger.execute(line);
}

void try_kind(const std::string& kind, const std::string& text) {
  sim::Config config = tight_machine(text.size());
  if (try_stored(kind, text)) return;
  if (kind == "options") {
    try_options(text);
  } else if (kind == "constant") {
    try_constant(text, config);
  } else if (kind == "history") {
    try_history(text);
  } else if (kind == "debugger") {
    try_debugger(text, config);
  } else if (kind == "query") {
    config.query = text;
    try_program(base::make_source("t.pl", "p(1). p([a|_])."), config);
  } else if (kind == "goal") {
    config.query = text;
    try_program(base::make_source("t.curry", "data N = Z | S N\nf Z = 0\nf (S n) = 1 + f n"),
                config);
  } else if (kind == "stdin") {
    run_briefly(compilers::compile(base::make_source("t.delta", "(output (input))"), {}), config,
                text);
  } else {
    try_program(base::make_source("t." + kind, text), config);
  }
}

}  // namespace

void try_any_input(std::string_view bytes) {
  const std::size_t end = std::min(bytes.find('\n'), bytes.size());
  try {
    try_kind(std::string(bytes.substr(0, end)),
             std::string(bytes.substr(std::min(end + 1, bytes.size()))));
  } catch (const base::Error&) {  // NOLINT(bugprone-empty-catch): a refusal is a right answer
  }
}

}  // namespace tyne::tests
