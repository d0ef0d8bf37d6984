// Refine() on made-up samples, whose errors are known.
#include "tailors/model/refine.h"

#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

constexpr Accuracy kAccuracy{0.02, kSaturated};

// A sample of a run of countless units, with errors in percent.
TimedLevel SampleOf(SampleLevel level, double cycles, SampleErrors errors) {
  errors.share_drawn = 1e-9;
  const auto measured = static_cast<Count>(16 * SampleLevel::Scale(level.units));
  return {level,
          1e8,
          {{.total = cycles,
            .figures = ScheduleFigures{.units = Count{1} << 40, .measured_units = measured},
            .half_width = errors.total()},
           errors}};
}

TEST(Refine, ASampleThatFallsJustShortIsPooledWithASmallerOne) {
  std::vector<Count> levels;
  const ScheduledCycles cycles = Refine(kAccuracy, [&](SampleLevel level) {
    levels.push_back(level.units);
    level.may_glance = false;
    const double error = 16.5 / std::pow(SampleLevel::Scale(level.units), 0.625);
    return SampleOf(level, level.units == 10 ? 100 : 102, {.between = error});
  });
  ASSERT_THAT(levels, testing::ElementsAre(0, 4, 10, testing::Lt(8)));
  EXPECT_THAT(cycles.total, AllOf(testing::Gt(100.1), testing::Lt(100.6)));
  EXPECT_LE(cycles.half_width, 0.02 * cycles.total);
  EXPECT_GT(cycles.figures.value_or(ScheduleFigures()).measured_units, 512 + 64);
}

TEST(Refine, ASampleIsNotTrustedForMissingWhatAnEarlierOneMet) {
  Count most = 0;
  Refine(kAccuracy, [&](SampleLevel level) {
    most = std::max(most, level.units);
    return SampleOf(level, 100, {.between = level.units == 0 ? 40 : 0.5});
  });
  EXPECT_GT(most, 4);
}

TEST(Refine, AGlanceThatFindsMuchIdleTimeGivesWayToACloseLook) {
  for (const double of_glances : {0.2, 5.0}) {
    const ScheduledCycles cycles = Refine(kAccuracy, [&](SampleLevel level) {
      return !level.may_glance ? SampleOf(level, 100, {.noise = 0.1})
                               : SampleOf(level, 101, {.of_glances = of_glances});
    });
    EXPECT_EQ(cycles.total, of_glances < 1 ? 101 : 100);
  }
}

TEST(Refine, NoSampleIsBegunThatIsExpectedToPassTheWorkLimit) {
  // Measuring all the units is cheap, but a closer look at them is not.
  double most = 0;
  Refine({0.02, 5'000'000}, [&](SampleLevel level) {
    TimedLevel sample = SampleOf({}, 100, {.between = level.units == 0 ? 20.0 : 0.0, .noise = 10});
    sample.level = level;
    sample.timed.cycles.figures = ScheduleFigures{.units = 64, .measured_units = 16};
    sample.work = (level.units == 0 ? 1e5 : 4e5) * SampleLevel::Scale(level.within);
    most = std::max(most, sample.work);
    return sample;
  });
  EXPECT_THAT(most, AllOf(testing::Gt(2e6), testing::Le(5e6)));
}

TEST(Refine, AStoredSampleIsNeverPooledWithItself) {
  int calls = 0;
  const ScheduledCycles cycles = Refine(kAccuracy, [&](SampleLevel /*level*/) {
    ++calls;
    return SampleOf({.units = 10}, 100, {.between = 1.9});
  });
  EXPECT_EQ(cycles.half_width, 1.9);
  EXPECT_LE(calls, 3);
}

TEST(Refine, MoreUnitsAreDrawnIfThatIsCheaperThanACloserLook) {
  const auto closest_look = [](double bias) {
    Count within = 0;
    const ScheduledCycles cycles = Refine(kAccuracy, [&](SampleLevel level) {
      within = std::max(within, level.within);
      level.may_glance = false;
      return SampleOf(level, 100,
                      {.between = 1.5 / std::pow(SampleLevel::Scale(level.units), 0.625),
                       .bias = bias / SampleLevel::Scale(level.within)});
    });
    EXPECT_LE(cycles.half_width, 2);
    return within;
  };
  EXPECT_EQ(closest_look(1.1), 0U);
  EXPECT_GT(closest_look(1.75), 0U);
}

}  // namespace
}  // namespace tailors::internal::test
