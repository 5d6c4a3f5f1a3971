// All that an opcode can do to the world. Each engine implements it once.
#pragma once

#include "isa/logic/restart.h"
#include "isa/packet.h"
#include "isa/process_pool.h"
#include "isa/program.h"
#include "isa/scratch.h"
#include "isa/stores/tree.h"

namespace tyne::isa {

/// What opcodes count for the statistics, at no cost.
enum class Counter : std::uint8_t {
  inferences,
  branches_made,
  branches_ended,
  words_copied_down,
  speculative_firings,
  restarts,
  cells_made,
  words_written,
  values_computed,
  values_reused,
  stores_made,
  stores_failed,
  stores_floundered,
};
inline constexpr std::size_t counter_count = raw(Counter::stores_floundered) + 1;

/// After how many firings a thread in a forked store looks up from its work.
struct ThreadRule {
  std::uint32_t poll = 0;      ///< to see whether its branch has failed
  std::uint32_t patience = 0;  ///< to give way to a narrowing or a cut
};

/// What all the processors of a run see alike.
struct Runtime {
  const Program& program;
  ThreadRule threads{};
  StoreTree stores{};
  /// The program's, and those that it has made since. No result depends on their numbers.
  Atoms atoms = program.atoms();
  logic::Restart restart{};
};

class Machine {
 public:
  virtual ~Machine() = default;

  /// Occupies the execution unit.
  virtual void compute(LatencyClass latency) = 0;
  virtual void send(const Token& token) = 0;
  /// Returns when the request has been served, with the reply.
  virtual Word ask(const Request& request) = 0;
  virtual void count(Counter counter, std::uint64_t amount) = 0;
  /// An instruction of a graph has all its operands and is carried out.
  virtual void count_reduction(Opcode opcode) = 0;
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
