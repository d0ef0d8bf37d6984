#include "nlohmann/json.hpp"
#include "tailors/config/presets.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(Settings, TheirJsonMakesThemAgain) {
  Settings settings;
  for (const char* assignment : {"glb.capacity=1e5", "glb.capacity.b=7", "y=0.37", "k=all",
                                 "buffer=buffet", "seed=18446744073709551615", "tiles=9,8,7:3,2,1",
                                 "keep_zeros=true", "energy.glb.read=1.25"}) {
    ASSERT_TRUE(settings.Set(assignment).ok()) << assignment;
  }
  EXPECT_EQ(settings.architecture.capacities, (Capacities{100'000, 7, 16384, 16384}));
  Settings again;
  ASSERT_TRUE(again.Apply(settings.ToJson()).ok());
  EXPECT_EQ(DumpJson(again.ToJson()), DumpJson(settings.ToJson()));
}

TEST(Settings, AnOperandsCapacityWinsWhereverItStands) {
  Settings settings;
  ASSERT_TRUE(settings.Apply(Json::parse(R"({"pe": {"capacity.a": 5, "capacity": 9}})")).ok());
  EXPECT_EQ(settings.architecture.capacities.pe_a, 5U);
  EXPECT_EQ(settings.architecture.capacities.pe_b, 9U);
}

TEST(Settings, ErrorsNameTheKey) {
  for (const std::string assignment :
       {"glb.capacty=1", "glb.capacity=0", "pe.fifo=-1", "y=1.5", "y=nan", "dram.bytes_per_cycle=0",
        "buffer=stack", "k=some", "variants=naive,best", "tiles=1,2,3", "tiles=1,2,3:0,1,1"}) {
    const absl::Status status = Settings().Set(assignment);
    EXPECT_TRUE(absl::IsInvalidArgument(status)) << assignment;
    EXPECT_THAT(Message(status), HasSubstr(assignment.substr(0, assignment.find('='))));
  }
}

TEST(Settings, TheDefaultsAreThePresetExtensor) {
  Settings settings;
  for (const std::string& name : PresetNames()) ASSERT_TRUE(ApplyArchitecture(name, settings).ok());
  ASSERT_TRUE(ApplyArchitecture("extensor", settings).ok());
  EXPECT_EQ(DumpJson(settings.ToJson()), DumpJson(Settings().ToJson()));
}

}  // namespace
}  // namespace tailors::internal::test
