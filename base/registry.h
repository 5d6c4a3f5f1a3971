// Implementations of an interface, chosen by name.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace tyne::base {

/// An implementation registers itself from its own file:
///
///     const bool registered = Topologies::add<Ring>("ring");
template <class Interface, class... Arguments>
class Registry {
 public:
  using Maker = std::function<std::unique_ptr<Interface>(Arguments...)>;

  static void add(const std::string& name, Maker maker) { makers()[name] = std::move(maker); }
  template <class Implementation>
  static bool add(const char* name) noexcept {
    add(name, [](Arguments... given) { return std::make_unique<Implementation>(given...); });
    return true;
  }

  /// `name` must be one of `names()`.
  static std::unique_ptr<Interface> make(const std::string& name, Arguments... arguments) {
    return makers().at(name)(arguments...);
  }

  static std::vector<std::string> names() {
    std::vector<std::string> all;
    for (const auto& entry : makers()) all.push_back(entry.first);
    return all;
  }

 private:
  static std::map<std::string, Maker>& makers() {
    static std::map<std::string, Maker> all;
    return all;
  }
};

}  // namespace tyne::base
