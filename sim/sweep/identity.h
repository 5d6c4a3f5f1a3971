// The name under which a sweep stores a point. It is part of the folder's format: a point has the
// same name in every release, however many keys have appeared since.
#pragma once

#include <string>
#include <string_view>

#include "base/keys.h"

namespace tyne::sim::sweep {

std::string point_id(std::string_view engine, const std::string& question,
                     const base::Settings& settings);

}  // namespace tyne::sim::sweep
