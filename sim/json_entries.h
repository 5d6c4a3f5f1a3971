// Reads a JSON object as a flat list of dotted keys, each with its place in the file.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "base/source.h"

namespace tyne::sim {

struct JsonEntry {
  enum class Type : std::uint8_t { number, string, boolean, null, list, object };

  std::string key;
  Type type = Type::null;
  /// A number as it is written, or a string's contents.
  std::string text;
  base::Position position{};
};

/// An object comes before its members; what is inside a list is left out. Comments are allowed.
/// Throws base::Error for bad syntax and for a key that is given twice.
std::vector<JsonEntry> read_json_entries(const base::SourcePtr& source);

}  // namespace tyne::sim
