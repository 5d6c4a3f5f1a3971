#include "sim/sweep/pool.h"

#include <fmt/core.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <cstring>
#include <list>
#include <system_error>

namespace tyne::sim::sweep {
namespace {

using Clock = std::chrono::steady_clock;

constexpr int exit_out_of_memory = 3;

class Pool {
 public:
  Pool(const Records& records, std::optional<double> timeout)
      : records_(records), timeout_(timeout) {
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

  void start(const Point& point) {
    const pid_t parent = getpid();
    const pid_t process = fork();
    if (process == 0) std::_Exit(be_child(point, parent));
    if (process < 0) {
      throw base::Error(fmt::format("cannot start a process for a point: {}; try a smaller -j",
                                    std::generic_category().message(errno)));
    }
    children_.push_back({process, point, Clock::now()});
  }

  /// Until a child ends, a signal comes, or a tenth of a second has passed.
  void wait() {
    const timespec moment{0, 100'000'000};
    sigtimedwait(&child_signal_, nullptr, &moment);
  }

  /// Returns how many have ended.
  std::size_t reap() {
    const std::size_t before = children_.size();
    for (auto child = children_.begin(); child != children_.end();) {
      int status = 0;
      if (waitpid(child->process, &status, WNOHANG) != child->process) {
        enforce_timeout(*child++);
        continue;
      }
      const Child ended = *child;
      child = children_.erase(child);
      if (status != 0) record_failure(ended, status);
    }
    return before - children_.size();
  }

 private:
  struct Child {
    pid_t process;
    Point point;
    Clock::time_point start;
    bool overdue = false;
  };

  [[nodiscard]] int be_child(const Point& point, pid_t parent) const {
    // However the sweep ends, its points must not run on.
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) return EXIT_FAILURE;
    static_cast<void>(std::signal(SIGTERM, SIG_DFL));
    try {
      records_.run_and_store(point);
      return EXIT_SUCCESS;
    } catch (const std::bad_alloc&) {
      return exit_out_of_memory;
    } catch (...) {
      return EXIT_FAILURE;
    }
  }

  /// A point stops itself, unless it is caught in one long firing or collection.
  void enforce_timeout(Child& child) const {
    constexpr double grace = 2;
    if (!timeout_ ||
        std::chrono::duration<double>(Clock::now() - child.start).count() < *timeout_ + grace)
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
    if (WIFSIGNALED(status)) {
      why = fmt::format("its process was ended by signal {}{}", WTERMSIG(status),
                        WTERMSIG(status) == SIGKILL ? ", perhaps for want of memory" : "");
    } else if (WEXITSTATUS(status) == exit_out_of_memory) {
      why = "the host ran out of memory";
    }
    records_.store_failure(child.point, status_killed, why);
  }

  const Records& records_;
  std::optional<double> timeout_;
  sigset_t child_signal_{};
  sigset_t outer_mask_{};
  std::list<Child> children_;
};

}  // namespace

bool run_points(Plan& plan, const Records& records, const std::vector<std::size_t>& points,
                std::size_t at_once, const Attendant& attend) {
  Pool pool(records, plan.experiment().timeout);
  std::size_t started = 0;
  for (std::size_t ended = 0; ended < points.size();) {
    while (started < points.size() && pool.running() < at_once)
      pool.start(plan.resolve(points[started++]));
    pool.wait();
    if (!attend(ended)) return false;
    ended += pool.reap();
  }
  return true;
}

std::size_t usable_cores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0)
    return static_cast<std::size_t>(CPU_COUNT(&cores));
  return static_cast<std::size_t>(std::max(sysconf(_SC_NPROCESSORS_ONLN), 1L));
}

}  // namespace tyne::sim::sweep
