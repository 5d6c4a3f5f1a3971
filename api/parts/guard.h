// What the parts that users add have in common.
#pragma once

#include <tyne/tyne.h>

#include <exception>
#include <string>
#include <string_view>

#include "hw/setup.h"
#include "isa/packet.h"

namespace tyne::parts {

/// Throws tyne::Error unless `name` is a lower-case word and there is a maker.
void check_part(std::string_view kind, const std::string& name, bool has_maker);

Waiting waiting(const isa::Firing& firing, base::Cycles since);

/// Turns whatever goes wrong in a user's code into a base::Error that names the part.
class Guard {
 public:
  Guard(std::string_view kind, const std::string& name);

  template <class Action>
  auto operator()(Action action) const {
    try {
      return action();
    } catch (const std::exception& error) {
      fail(error.what());
    } catch (...) {
      fail("it threw something that is no std::exception");
    }
  }
  [[noreturn]] void fail(std::string_view why) const;

  /// Calls a maker, which must give something.
  template <class Make>
  [[nodiscard]] auto made(const hw::Setup& setup, const Make& make) const;

 private:
  std::string part_;
};

class RunSetup final : public Setup {
 public:
  explicit RunSetup(const hw::Setup& setup) : setup_(setup) {}

  [[nodiscard]] std::uint64_t number(const std::string& key) const override;
  [[nodiscard]] std::uint32_t nodes() const override;
  [[nodiscard]] std::uint64_t& counter(const std::string& name) const override;

 private:
  const hw::Setup& setup_;
};

template <class Make>
auto Guard::made(const hw::Setup& setup, const Make& make) const {
  auto part = (*this)([&] { return make(RunSetup(setup)); });
  if (!part) fail("its maker gave a null pointer");
  return part;
}

}  // namespace tyne::parts
