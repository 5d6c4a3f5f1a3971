// The names of a sweep's points, which must outlast releases.
#include "sim/sweep/identity.h"

#include <gtest/gtest.h>

#include "compilers/languages.h"
#include "tests/support/apart.h"
#include "tests/support/harness.h"

namespace tyne::tests::identity_test {
namespace {

std::string id_of(const Settings& settings) {
  return sim::sweep::point_id("cycle", "q",
                              compilers::settings_for("p.sasl", config_with(settings).settings));
}

/// The release's id is the SHA-256 of "0.1.0 cycle q " and what its `tyne config` printed.
TEST(PointId, IsThatOfTheFirstRelease) {
  EXPECT_EQ(id_of({}), "ec09436a7c39dd9b67993e0c");
  EXPECT_EQ(id_of({"network.topology=mesh", "compile.lx.memo=off"}), "ca0153f75e9d0758435a6905");
}

TEST(PointId, ALaterKeyCountsOnlyAwayFromItsDefault) {
  apart([] {
    const std::string before = id_of({});
    const base::NumberKey<> later{"network.later", 5, {0, 9}, "", "A key of a later release."};
    EXPECT_EQ(id_of({}), before);
    EXPECT_EQ(id_of({"network.later=5"}), before);
    EXPECT_NE(id_of({"network.later=6"}), before);
    const base::NumberKey<> own{"own.key", 5, {0, 9}, "", "A user's key."};
    EXPECT_NE(id_of({}), before);
  });
}

}  // namespace
}  // namespace tyne::tests::identity_test
