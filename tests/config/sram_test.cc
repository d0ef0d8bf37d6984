#include "tailors/config/sram.h"

#include "nlohmann/json.hpp"
#include "tailors/config/derived_energies.h"
#include "tailors/config/presets.h"
#include "tailors/config/setting_table.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

constexpr absl::string_view kOneMib = "glb.capacity=29127";

double GlbRead(const Settings& settings) { return EnergyOf(settings.architecture).glb_read; }

TEST(Sram, ASizeThatCactiWasRunForHasItsFigures) {
  const Srams usual = SramsOf(Settings().architecture);
  EXPECT_EQ(usual.glb.read_pj, 5334);
  EXPECT_EQ(usual.glb.area_mm2, 210);
  EXPECT_EQ(usual.pe.write_pj, 54.55);
  EXPECT_EQ(usual.pe.bytes, 128 * 2 * 16384 * 12);
  EXPECT_EQ(usual.pe.area_mm2, 425.5);  // 128 PEs × 2 operands × 1.108 × 12 / 8.
  EXPECT_EQ(GlbRead(SettingsWith({kOneMib})), 918.2);
  EXPECT_EQ(GlbRead(SettingsWith({kOneMib, "sram.node=45nm"})), 490.4);
  EXPECT_EQ(EnergyOf(SettingsWith({"pe.capacity=1024"}).architecture).pe_read, 19.79);
}

TEST(Sram, OtherSizesLieOnStraightLinesInLogarithms) {
  EXPECT_NEAR(GlbRead(SettingsWith({"glb.capacity=58254"})), std::sqrt(918.2 * 1934), 0.5);
  Sram last;
  for (Count capacity = 1; capacity <= kMaxIndex; capacity *= 3) {
    const Sram glb =
        SramsOf(SettingsWith({absl::StrCat("glb.capacity=", capacity)}).architecture).glb;
    EXPECT_GT(glb.read_pj, last.read_pj);
    EXPECT_GT(glb.area_mm2, last.area_mm2);
    EXPECT_EQ(glb.extrapolated, glb.bytes < 16 << 10 || glb.bytes > 256 << 20);
    last = glb;
  }
}

TEST(Sram, APeOfCactisSmallestSizeIsOneArrayOfThatSize) {
  for (const char* widths : {"precision=fp64", "precision=int8", "storage=coo", "storage=bitmap"}) {
    const Sram pe = SramsOf(SettingsWith({"pe.size=8KB", "pe.count=1", widths}).architecture).pe;
    EXPECT_FALSE(pe.extrapolated) << widths;
    EXPECT_EQ(pe.read_pj, 19.79) << widths;
    EXPECT_NEAR(pe.area_mm2, 0.1334, 0.0005) << widths;
  }
  Sram last;
  for (Count kib = 1; kib < 100; ++kib) {
    const Sram pe = SramsOf(SettingsWith({absl::StrCat("pe.size=", kib, "KB")}).architecture).pe;
    EXPECT_EQ(pe.extrapolated, kib < 8);
    EXPECT_GE(pe.read_pj, last.read_pj);
    EXPECT_GT(pe.area_mm2, last.area_mm2);
    last = pe;
  }
}

TEST(Sram, AnEnergyThatIsGivenStaysAtAnySize) {
  const Settings given = SettingsWith({"energy.glb.read=5334", kOneMib});
  EXPECT_EQ(GlbRead(given), 5334);
  EXPECT_EQ(EnergyOf(given.architecture).glb_write, 1038);
  EXPECT_EQ(given.ToJson()["energy.by_size"], "glb.write,pe_buffer.read,pe_buffer.write");

  Settings written;
  written.architecture.energy.glb_read = 7;
  written.architecture.capacities.glb_a = written.architecture.capacities.glb_b = 29127;
  EXPECT_EQ(GlbRead(written), 7);
  EXPECT_EQ(EnergyOf(written.architecture).glb_write, 1038);

  Settings idealised;
  ASSERT_TRUE(ApplyArchitecture("idealised", idealised).ok());
  ASSERT_TRUE(idealised.Set(kOneMib).ok());
  EXPECT_EQ(GlbRead(idealised), 5334);
  ASSERT_TRUE(idealised.Set("energy.by_size=glb.read").ok());
  EXPECT_EQ(GlbRead(idealised), 918.2);
  EXPECT_THAT(Message(idealised.Set("energy.by_size=dram.read")), HasSubstr("pe_buffer.write"));
}

TEST(Sram, StoredEnergiesGoOnFollowingUnlessTheyAreEdited) {
  Json stored = SettingsWith({kOneMib}).ToJson();
  EXPECT_EQ(stored["energy.glb.read"], 918.2);
  stored["energy.glb.write"] = 3;
  Settings settings = StoredSettings(stored).value();
  ASSERT_TRUE(settings.Set("glb.capacity=873813").ok());
  EXPECT_EQ(GlbRead(settings), 5334);
  EXPECT_EQ(EnergyOf(settings.architecture).glb_write, 3);
}

TEST(Sram, AnOlderReleasesSmallPeBuffersKeepTheirEnergiesAndGoOnFollowing) {
  Json stored = SettingsWith({"pe.size=8KB", "pe.join_arrays=false"}).ToJson();
  EXPECT_EQ(stored["energy.pe_buffer.read"], 16.02);
  stored.erase("pe.join_arrays");
  stored.erase("energy.by_width");
  Settings settings = StoredSettings(stored).value();
  EXPECT_EQ(EnergyOf(settings.architecture).pe_read, 16.02);
  ASSERT_TRUE(settings.Set("pe.size=384KB").ok());
  EXPECT_EQ(EnergyOf(settings.architecture).pe_read, 52.88);
}

TEST(Sram, EnergiesThatFollowAreNoDifferenceOfTheirOwn) {
  const std::vector<const Setting*> different = Differences({}, SettingsWith({kOneMib}));
  ASSERT_EQ(different.size(), 1U);
  EXPECT_EQ(different[0]->key, "glb.capacity");
}

}  // namespace
}  // namespace tailors::internal::test
