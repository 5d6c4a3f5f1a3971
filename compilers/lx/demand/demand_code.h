// A procedure whose instructions all run on demand, from a root at location 0.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "isa/assembly/linker.h"

namespace tyne::compilers::lx {

class DemandCode {
 public:
  /// If it `shares`, an instruction that it has already is not added again.
  DemandCode(std::uint32_t procedure, isa::Origin origin, bool shares)
      : procedure_(procedure), origin_(std::move(origin)), shares_(shares) {}

  /// Where the process holds the time and instance that it works for.
  [[nodiscard]] isa::Argument moment() const { return isa::Reference{isa::Kind::pm, procedure_}; }

  /// Gives what demands its result.
  isa::Argument add(isa::Opcode opcode, std::vector<isa::Argument> inputs, base::Position position);
  isa::Argument add(isa::Opcode opcode, std::vector<isa::Argument> inputs) {
    return add(opcode, std::move(inputs), origin_.position);
  }

  isa::DraftProcedure finish(std::string name, const isa::Argument& root) &&;

 private:
  std::uint32_t procedure_;
  isa::Origin origin_;
  bool shares_;
  std::vector<isa::Draft> code_;  // operands first
  std::map<std::vector<std::uint64_t>, std::uint32_t> known_;
};

}  // namespace tyne::compilers::lx
