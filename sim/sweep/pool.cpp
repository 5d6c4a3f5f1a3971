#include "sim/sweep/pool.h"

#include <fmt/format.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstring>
#include <list>
#include <new>
#include <system_error>

#include "base/host/allowance.h"
#include "base/host/signals.h"

namespace tyne::sim::sweep {
namespace {

using Clock = std::chrono::steady_clock;

constexpr int exit_out_of_memory = 3;
constexpr int exit_by_signal = 128;

/// By default SIGXCPU would leave a core file for each point.
void end_child(int signal) { std::_Exit(exit_by_signal + signal); }

bool exited_with(int status, int code) { return WIFEXITED(status) && WEXITSTATUS(status) == code; }

/// 0 if no signal ended it.
int ending_signal(int status) {
  return WIFSIGNALED(status) ? WTERMSIG(status) : std::max(WEXITSTATUS(status) - exit_by_signal, 0);
}

class Pool {
 public:
  Pool(Plan& plan, const Records& records, std::size_t at_once)
      : plan_(plan),
        records_(records),
        timeout_(plan.experiment().timeout),
        shared_(at_once > 1),
        share_(base::usable_memory() / at_once) {
    sigemptyset(&child_signal_);
    sigaddset(&child_signal_, SIGCHLD);
    static_cast<void>(
        std::signal(SIGCHLD, SIG_DFL));  // if it is ignored, children cannot be waited for
    pthread_sigmask(SIG_BLOCK, &child_signal_, &outer_mask_);
  }
  ~Pool() {
    for (const Child& child : children_) kill(child.process, SIGKILL);
    for (const Child& child : children_) {
      while (waitpid(child.process, nullptr, 0) < 0 && errno == EINTR) {
      }
    }
    pthread_sigmask(SIG_SETMASK, &outer_mask_, nullptr);
  }
  Pool(const Pool&) = delete;
  Pool& operator=(const Pool&) = delete;

  [[nodiscard]] std::size_t running() const { return children_.size(); }

  void start(std::size_t index) {
    const Point point = plan_.resolve(index);
    const pid_t parent = getpid();
    const pid_t process = fork();
    if (process == 0) std::_Exit(be_child(point, parent));
    if (process < 0) {
      throw base::Error(fmt::format("cannot start a process for a point: {}; try a smaller -j",
                                    std::generic_category().message(errno)));
    }
    children_.push_back({process, index, point, Clock::now()});
  }

  /// Until a child ends, a signal comes, or a tenth of a second has passed.
  void wait() {
    const timespec moment{0, 100'000'000};
    sigtimedwait(&child_signal_, nullptr, &moment);
  }

  /// Returns how many have ended for good.
  std::size_t reap() {
    std::size_t count = 0;
    for (auto child = children_.begin(); child != children_.end();) {
      int status = 0;
      if (waitpid(child->process, &status, WNOHANG) != child->process) {
        enforce_share(*child);
        enforce_timeout(*child++);
        continue;
      }
      const Child ended = *child;
      child = children_.erase(child);
      if (status != 0 && shared_ && (ended.overgrown || exited_with(status, exit_out_of_memory))) {
        cramped_.push_back(ended.index);
        continue;
      }
      ++count;
      if (status != 0) record_failure(ended, status);
    }
    return count;
  }

  /// The points that needed more than their share of memory. They have left no record.
  [[nodiscard]] const std::vector<std::size_t>& cramped() const { return cramped_; }

 private:
  struct Child {
    pid_t process;
    std::size_t index;
    Point point;
    Clock::time_point start;
    bool overdue = false;
    bool overgrown = false;
  };

  [[nodiscard]] int be_child(const Point& point, pid_t parent) const {
    // However the sweep ends, its points must not run on.
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) return EXIT_FAILURE;
    static_cast<void>(std::signal(SIGTERM, end_child));
    for (const int number : base::notice_signals) {
      if (!base::is_ignored(number)) static_cast<void>(std::signal(number, end_child));
    }
    base::confine_memory(share_);
    std::set_new_handler([] { std::_Exit(exit_out_of_memory); });
    try {
      records_.run_and_store(point);
      return EXIT_SUCCESS;
    } catch (const std::bad_alloc&) {
      return exit_out_of_memory;
    } catch (...) {
      return EXIT_FAILURE;
    }
  }

  /// A child's own limit leaves slack for its stacks, which many children together cannot have.
  void enforce_share(Child& child) const {
    if (!shared_ || base::resident_bytes(child.process) <= share_ + inherited_) return;
    child.overgrown = true;
    kill(child.process, SIGKILL);
  }

  /// A point stops itself, unless it is caught in one long firing or collection. The longer it has
  /// run, the longer its statistics take to make.
  void enforce_timeout(Child& child) const {
    constexpr double grace = 2;
    constexpr double stretch = 1.25;
    if (!timeout_ || std::chrono::duration<double>(Clock::now() - child.start).count() <
                         *timeout_ * stretch + grace)
      return;
    child.overdue = true;
    kill(child.process, SIGKILL);
  }

  /// If the child could not store its record, this fails too, and says why.
  void record_failure(const Child& child, int status) const {
    if (child.overdue) {
      return records_.store_failure(child.point, status_timeout,
                                    fmt::format("it was stopped after {} s", timeout_.value_or(0)));
    }
    std::string why = "its process could not store the result";
    if (const int signal = ending_signal(status); signal != 0) {
      why = fmt::format("its process was ended by signal {}", signal);
      if (signal == SIGKILL) why += ", perhaps for want of memory";
      if (signal == SIGXCPU) why += ", at the limit of its processor time";
    } else if (exited_with(status, exit_out_of_memory)) {
      why = "the host ran out of memory";
    }
    records_.store_failure(child.point, status_killed, why);
  }

  Plan& plan_;
  const Records& records_;
  std::optional<double> timeout_;
  bool shared_;
  std::uint64_t share_;  // in bytes
  /// A child counts these pages as its own, but the host holds them once.
  std::uint64_t inherited_ = base::resident_bytes(getpid());
  std::vector<std::size_t> cramped_;
  sigset_t child_signal_{};
  sigset_t outer_mask_{};
  std::list<Child> children_;
};

}  // namespace

bool run_points(Plan& plan, const Records& records, const std::vector<std::size_t>& points,
                std::size_t at_once, const Attendant& attend) {
  std::size_t ended = 0;
  for (std::vector<std::size_t> left = points; !left.empty(); at_once /= 2) {
    at_once = std::clamp<std::size_t>(at_once, 1, left.size());
    Pool pool(plan, records, at_once);
    for (auto next = left.begin(); next != left.end() || pool.running() > 0;) {
      while (next != left.end() && pool.running() < at_once) pool.start(*next++);
      pool.wait();
      if (!attend(ended)) return false;
      ended += pool.reap();
    }
    left = pool.cramped();
  }
  return true;
}

}  // namespace tyne::sim::sweep
