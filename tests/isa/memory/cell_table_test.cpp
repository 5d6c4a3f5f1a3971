// How a bank finds its cells, and how an instruction holds its slots.
#include "isa/memory/cell.h"

#include <gmock/gmock.h>

#include <map>

namespace tyne::tests::cell_table_test {
namespace {

using namespace isa;

TEST(CellTable, BehavesAsAnOrderedMap) {
  base::Random random(1);
  const auto below = [&](std::uint32_t bound) {
    return static_cast<std::uint32_t>(random.below(bound));
  };
  const auto any_key = [&] {
    return CellKey{{ProcessId{below(40)}, Location{below(20)}}, StoreId{below(2)}};
  };
  CellTable table;
  std::map<CellKey, Location> model;
  for (std::uint32_t turn = 1; turn <= 30'000; ++turn) {
    const CellKey key = any_key();
    Cell* cell = table.find(key);
    ASSERT_EQ(cell != nullptr, model.contains(key));
    if (cell == nullptr) {
      table.add(key).instruction.origin = model[key] = Location{turn};
    } else {
      ASSERT_EQ(cell->instruction.origin, model.extract(key).mapped());
      const CellKey heir = any_key();
      model.emplace(heir, cell->instruction.origin).second ? table.move(*cell, heir)
                                                           : table.erase(*cell);
    }
    if (turn % 5000 == 0) {
      table.keep(
          [&](std::size_t at) { return raw(table.places()[at].instruction.origin) % 2 == 0; });
      std::erase_if(model, [](const auto& entry) { return raw(entry.second) % 2 != 0; });
    }
    ASSERT_EQ(table.size(), model.size());
  }
}

TEST(Instruction, TestsAllItsSlotsAtOnceAsALoopOverThemWould) {
  base::Random random(2);
  const auto any_kind = [&] {
    return static_cast<Kind>(random.below(2) * random.below(raw(Kind::moment) + 1));
  };
  Instruction instruction;
  std::array<Kind, slot_count> kinds{};
  for (int turn = 0; turn < 20'000; ++turn) {
    const auto changed = static_cast<unsigned>(random.below(slot_count));
    instruction.set(slot(changed + 1), Word{kinds[changed] = any_kind(), std::uint64_t{0}});
    const Kind kind = any_kind();
    const auto skipped = static_cast<unsigned>(random.below(slot_count + 1));
    ASSERT_EQ(instruction.slots_holding(kind), std::ranges::count(kinds, kind));
    ASSERT_EQ(instruction.holds(kind, skipped + 1),
              std::count(kinds.begin() + skipped, kinds.end(), kind) > 0);
    ASSERT_EQ(
        instruction.ends_before(skipped + 1),
        std::count(kinds.begin() + skipped, kinds.end(), Kind::spare) == slot_count - skipped);
  }
}

}  // namespace
}  // namespace tyne::tests::cell_table_test
