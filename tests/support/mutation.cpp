#include "tests/support/mutation.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <vector>

#include "isa/opcode.h"

namespace tyne::tests {
namespace {

using Pieces = std::vector<std::string_view>;

/// The longest runs of characters that pass `test`.
template <class Test>
Pieces runs_of(std::string_view text, Test test) {
  Pieces found;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::size_t start = at;
    while (at < text.size() && test(static_cast<unsigned char>(text[at]))) ++at;
    if (at > start) found.push_back(text.substr(start, at - start));
  }
  return found;
}

template <class Items>
auto one_of(const Items& items, base::Random& random) {
  return items[random.below(items.size())];
}

}  // namespace

std::string mutated(std::string_view text, base::Random& random) {
  static constexpr std::array numbers{
      "0",  "1",   "2",     "3",   "4",     "5",         "6",          "7",
      "-1", "499", "65535", "0.5", "1e308", "268435455", "4294967296", "9223372036854775807"};
  static constexpr std::array arguments{"unk",        "spare",      "litv/true", "litv/[]",
                                        "litv/'a'",   "pm/(/5/)",   "pm/(0/0/)", "am/(/0/1)",
                                        "am/(1/1/2)", "prop/(/1/)", "sig/(/1/)"};
  static constexpr std::array kinds{"pm", "am", "prop", "sig"};
  Pieces places;
  std::string_view novel;
  switch (random.below(6)) {
    case 0:
      places = runs_of(text, [](int c) { return std::isdigit(c) != 0; });
      novel = one_of(numbers, random);
      break;
    case 1:
      places = runs_of(text, [](int c) { return std::isalpha(c) != 0; });
      std::erase_if(places, [&](auto word) { return std::ranges::count(kinds, word) == 0; });
      novel = one_of(kinds, random);
      break;
    case 2:
      places = runs_of(text, [](int c) { return std::isalnum(c) != 0 || c == '_'; });
      std::erase_if(places, [](auto word) {
        return std::ranges::count(isa::opcode_table, word, &isa::OpcodeRow::name) == 0;
      });
      novel = one_of(isa::opcode_table, random).name;
      break;
    case 3:
      places = runs_of(text, [](int c) { return c != ',' && c != '\n'; });
      novel = one_of(arguments, random);
      break;
    case 4: places = runs_of(text, [](int c) { return c != '\n'; }); break;
    default: break;
  }
  if (places.empty()) {
    places = runs_of(text, [](int c) { return std::isalnum(c) != 0 || c == '_'; });
    novel = {};
  }
  if (places.empty()) return std::string(text);
  const std::string_view place = one_of(places, random);
  if (novel.empty() || random.below(2) == 0) novel = one_of(places, random);
  return std::string(text).replace(static_cast<std::size_t>(place.data() - text.data()),
                                   place.size(), novel);
}

}  // namespace tyne::tests
