// Tyne as a library. This header is all of its installed interface, and what is here keeps working
// in every later release. Call it from one thread at a time: SystemC has one current simulation.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#pragma GCC visibility push(default)
namespace tyne {

/// Bad usage, source, input or configuration. `what()` is the message that the command would print.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Keys and counters. Their names are "own." and a lower-case word, so that none of a later Tyne's
// can clash with them. Each of these throws Error for another name, or one that is taken.

struct Range {
  std::uint64_t low = 0;
  std::uint64_t high = 0;
};

/// A key whose value is a whole number. It can be set and swept like any other.
void add_key(const std::string& name, std::uint64_t initial, Range range, const std::string& unit,
             const std::string& description);
/// A figure of the statistics and a column of sweeps, which is 0 at the start of each run.
void add_counter(const std::string& name, const std::string& unit, const std::string& description);

/// The run that a part is made for. It lasts only as long as the call of the maker.
class Setup {
 public:
  /// The value of a key that is a number, your own or Tyne's. Throws Error if there is none.
  [[nodiscard]] virtual std::uint64_t number(const std::string& key) const = 0;
  /// How many nodes have a processor or a bank on them. They are numbered from 0.
  [[nodiscard]] virtual std::uint32_t nodes() const = 0;
  /// One of your own. The reference lasts as long as the run. Throws Error if there is none.
  [[nodiscard]] virtual std::uint64_t& counter(const std::string& name) const = 0;

 protected:
  ~Setup() = default;
};

// Parts. Each takes the place of any of its name, and each `add_` throws Error unless the name is a
// lower-case letter followed by such letters, digits, '_' or '-'. An exception from a maker refuses
// the run, and one from a part ends it with the status "error".

/// An enabled instruction that waits for a processor.
struct Waiting {
  /// As the assembly writes it. The text lasts as long as the program.
  std::string_view opcode;
  std::uint32_t process = 0;
  std::uint32_t location = 0;
  /// The cycle in which it entered the queue; 0 on the functional engine.
  std::uint64_t since = 0;
};

/// A ready queue, as a policy sees it. Entry 0 is the oldest, and the last the newest.
class Queue {
 public:
  [[nodiscard]] virtual std::size_t size() const = 0;
  /// Throws Error past the end.
  [[nodiscard]] virtual Waiting operator[](std::size_t index) const = 0;

 protected:
  ~Queue() = default;
};

/// Decides which instruction of one ready queue runs next. Choosing costs no cycle.
class Policy {
 public:
  virtual ~Policy() = default;

