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

/// Makes `name` a value of `ready_queue.policy`, in place of any policy of that name. Throws Error
/// unless the name is a lower-case letter followed by such letters, digits, '_' or '-'.
void add_policy(const std::string& name, PolicyMaker make);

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

/// The whole `tyne` command, with the policies that have been added; for `main` to end in. It gives
/// the exit status, and takes over the process's signals and its limit on memory.
int command(int argc, const char* const* argv);

}  // namespace tyne
#pragma GCC visibility pop
