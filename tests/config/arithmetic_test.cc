#include "tailors/config/arithmetic.h"

#include "nlohmann/json.hpp"
#include "tailors/config/derived_energies.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

Arithmetic At45nm(absl::string_view precision) {
  return ArithmeticOf(
      SettingsWith({"arithmetic.node=45nm", "pe.count=1000", precision}).architecture);
}

TEST(Arithmetic, TabulatedWidthsHaveTheirFiguresAndNarrowerOnesScale) {
  EXPECT_EQ(At45nm("precision=fp64").multiply_pj, 113.8);
  EXPECT_EQ(At45nm("precision=fp64").area_mm2(), 18.85);
  EXPECT_EQ(At45nm("precision=fp32").add_pj, 16.7);
  EXPECT_EQ(At45nm("precision=bf16").multiply_pj, 8.825);
  EXPECT_EQ(At45nm("precision=bf16").add_pj, 16.7);
  EXPECT_EQ(At45nm("precision=int8").multiply_pj, 0.7925);
  EXPECT_EQ(At45nm("precision=int8").multiplier_area_mm2, 0.3969);
  EXPECT_EQ(At45nm("precision=int8").add_pj, 0.21);
  EXPECT_EQ(At45nm("precision.accumulator=fp16").add_pj, 8.35);
  EXPECT_EQ(At45nm("index_bits=16").compare_pj, 0.015);
}

TEST(Arithmetic, AnEnergyFollowsTheWidthsUntilItIsGiven) {
  const EnergyTable usual = EnergyOf(Settings().architecture);
  EXPECT_EQ(std::tuple(usual.multiply, usual.add, usual.compare), std::tuple(141, 54.3, 0.037));
  const EnergyTable given =
      EnergyOf(SettingsWith({"energy.adder.add=54.3", "precision=fp32"}).architecture);
  EXPECT_NEAR(given.multiply, 35.3 * 1.24, 0.05);
  EXPECT_EQ(given.add, 54.3);
}

TEST(Arithmetic, ThePresetEnergiesOfAnOlderResultFollowToo) {
  Json stored = SettingsWith({"arithmetic.node=45nm", "energy.adder.add=9", "b=dense:4"}).ToJson();
  for (const char* key : {"energy.by_width", "arithmetic.node", "precision", "index_bits",
                          "storage.b", "storage.z", "glb.size", "glb.split", "pe.size", "pe.split"})
    stored.erase(key);
  Settings settings = StoredSettings(stored).value();
  EXPECT_EQ(settings.architecture.FormatOf(Role::kZ), RowStorage::kFibers);
  ASSERT_TRUE(settings.Set("precision=fp32").ok());
  EXPECT_EQ(EnergyOf(settings.architecture).multiply, 35.3);
  EXPECT_EQ(EnergyOf(settings.architecture).add, 9);
}

}  // namespace
}  // namespace tailors::internal::test
