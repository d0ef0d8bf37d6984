#include "tailors/config/buffer_sizes.h"

#include "nlohmann/json.hpp"
#include "tailors/config/assignment.h"
#include "tailors/config/presets.h"
#include "tailors/config/sram.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

absl::StatusOr<Settings> Assigned(const std::vector<std::string>& texts,
                                  const std::string& preset = "extensor") {
  Settings settings;
  TAILORS_RETURN_IF_ERROR(ApplyArchitecture(preset, settings));
  std::vector<Assignment> assignments;
  assignments.reserve(texts.size());
  for (const std::string& text : texts) assignments.push_back(Assignment::Parse(text).value());
  TAILORS_RETURN_IF_ERROR(Assign(assignments, settings));
  return settings;
}

Capacities CapacitiesWith(const std::vector<std::string>& texts) {
  return Assigned(texts).value().architecture.capacities;
}

TEST(BufferSizes, CapacitiesFollowTheWidths) {
  EXPECT_EQ(CapacitiesWith({"sram.size=2MB", "pe.count=64", "precision=fp32"}),
            (Capacities{65536, 65536, 512, 512}));
  EXPECT_EQ(CapacitiesWith({"precision=fp32"}), (Capacities{1310720, 1310720, 24576, 24576}));
  EXPECT_EQ(CapacitiesWith({"glb.size=3KB", "pe.size=64", "precision.a=int4", "storage.a=bitmap"}),
            (Capacities{2048, 85, 64, 2}));
  EXPECT_EQ(CapacitiesWith({"b=dense:4", "glb.size=3KB", "pe.size=48"}),
            (Capacities{85, 128, 2, 3}));
  // One that is given stays, even if it is the default.
  EXPECT_EQ(SettingsWith({"pe.capacity=16384", "precision=int8"}).architecture.capacities.pe_a,
            16384U);
}

double ShareOfTheGlb(const std::string& preset) {
  const std::map<std::string, double> own = {
      {"gamma", 3184.0 / 3592}, {"outerspace", 0.5}, {"sparch", 688.0 / 880}};
  return own.contains(preset) ? own.at(preset) : 0.75;
}

TEST(BufferSizes, EachPresetFillsSramSizeInItsOwnProportions) {
  for (const std::string& preset : PresetNames()) {
    const Architecture machine =
        Assigned({"sram.size=1000001", "pe.count=7"}, preset).value().architecture;
    const Srams sram = SramsOf(machine);
    EXPECT_EQ(sram.glb.bytes + sram.pe.bytes, 1000001U) << preset;
    EXPECT_NEAR(Ratio(sram.glb.bytes, 1000001), ShareOfTheGlb(preset), 1e-4) << preset;
  }
  const Architecture gamma = Assigned({}, "gamma").value().architecture;
  EXPECT_EQ(gamma.capacities, (Capacities{4096, 262144, 64, 1024}));
  EXPECT_EQ(gamma.OutputCapacity(), 4096U);
  EXPECT_EQ(Assigned({"sram.size=7184KB"}, "gamma").value().architecture.capacities,
            (Capacities{8192, 524288, 128, 2048}));
  const Architecture half = Assigned({"glb.size=1592KB"}, "gamma").value().architecture;
  EXPECT_EQ(half.capacities.glb_b, 131072U);
  EXPECT_EQ(GlbBytes(half), 1592U << 10);
}

TEST(BufferSizes, ALevelThatIsSizedLeavesTheRestToTheOther) {
  EXPECT_EQ(GlbBytes(Assigned({"pe.size=4KB", "sram.size=2MB"}).value().architecture), 1536U << 10);
  EXPECT_EQ(PeBytes(Assigned({"glb.size=1MB", "sram.size=2MB"}).value().architecture), 8U << 10);
  EXPECT_TRUE(Assigned({"glb.size=1MB", "pe.size=8KB", "sram.size=2MB"}).ok());
  EXPECT_THAT(Message(Assigned({"glb.size=1MB", "pe.size=4KB", "sram.size=2MB"})),
              HasSubstr("add up to 1572864"));
  EXPECT_THAT(Message(Assigned({"pe.size=48KB", "sram.size=2MB"})),
              HasSubstr("nothing for the GLB"));
  EXPECT_THAT(Message(Assigned({"sram.size=2KB"})), HasSubstr("4 bytes in each PE"));
  EXPECT_EQ(
      SettingsWith({"sram.size=2MB", "sram.size=none", "glb.size=36MB"}).architecture.capacities,
      (Capacities{1 << 20, 1 << 20, 170, 170}));
}

