// All that an opcode can do to the world. Each engine implements it once.
#pragma once

#include <unordered_map>
#include "base/keys.h"
#include "isa/counter.h"
#include "isa/firing/scratch.h"
#include "isa/logic/restart.h"
#include "isa/memory/process_pool.h"
#include "isa/packet.h"
#include "isa/program.h"
#include "isa/stores/tree.h"

namespace tyne::isa {

/// After how many firings a thread in a forked store looks up from its work.
struct ThreadRule {
  std::uint32_t poll = 0;      ///< to see whether its branch has failed
  std::uint32_t patience = 0;  ///< to give way to a narrowing or a cut
};

ThreadRule thread_rule(const base::Settings& settings);

/// What all the processors of a run see alike.
struct Runtime {
  const Program& program;
  Counts& counts;
  ThreadRule threads{};
  double cycle_nanoseconds = 1;
  /// Whether they have caches, so that it is worth a `recall`.
  bool cached = false;
  StoreTree stores{};
  /// The program's, and those that it has made since. No result depends on their numbers.
  Atoms atoms = program.atoms();
  logic::Restart restart{};
  /// For measuring speculation: the firings behind each node's result that nothing has needed yet.
  std::unordered_map<std::uint64_t, std::uint64_t> unneeded{};
};

class Machine {
 public:
  virtual ~Machine() = default;

  /// Occupies the execution unit.
  virtual void compute(LatencyClass latency) = 0;
  /// The same, for so many steps of work that grows with a size.
  virtual void toil(std::uint64_t /*steps*/) {}
  virtual void send(const Token& token) = 0;
  /// Returns when the request has been served, with the reply.
  virtual Word ask(const Request& request) = 0;
  /// What the processor's cache holds of a request's reply; `unk` if nothing.
  virtual Word recall(const Request& /*request*/) { return Word::unk(); }
  /// An instruction of a graph has all its operands and is carried out.
  virtual void count_reduction(Opcode opcode) = 0;
  /// The cycle; with no clock, the firings so far.
  [[nodiscard]] virtual std::uint64_t time() const = 0;
  /// The numbers for structures and variables that this processor owns.
  virtual ProcessPool& objects() = 0;

  Scratch scratch;
};

/// Runs one enabled instruction, which it may alter. Throws Fault.
void fire(Firing& firing, Runtime& runtime, Machine& machine);

/// The outside world: it serves the requests of `Unit::console`.
class Console {
 public:
  virtual ~Console() = default;

  /// Throws base::Error for input that is bad or missing.
  virtual Word serve(const Request& request) = 0;
  /// Whether the run should stop, with success.
  [[nodiscard]] bool closed() const { return closed_; }

 protected:
  void close() { closed_ = true; }

 private:
  bool closed_ = false;
};

}  // namespace tyne::isa
