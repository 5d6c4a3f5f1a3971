#include "isa/tag.h"

#include <fmt/format.h>

#include "base/text.h"

namespace tyne::isa {

Tag Tag::read(std::string_view text) {
  const std::vector<std::string_view> words = base::split(text, ' ');
  const auto number = [&](std::size_t place) {
    return static_cast<std::uint32_t>(base::whole_number(words[place]).value_or(0));
  };
  Tag tag{words[0]};
  if (words.size() > 1) tag.rank = number(1);
  if (words.size() > 2) tag.precedence = number(2);
  return tag;
}

std::string Tag::text() const {
  return fmt::format("{} {}", name, rank) + (precedence ? fmt::format(" {}", *precedence) : "");
}

}  // namespace tyne::isa
