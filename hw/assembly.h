// Builds, wires and enrols the blocks of a diagram, and owns them.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "hw/block.h"

namespace tyne::hw {

class Assembly {
 public:
  /// Where a block stands on the way from one firing to the next.
  enum class Stage : std::uint8_t { executing, travelling, serving, dispatching };
  using Maker = std::function<std::unique_ptr<Block>(const char* name, Chassis&)>;

  explicit Assembly(Chassis& chassis) : chassis_(chassis) {}
  ~Assembly();
  Assembly(const Assembly&) = delete;
  Assembly& operator=(const Assembly&) = delete;

  /// A block of which there is one.
  void add(const std::string& name, Stage stage, Maker make, std::function<void(Block&)> wire = {});
  template <class Kind>
  void add(const std::string& name, Stage stage) {
    add(name, stage, [](const char* its_name, Chassis& chassis) {
      return std::make_unique<Kind>(its_name, chassis);
    });
  }
  /// A row of blocks, each made with its number. `wire` gets them in order, once all are built.
  template <class Kind, class Wiring>
  void add(const std::string& name, std::uint32_t count, Stage stage, Wiring wire) {
    for (std::uint32_t i = 0; i < count; ++i) {
      entries_.push_back({name + "_" + std::to_string(i), stage,
                          [i](const char* its_name, Chassis& chassis) {
                            return std::make_unique<Kind>(its_name, chassis, i);
                          },
                          [wire](Block& block) { wire(static_cast<Kind&>(block)); }});
    }
  }

  /// With `shuffle`, the blocks are built in an order drawn from that seed. Throws base::Error if a
  /// part refuses the configuration.
  void build(std::optional<std::uint64_t> shuffle);

  /// The one block of its kind, once it is built.
  template <class Kind>
  [[nodiscard]] Kind& the() const {
    for (const std::size_t entry : single_) {
      if (auto* found = dynamic_cast<Kind*>(entries_[entry].block)) return *found;
    }
    base::broken_invariant();
  }
  template <class Content>
  void connect(sc_core::sc_port_b<Channel<Content>>& from, sc_core::sc_port_b<Channel<Content>>& to,
               std::uint32_t capacity) {
    auto channel = std::make_unique<Channel<Content>>(capacity);
    from.bind(*channel);
    to.bind(*channel);
    channels_.push_back(std::move(channel));
  }

  /// By stage.
  [[nodiscard]] const std::vector<Block*>& blocks() const { return by_stage_; }

 private:
  struct Entry {
    std::string name;
    Stage stage;
    Maker make;
    std::function<void(Block&)> wire{};
    Block* block = nullptr;
  };

  Chassis& chassis_;
  std::vector<Entry> entries_;
  std::vector<std::size_t> single_;
  std::vector<std::unique_ptr<AnyBuffer>> channels_;
  std::vector<std::unique_ptr<Block>> built_;
  std::vector<Block*> by_stage_;
};

}  // namespace tyne::hw
