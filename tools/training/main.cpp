// Runs a little of each language on each kind of machine, so that the optimiser learns which paths
// are hot. Its one argument is the project's folder.
#include <cstdlib>
#include <iostream>
#include <span>
#include <sstream>

#include "compilers/languages.h"
#include "sim/config/config.h"
#include "sim/engines/run.h"

namespace tyne::tools {
namespace {

struct Exercise {
  std::string path;
  std::vector<std::string> inputs{};
  std::vector<std::string> settings{};
};

struct Ground {
  sim::EngineKind engine;
  std::optional<std::string> preset;
  std::vector<std::string> settings;
};

void train(const std::string& root, const Exercise& exercise, const Ground& ground) {
  std::vector<std::string> settings = ground.settings;
  settings.insert(settings.end(), exercise.settings.begin(), exercise.settings.end());
  const sim::Config config = sim::load_config(ground.preset, settings).config;
  const sim::GivenInputs given = sim::read_inputs(exercise.path, exercise.inputs);
  const isa::Program program = compilers::compile(base::read_source(root + "/" + exercise.path),
                                                  config.compile(given.constants));
  sim::RunOptions options;
  options.engine = ground.engine;
  options.histories = sim::read_histories(program, given.histories).values;
  std::istringstream nothing;
  sim::run(program, config.settings, options, nothing, [](std::string_view /*text*/) {});
}

void train_all(const std::string& root) {
  using enum sim::EngineKind;
  const std::vector<Exercise> exercises{{"examples/primes.lx"},
                                        {"examples/primes.lx", {}, {"compile.lx.scheme=control"}},
                                        {"examples/primes.lx", {}, {"compile.lx.scheme=demand"}},
                                        {"examples/nfib.sasl"},
                                        {"examples/queens.ccore"},
                                        {"workloads/mergesort.delta", {"n=256"}},
                                        {"workloads/euler.fl", {"n=120"}},
                                        {"workloads/runs.curry", {"n=40"}},
                                        {"workloads/queens.pl", {"n=8"}},
                                        {"workloads/primes.pl", {"n=3000"}}};
  const std::vector<Ground> grounds{
      {functional, {}, {"limits.firings=150000", "collection.start=4000"}},
      {cycle, {}, {"limits.firings=20000"}},
      {cycle,
       "small",
       {"limits.firings=10000", "ready_queue.placement=distributed", "network.topology=mesh",
        "processors.contexts=2"}},
      {cycle, "tiled", {"limits.firings=30000", "measure.skip=20000"}}};
  for (const Exercise& exercise : exercises) {
    for (const Ground& ground : grounds) train(root, exercise, ground);
  }
}

}  // namespace
}  // namespace tyne::tools

int main(int argc, char** argv) try {
  const std::span words(argv, static_cast<std::size_t>(argc));
  tyne::tools::train_all(words.size() > 1 ? words[1] : ".");
  return EXIT_SUCCESS;
} catch (const std::exception& error) {
  std::cerr << error.what();
  return EXIT_FAILURE;
}
