// A process lies on the tile where it was placed, and a node or a structure on the tile where it
// was made. Their numbers tell which that is. The main process lies on the first; but that of a
// graph is the program's own nodes, which every tile reads, and so it is hashed.
#include "hw/floorplan.h"
#include "isa/memory/process_pool.h"

namespace tyne::hw {
namespace {

class Home : public Mapping {
 public:
  explicit Home(const Setup& setup)
      : processors_(setup[keys::processors]),
        active_banks_(setup[keys::active.banks]),
        nodes_(nodes_of(setup.settings)),
        of_main_(setup.graph ? Mappings::make("hash", setup) : nullptr) {}

  [[nodiscard]] std::uint32_t bank(isa::ProcessId process, isa::Location location,
                                   std::uint32_t banks) const override {
    if (of_main_ && process == isa::main_process) return of_main_->bank(process, location, banks);
    const std::uint32_t owners = is_object(process) ? processors_ : active_banks_;
    return part_at(node_of(isa::ProcessPool::owner(process, owners), owners, nodes_), banks,
                   nodes_);
  }

 private:
  std::uint32_t processors_;
  std::uint32_t active_banks_;
  std::uint32_t nodes_;
  std::unique_ptr<Mapping> of_main_;
};

const bool registered = Mappings::add<Home>("home");

}  // namespace
}  // namespace tyne::hw
