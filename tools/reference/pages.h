// Texts that follow from the tables which the simulator itself uses, and so cannot go stale.
#pragma once

#include <string>

namespace tyne::tools {

std::string opcodes_page();
std::string keys_page();
std::string counters_page();
std::string man_page();
std::string bash_completion();
std::string zsh_completion();

}  // namespace tyne::tools
