#include "isa/inspection/dump.h"

#include <fmt/format.h>

#include <array>
#include <map>

namespace tyne::isa {
namespace {

constexpr std::array state_names{"waiting", "enabled", "retained", "resting"};

std::string demands_text(const Cell& cell) {
  constexpr std::size_t most = 8;
  std::string text = cell.demands.empty() ? "" : ", demanded by";
  for (std::size_t i = 0; i < std::min(cell.demands.size(), most); ++i) {
    text += " " + to_string(cell.demands[i]);
  }
  if (cell.demands.size() > most) text += fmt::format(" and {} more", cell.demands.size() - most);
  return text;
}

}  // namespace

std::vector<std::string> dump_active(const Program& program, const Atoms& atoms,
                                     const Stores& stores, const AddressFilter& shown) {
  std::vector<std::string> lines;
  for (const auto& [key, cell] : stores.cells()) {
    if (shown && !shown(key.address())) continue;
    lines.push_back(fmt::format("{}:{}  {{{}{}{}, {}}}", to_string(key.address()),
                                to_string(cell->instruction, atoms), state_names[raw(cell->state)],
                                store_text(key.store()), demands_text(*cell),
                                program.whence(cell->instruction.origin)));
  }
  return lines;
}

std::vector<std::string> dump_passive(const Atoms& atoms, const Stores& stores,
                                      const AddressFilter& shown) {
  std::map<CellKey, Word> words;
  for (const PassiveStore* store : stores.passive) {
    for (const auto& entry : store->contents()) {
      if (!shown || shown(entry.first.address())) words.insert(entry);
    }
  }
  std::vector<std::string> lines;
  lines.reserve(words.size());
  for (const auto& [key, word] : words) {
    lines.push_back(to_string(key.address()) + ":" + to_string(word, atoms));
    if (key.store() != root_store) lines.back() += "  {" + store_text(key.store()).substr(1) + "}";
  }
  return lines;
}

}  // namespace tyne::isa
