#include "tailors/model/keep_policy.h"

#include <numeric>

#include "nlohmann/json.hpp"
#include "tailors/engine/run.h"
#include "tailors/engine/verify.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

// Registers the policy that gives each nonzero priority(request, its place), and returns its name.
template <typename Priority>
std::string KeepPolicyCalled(const std::string& name, Priority priority) {
  RegisterKeepPolicy(name, [priority](const KeepRequest& request, std::span<double> priorities) {
    for (size_t i = 0; i < priorities.size(); ++i)
      priorities[i] = static_cast<double>(priority(request, i));
  });
  return name;
}

Settings OverbookedSettings(Random& random, const Workload& workload, int trial) {
  Settings settings;
  settings.architecture = RandomArchitecture(random);
  settings.architecture.levels = Levels::kCoupled;
  settings.architecture.buffer = Idiom::kTailor;
  if (trial % 5 < 2)
    settings.architecture.dataflow = trial % 5 == 0 ? LoopNest::kRowWise : LoopNest::kOuter;
  settings.tiles = RandomTiling(random, workload);
  return settings;
}

Count FetchedUnder(const std::string& policy, Tracer& tracer, Settings settings) {
  EXPECT_TRUE(settings.Set("keep", policy).ok());
  const VariantResult result = RunVariants(tracer, settings).value().results.at(0);
  return result.nonzeros.dram.a + result.nonzeros.dram.b;
}

TEST(KeepPolicy, TheMostReadAreThoseOfAPlainStableSort) {
  Random random(3);
  for (int trial = 0; trial < 300; ++trial) {
    std::vector<KeepPart> parts(random.Below(30));
    std::vector<size_t> nonzeros;  // The part of each.
    for (size_t i = 0; i < parts.size(); ++i) {
      parts[i] = {random.Below(4), random.Below(1 + trial % 40)};
      nonzeros.insert(nonzeros.end(), parts[i].nonzeros, i);
    }
    const Count room = random.Below(nonzeros.size() + 1);
    std::ranges::stable_sort(nonzeros, std::greater(), [&](size_t i) { return parts[i].reads; });
    std::vector<Count> plain(parts.size());
    for (const size_t part : std::span(nonzeros).first(room)) ++plain[part];
    ASSERT_EQ(KeepPolicy(Keep::kMostRead).Kept(parts, room), plain);
  }
}

TEST(KeepPolicy, ShortcutsChangeNoCount) {
  const std::string first =
      KeepPolicyCalled("plain-first", [](const KeepRequest&, size_t) { return 0; });
  const std::string most_read = KeepPolicyCalled(
      "plain-most-read", [](const KeepRequest& request, size_t i) { return request.reads[i]; });
  Random random(4);
  for (int trial = 0; trial < 150; ++trial) {
    Tracer tracer(RandomWorkload(random, 24), {});
    const Settings settings = OverbookedSettings(random, tracer.workload(), trial);
    ASSERT_EQ(FetchedUnder(first, tracer, settings), FetchedUnder("first", tracer, settings))
        << trial;
    ASSERT_EQ(FetchedUnder(most_read, tracer, settings),
              FetchedUnder("most-read", tracer, settings))
        << trial;
  }
}

TEST(KeepPolicy, AUsersOwnIsFollowedByTheEquationsAndBothSimulators) {
  const std::string least_read = KeepPolicyCalled(
      "least-read",
      [](const KeepRequest& request, size_t i) { return -static_cast<double>(request.reads[i]); });
  // It differs wherever the three are shown different arrays.
  const std::string scrambled =
      KeepPolicyCalled("scrambled", [](const KeepRequest& request, size_t i) {
        return Random(i + request.room, 1000 * request.reads[i] + request.groups[i]).Unit();
      });
  Random random(5);
  int worse_than_first = 0;
  for (int trial = 0; trial < 300; ++trial) {
    Tracer tracer(RandomWorkload(random, 24), {});
    Settings settings = OverbookedSettings(random, tracer.workload(), trial);
    ASSERT_TRUE(settings.Set("keep", trial % 3 == 0 ? least_read : scrambled).ok());
    ASSERT_NO_FATAL_FAILURE(ExpectVerified(tracer, settings)) << trial;
    const Count first = FetchedUnder("first", tracer, settings);
    const Count worst = FetchedUnder(least_read, tracer, settings);
    ASSERT_LE(FetchedUnder("most-read", tracer, settings), first);
    ASSERT_GE(worst, first);
    worse_than_first += worst > first ? 1 : 0;
  }
  EXPECT_GT(worse_than_first, 10);
}

TEST(KeepPolicy, AUsersOwnTakesItsSimulatedTimeWhereRefetchesSetThePace) {
  Tracer tracer(Workload(Synthetic("rmat", 1000, 8000)), {});
  for (const int sign : {1, 0, -1}) {
    const std::string keep = KeepPolicyCalled(absl::StrCat("reads-times-", sign),
                                              [sign](const KeepRequest& request, size_t i) {
                                                return sign * static_cast<double>(request.reads[i]);
                                              });
    const VerifyResult verdict =
        VerifyVariants(tracer,
                       SettingsWith({"glb.capacity=2000", "pe.capacity=100", "glb.fifo=16", "y=0.5",
                                     "variants=overbooked", "keep=" + keep}),
                       {.timing = true, .values = false})
            .value();
    EXPECT_NEAR(verdict.results[0].cycles->error(), 0, 0.1) << keep;
  }
}

TEST(KeepPolicy, ANameIsTakenOnceInAnyLetterCase) {
  const auto nothing = [](const KeepRequest& /*request*/, std::span<double> /*priorities*/) {};
  EXPECT_FALSE(RegisterKeepPolicy("First", nothing));
  EXPECT_FALSE(RegisterKeepPolicy("no-function", nullptr));
}

TEST(KeepPolicy, AStoredResultMayNameOneThatIsAbsent) {
  Json stored = Settings().ToJson();
  stored["keep"] = "of-another-program";
  const Settings settings = StoredSettings(stored).value();
  EXPECT_EQ(settings.ToJson(), stored);
  EXPECT_THAT(Message(CheckRunnable(settings)),
              HasSubstr("a policy of the program that made this file"));
}

}  // namespace
}  // namespace tailors::internal::test
