#include "tests/support/shell.h"

#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>

namespace tyne::tests {

Exit shell(const Scratch& scratch, const std::string& line) {
  namespace fs = std::filesystem;
  if (!fs::exists(scratch.path("tyne"))) {
    fs::create_symlink(TYNE_COMMAND, scratch.path("tyne"));
    fs::create_symlink(TYNE_ROOT "/examples", scratch.path("examples"));
    fs::create_symlink(TYNE_ROOT "/configs", scratch.path("configs"));
  }
  const std::string script =
      R"(cd "$0" && PATH="$0:$PATH" && { )" + line + "\n} </dev/null >.out 2>.err";
  const pid_t child = fork();
  if (child == 0) {
    execl("/bin/sh", "sh", "-c", script.c_str(), scratch.path("").c_str(), nullptr);
    std::_Exit(EXIT_FAILURE);
  }
  int status = 0;
  waitpid(child, &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, scratch.read(".out"), scratch.read(".err")};
}

}  // namespace tyne::tests
