// The examples, configurations and workloads that are installed with Tyne.
#pragma once

#include <string>

namespace tyne::base {

/// Empty if neither this command nor Tyne's library is installed.
std::string shipped_folder();

/// The file that `written` names: from the folder of the file `holder`, if there is one. A path in
/// examples/, configs/ or workloads/ is the installation's if only that has such a file.
std::string path_from(const std::string& holder, const std::string& written);

}  // namespace tyne::base
