// Reads JSON as a tree in which each value knows its place in the file.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/source.h"

namespace tyne::sim {

struct JsonValue {
  enum class Type : std::uint8_t { number, string, boolean, null, list, object };

  /// Of an object's member.
  std::string key;
  Type type = Type::null;
  /// A number as it is written, a string's contents, or else words for a message.
  std::string text{};
  /// Of a member, that of its key.
  base::Position position{};
  std::vector<JsonValue> parts{};

  /// Null if there is none.
  [[nodiscard]] const JsonValue* member(std::string_view name) const;
  /// The text of a number, also of one in quotation marks unless its point may group thousands.
  [[nodiscard]] std::optional<std::string> number() const;
  [[nodiscard]] std::optional<std::uint64_t> whole_number() const;
  /// Of true and false, or of on, off, yes and no; in quotation marks or not, and in any case.
  [[nodiscard]] std::optional<bool> flag() const;
  /// The one of `choices` that it is, apart from its case and any blanks around it.
  [[nodiscard]] std::optional<std::string> choice(const std::vector<std::string>& choices) const;
  /// For a message.
  [[nodiscard]] std::string shown() const;
};

/// The file must hold an object, which is `what`: "a configuration". Comments are allowed, and a
/// comma after the last item. Throws base::Error for bad syntax and for a key that is given twice.
JsonValue read_json(const base::SourcePtr& source, std::string_view what);

/// All the members of an object and of the objects in it, with dotted keys; an object comes before
/// its members. Throws base::Error if two come to the same key.
std::vector<JsonValue> flatten(const JsonValue& object, const base::SourcePtr& source);

}  // namespace tyne::sim
