#include "base/host/subprocess.h"

#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <utility>

namespace tyne::base {
namespace {

constexpr int streams = 3;

/// Sockets, since writing to one whose reader has gone need not raise a signal.
class Connections {
 public:
  Connections() {
    for (std::array<int, 2>& pair : pairs_) {
      made_ = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, pair.data()) == 0 && made_;
    }
  }
  ~Connections() {
    for (std::array<int, 2>& pair : pairs_) {
      for (int& end : pair) shut(end);
    }
  }
  Connections(const Connections&) = delete;
  Connections& operator=(const Connections&) = delete;

  [[nodiscard]] bool made() const { return made_; }
  int& ours(int stream) { return pairs_[static_cast<std::size_t>(stream)][0]; }
  int& theirs(int stream) { return pairs_[static_cast<std::size_t>(stream)][1]; }
  static void shut(int& end) {
    if (end >= 0) close(std::exchange(end, -1));
  }

 private:
  std::array<std::array<int, 2>, streams> pairs_{{{-1, -1}, {-1, -1}, {-1, -1}}};
  bool made_ = true;
};

std::vector<char*> environment_under(const Oversight& oversight) {
  std::vector<char*> variables;
  for (char** each = environ; each != nullptr && *each != nullptr; ++each) {
    const std::string_view variable(*each);
    if (!oversight.hides || !oversight.hides(variable.substr(0, variable.find('='))))
      variables.push_back(*each);
  }
  variables.push_back(nullptr);
  return variables;
}

std::optional<pid_t> spawn(std::vector<std::string> words, const std::string& folder,
                           const Oversight& oversight, Connections& connections) {
  std::vector<char*> arguments(words.size() + 1);
  for (std::size_t i = 0; i < words.size(); ++i) arguments[i] = words[i].data();
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int i = 0; i < streams; ++i)
    posix_spawn_file_actions_adddup2(&actions, connections.theirs(i), i);
  if (!folder.empty()) posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  if (oversight.has_heard_enough) posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  pid_t child = 0;
  const int error = posix_spawnp(&child, arguments[0], &actions, &attributes, arguments.data(),
                                 environment_under(oversight).data());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  for (int i = 0; i < streams; ++i) Connections::shut(connections.theirs(i));
  return error == 0 ? std::optional(child) : std::nullopt;
}

void feed(int& end, std::string_view& input) {
  const ssize_t sent = send(end, input.data(), input.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
  if (sent > 0) input.remove_prefix(static_cast<std::size_t>(sent));
  if (input.empty() || (sent < 0 && errno != EAGAIN && errno != EINTR)) Connections::shut(end);
}

void drain(int& end, std::string& text) {
  std::array<char, 1U << 14U> block{};
  const ssize_t got = read(end, block.data(), block.size());
  if (got > 0) text.append(block.data(), static_cast<std::size_t>(got));
  if (got == 0 || (got < 0 && errno != EINTR)) Connections::shut(end);
}

}  // namespace

std::optional<Finished> run_command(const std::vector<std::string>& words, std::string_view input,
                                    const std::string& folder, const Oversight& oversight) {
  Connections connections;
  const std::optional<pid_t> child =
      connections.made() ? spawn(words, folder, oversight, connections) : std::nullopt;
  if (!child) return std::nullopt;
  Finished finished;
  while (connections.ours(1) >= 0 || connections.ours(2) >= 0) {
    std::array<pollfd, streams> watched{{{connections.ours(0), POLLOUT, 0},
                                         {connections.ours(1), POLLIN, 0},
                                         {connections.ours(2), POLLIN, 0}}};
    if (poll(watched.data(), watched.size(), -1) < 0) {
      // In a process group of its own, it has not had the Ctrl-C that this process has.
      if (oversight.has_heard_enough && errno == EINTR) kill(-*child, SIGTERM);
      continue;
    }
    if (watched[0].revents != 0) feed(connections.ours(0), input);
    if (watched[1].revents != 0) drain(connections.ours(1), finished.output);
    if (watched[2].revents != 0) drain(connections.ours(2), finished.errors);
    if (oversight.has_heard_enough && oversight.has_heard_enough(finished)) {
      kill(-*child, SIGKILL);
      break;
    }
  }
  Connections::shut(connections.ours(0));
  int status = 0;
  while (waitpid(*child, &status, 0) < 0 && errno == EINTR) {
  }
  constexpr int by_signal = 128;
  finished.status = WIFEXITED(status) ? WEXITSTATUS(status) : by_signal + WTERMSIG(status);
  return finished;
}

}  // namespace tyne::base
