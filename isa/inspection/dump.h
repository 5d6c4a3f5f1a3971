// The contents of both memories as text, by process and location (Millichamp appendix 1.7).
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "isa/memory/collection.h"

namespace tyne::isa {

using AddressFilter = std::function<bool(Address)>;

// A line for each cell or word that `shown` lets through, or for all if it is empty.

std::vector<std::string> dump_active(const Program& program, const Atoms& atoms,
                                     const Stores& stores, const AddressFilter& shown = {});
std::vector<std::string> dump_passive(const Atoms& atoms, const Stores& stores,
                                      const AddressFilter& shown = {});

}  // namespace tyne::isa