TEST(BufferSizes, AWidthThatIsGivenStaysWhateverComesLater) {
  std::vector<std::string> texts = {"precision.accumulator=fp32", "precision.a=fp64",
                                    "precision=fp32"};
  std::ranges::sort(texts);
  do {
    EXPECT_EQ(Assigned(texts).value().architecture.widths.AccumulatorType(), NumberType::kFp32);
  } while (std::ranges::next_permutation(texts).found);
  const Settings file = Assigned({"storage=csr", "storage.b=csr", "precision.z=int32"}).value();
  const Architecture later =
      file.With(std::vector<std::string>{"b=dense:4", "precision=int8"}).value().architecture;
  EXPECT_EQ(later.FormatOf(Role::kB), RowStorage::kCsr);
  EXPECT_EQ(later.FormatOf(Role::kZ), RowStorage::kDense);
  EXPECT_EQ(later.widths.PrecisionOf(Role::kZ), NumberType::kInt32);
}

TEST(BufferSizes, APeSizeThatIsGivenStaysUnderALaterSramSize) {
  EXPECT_EQ(PeBytes(SettingsWith({"pe.size=8KB", "sram.size=4MB"}).architecture), 8U << 10);
  const Json listed =
      Assigned({"sram.size=8MB", "pe.size=8KB", "pe.capacity=100"}).value().ToJson();
  EXPECT_EQ(StoredSettings(listed).value().ToJson(), listed);
}

TEST(BufferSizes, ASplitDividesTheGlbAsItStands) {
  for (const char* given : {"glb.capacity.a=1000", "glb.capacity.z=10"}) {
    const Count before = GlbBytes(SettingsWith({given}).architecture);
    EXPECT_NEAR(Ratio(GlbBytes(SettingsWith({given, "glb.split=2:1:1"}).architecture), before), 1,
                1e-5);
  }
}

TEST(BufferSizes, FieldsThatAProgramWritesAreFollowedToo) {
  Settings settings;
  settings.architecture.widths.precision = NumberType::kFp32;
  EXPECT_EQ(settings.With({}).value().architecture.capacities.pe_a, 24576U);
}

// A random choice of the settings that bear on each other.
std::vector<std::string> RandomAssignments(Random& random) {
  std::vector<std::string> texts;
  for (const char* text : {"sram.size=3MB",        "sram.split=2:3",
                           "glb.size=1MB",         "glb.split=1:5:2",
                           "pe.size=3000",         "pe.split=1:3",
                           "glb.capacity=700",     "glb.capacity.b=90",
                           "glb.capacity.z=50",    "pe.capacity.a=33",
                           "pe.count=24",          "precision=int8",
                           "precision.b=fp16",     "precision.accumulator=fp64",
                           "storage.z=bitmap",     "index_bits=13",
                           "index_bits.z=32",      "storage=bitmap",
                           "storage.b=fibers",     "b=dense:3",
                           "clock=700MHz",         "dram.bandwidth=100GiB/s",
                           "energy.adder.add=2fJ", "energy.glb.read=1nJ",
                           "arithmetic.node=45nm"}) {
    if (random.Below(3) == 0) texts.emplace_back(text);
  }
  return texts;
}

TEST(BufferSizes, TheOrderOfSettingsDoesNotMatterAndTheirJsonFollowsAsTheyDo) {
  Random random(25);
  for (int trial = 0; trial < 200; ++trial) {
    std::vector<std::string> texts = RandomAssignments(random);
    const std::string preset = trial % 4 == 0 ? "gamma" : "extensor";
    const absl::StatusOr<Settings> forwards = Assigned(texts, preset);
    std::ranges::reverse(texts);
    const absl::StatusOr<Settings> backwards = Assigned(texts, preset);
    ASSERT_EQ(forwards.status(), backwards.status());
    if (!forwards.ok()) continue;
    const Json listed = forwards->ToJson();
    ASSERT_EQ(backwards->ToJson(), listed);
    const Settings again = StoredSettings(listed).value();
    ASSERT_EQ(again.ToJson(), listed);
    const std::vector<std::string> changes = {"precision=fp32", "clock=2GHz"};
    ASSERT_EQ(again.With(changes).value().ToJson(), forwards->With(changes).value().ToJson());
  }
}

}  // namespace
}  // namespace tailors::internal::test
