// Writes a graph in Graphviz's language, with boxes around groups of nodes.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace tyne::compilers {

class Dot {
 public:
  struct Id {
    std::size_t group = 0;
    std::size_t node = 0;
  };

  /// Later nodes belong to this group.
  void group(std::size_t number, std::string_view label);
  /// Labels are any text, and long ones are cut; `style` is a list of Graphviz attributes.
  void node(Id id, std::string_view label, std::string_view style);
  void edge(Id from, Id to, std::string_view label, std::string_view style);

  [[nodiscard]] std::string text() const;

 private:
  std::string groups_;
  std::string edges_;
};

}  // namespace tyne::compilers