  /// An index into `queue`, which is not empty. If it is neither end, the oldest entry moves into
  /// the gap. An exception, or an index past the end, ends the run with the status "error".
  virtual std::size_t choose(const Queue& queue) = 0;
};

/// It is called for each ready queue of each run, with a number that follows from the key `seed`.
using PolicyMaker = std::function<std::unique_ptr<Policy>(std::uint64_t seed)>;
using PolicyMakerWithSetup =
    std::function<std::unique_ptr<Policy>(std::uint64_t seed, const Setup&)>;

/// Makes `name` a value of `ready_queue.policy`.
void add_policy(const std::string& name, PolicyMaker make);
/// It is a template only so that no call of the above becomes ambiguous.
template <class = void>
void add_policy(const std::string& name, const PolicyMakerWithSetup& make);

/// A router, and one of the buffers that each link into it has. A packet starts in lane 0.
struct Place {
  std::uint32_t node = 0;
  std::uint32_t lane = 0;
};

/// Where a packet goes next on its way to the node `target`, which is not `here.node`. The links
/// are those that routes take. Nodes from `Setup::nodes()` up are routers with nothing on them. The
/// run is refused if a route does not arrive, or if buffers can wait on each other in a circle.
using Topology = std::function<Place(Place here, std::uint32_t target)>;
using TopologyMaker = std::function<Topology(const Setup&)>;

/// Makes `name` a value of `network.topology`.
void add_topology(const std::string& name, TopologyMaker make);

/// The bank, below `banks`, that holds an address. It must be the same throughout a run.
using Mapping = std::function<std::uint32_t(std::uint32_t process, std::uint32_t location,
                                            std::uint32_t banks)>;
using MappingMaker = std::function<Mapping(const Setup&)>;

/// Makes `name` a value of `active_memory.mapping` and of `passive_memory.mapping`.
void add_mapping(const std::string& name, MappingMaker make);

/// A processor and what stands beside it. Tiles are known by their processors' numbers.
struct Tile {
  std::uint32_t number = 0;
  /// How many there are.
  std::uint32_t count = 0;
  /// Those that links join it to, in order. It is empty only if there is no other tile.
  std::vector<std::uint32_t> neighbours;
  /// It follows from the key `seed`, and differs for each part.
  std::uint64_t seed = 0;
};

/// The tile whose ready queue gets an instruction that was enabled on the tile `here`.
using Dealing = std::function<std::uint32_t(const Waiting& instruction, std::uint32_t here)>;
/// It is called for each active bank, with the bank's tile.
using DealingMaker = std::function<Dealing(const Tile&, const Setup&)>;

/// Makes `name` a value of `ready_queue.dealing`.
void add_dealing(const std::string& name, DealingMaker make);

/// The other tile that an idle one asks for work next.
using Stealing = std::function<std::uint32_t()>;
/// It is called for each tile, if there are several and each has a ready queue.
using StealingMaker = std::function<Stealing(const Tile&, const Setup&)>;

/// Makes `name`, which must not be "none", a value of `ready_queue.stealing`.
void add_stealing(const std::string& name, StealingMaker make);

/// The tile that a new process goes to. `loads` has the instructions, waiting or in progress, of
/// the caller's tile, and then of each neighbour as that last told it. It is empty without news.
using Placement = std::function<std::uint32_t(const std::vector<std::uint32_t>& loads)>;
/// It is called for each tile.
using PlacementMaker = std::function<Placement(const Tile&, const Setup&)>;
/// Whether tiles that have a ready queue each send their neighbours packets with their loads.
enum class News : std::uint8_t { none, of_loads };

/// Makes `name` a value of `processes.placement`.
void add_placement(const std::string& name, PlacementMaker make, News news = News::none);

/// A row of the CSV trace. What does not apply is empty or 0. The texts last as long as the run.
struct Event {
  /// When it began.
  std::uint64_t cycle = 0;
  std::uint64_t duration = 0;
  std::string_view component;
  std::string_view resource;
  std::string_view packet;
  std::string_view reason;
  std::string_view opcode;
  std::uint32_t process = 0;
  std::uint32_t location = 0;
  /// If the component is a link between two nodes, those nodes.
  std::uint32_t from = 0;
  std::uint32_t to = 0;
};

/// It sees events in the order of the trace, some cycles after they happened.
using Observer = std::function<void(const Event&)>;
/// It may give an empty function, to sit out a run.
using ObserverMaker = std::function<Observer(const Setup&)>;

/// Adds an observer of one kind of event, such as "fire", "hop" or "wait", to every run.
void add_observer(const std::string& kind, ObserverMaker make);

struct Result {
  /// "done", "fault", "deadlock", "error", "limit" or "memory_full".
  std::string status;
  /// What the program printed.
  std::string output;
  /// Why it is not done, and any warnings.
  std::string messages;
  std::uint64_t firings = 0;
  /// 0 except on the cycle engine.
  std::uint64_t cycles = 0;
  /// The JSON that --stats writes.
  std::string statistics;
};

/// Does what `tyne run` does with these arguments and this standard input, but prints nothing.
/// Throws Error if the run cannot begin.
Result run(const std::vector<std::string>& arguments, const std::string& input = "");

/// The whole `tyne` command, with the parts that have been added; for `main` to end in. It gives
/// the exit status, and takes over the process's signals and its limit on memory.
int command(int argc, const char* const* argv);

}  // namespace tyne
#pragma GCC visibility pop
