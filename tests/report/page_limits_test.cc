#include "nlohmann/json.hpp"
#include "tailors/engine/run.h"
#include "tailors/report/dashboard/dashboard_data.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

// The page of sources that have three matrices at so many points each, as their names say.
Json PageOfGrids(const std::vector<std::string>& sources, size_t most_runs, size_t most_points) {
  Tracer tracer(Workload(Synthetic("uniform", 20, 40)), WorkloadFacts());
  RunResult run = RunVariants(tracer, SettingsWith({"variants=prescient"})).value();
  const auto read = [&](const std::string& source,
                        RunVisitor visit) -> absl::StatusOr<StoredResults> {
    const Count points = std::stoul(source);
    for (Count row = 0; row < 3 * points; ++row) {
      run.workload.name = std::to_string(row / points);
      run.settings.tiler.seed = row % points;
      if (!visit(run)) break;
    }
    return StoredResults{source, std::nullopt, {}};
  };
  return DashboardData(sources, read, {.most_runs = most_runs, .most_points = most_points})
      ->Joined();
}

TEST(PageLimits, KeepEveryMatrixAtTheFirstPoints) {
  const Json page = PageOfGrids({"30"}, 1000, 20);
  EXPECT_EQ(page["runs"].size(), 3U * 20);
  EXPECT_THAT(page["missing"][0].get<std::string>(),
              HasSubstr("only the first 20 points of the grid, since"));
}

TEST(PageLimits, SayWhenMatricesAreLeftOut) {
  const Json page = PageOfGrids({"30"}, 45, 1000);
  EXPECT_EQ(page["matrices"].size(), 2U);
  EXPECT_THAT(page["missing"][0].get<std::string>(),
              HasSubstr("only the matrices of the first 45 runs"));
}

TEST(PageLimits, LeaveRoomForEverySource) {
  EXPECT_TRUE(PageOfGrids({"15", "1", "2"}, 1000, 24)["missing"].empty());
  const Json page = PageOfGrids({"99", "2"}, 1000, 24);
  EXPECT_EQ(page["points"].size(), 18U + 2);
  EXPECT_EQ(page["missing"].size(), 1U);
}

}  // namespace
}  // namespace tailors::internal::test
