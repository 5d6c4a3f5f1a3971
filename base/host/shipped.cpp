#include "base/host/shipped.h"

#include <dlfcn.h>

#include <filesystem>

namespace tyne::base {
namespace {

std::string folder_beside(const char* binary, const char* way) {
  std::error_code ignored;
  const std::filesystem::path file = std::filesystem::canonical(binary, ignored);
  const std::filesystem::path folder = (file.parent_path() / way).lexically_normal();
  return !file.empty() && is_directory(folder / "workloads", ignored) ? folder.string() : "";
}

}  // namespace

std::string shipped_folder() {
  std::string folder = folder_beside("/proc/self/exe", TYNE_DATA_FROM_COMMAND);
  // A user's own command lies anywhere, but has this code from the installed library.
  static const char landmark = 0;
  Dl_info library{};
  if (folder.empty() && dladdr(&landmark, &library) != 0)
    folder = folder_beside(library.dli_fname, TYNE_DATA_FROM_LIBRARY);
  return folder;
}

std::string path_from(const std::string& holder, const std::string& written) {
  std::error_code ignored;
  std::string own = std::filesystem::path(holder).parent_path() / written;
  if ((!written.starts_with("examples/") && !written.starts_with("configs/") &&
       !written.starts_with("workloads/")) ||
      std::filesystem::exists(own, ignored)) {
    return own;
  }
  const std::string folder = shipped_folder();
  const std::string installed = folder + "/" + written;
  return !folder.empty() && std::filesystem::exists(installed, ignored) ? installed : own;
}

}  // namespace tyne::base
