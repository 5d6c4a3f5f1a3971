// Prints one of the texts of pages.h.
#include <cstdlib>
#include <iostream>
#include <map>

#include "tools/reference/pages.h"

int main(int argc, char** argv) try {
  using namespace tyne::tools;
  const std::map<std::string, std::string (*)()> pages{
      {"opcodes", opcodes_page}, {"keys", keys_page},       {"counters", counters_page},
      {"man", man_page},         {"bash", bash_completion}, {"zsh", zsh_completion}};
  if (argc != 2 || !pages.contains(argv[1]))
    throw std::runtime_error("usage: tyne_reference opcodes|keys|counters|man|bash|zsh");
  std::cout << pages.at(argv[1])();
  return EXIT_SUCCESS;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return EXIT_FAILURE;
}
