// Grows a sample until its interval is within the tolerance. The error has two parts: that
// *between* the units (gangs or stays), which more units reduce, and that *within* them, which a
// closer look at each reduces. The errors so far show which is needed, and about how much. The next
// sample is sized to meet the tolerance with a little to spare, together with those that it can be
// pooled with (sample_pool.h). Most runs take between one and four samples.
#include "tailors/model/refine.h"

#include <set>

namespace tailors::internal {
namespace {

constexpr double kAim = 0.95;  // The share of the error allowed that the next sample is sized for.
// The share of that aim that the errors within the units get, if both kinds of error are too large.
constexpr double kShareWithin = 0.55;
constexpr double kShareOfGlances = 0.85;  // Replaces it for glances, which cost little.
// A small sample says little of how large one must be, so the growth at each step is limited.
// These are in steps of SampleLevel.
constexpr Count kMostFirstSteps = 4;
constexpr Count kMostStepsOfUnits = 6;
constexpr Count kMostStepsWithin = 8;
constexpr Count kLevelOfASecondGlance = 4;
// A second glance is tried only if the first one's error is below this many times the aim.
constexpr double kWorthASecondGlance = 1.5;
// Refine() widens the final error by this factor, and adds this share of the cycles as a further
// error.
constexpr double kWidening = 1.25;
constexpr double kLeastError = 0.003;
constexpr double kToleranceForReplays = 0.02;  // In place of 0, which has no limit on its work.
constexpr Count kLittleWork = 10'000'000;
constexpr Count kMostWorkForReplays = 100'000'000;

// The smallest sample that measures each unit as `like` does, and is expected to shrink the error
// between the units by this `factor`.
SampleLevel LevelToShrink(const SamplePool& pool, double factor, SampleLevel like) {
  const Count from = pool.largest().level.units;
  const Count most = from + (from == 0 ? kMostFirstSteps : kMostStepsOfUnits);
  for (like.units = 1; like.units < most && pool.ShrinkageWith(like) > factor;) ++like.units;
  return like;
}

// The sample that is expected to bring the pool's `errors` down to `aim`.
SampleLevel LevelToward(double aim, const SamplePool& pool, SampleErrors errors) {
  const SampleLevel from = pool.largest().level;
  // Only a sample that did glance at some unit is followed by another that may.
  SampleLevel next{from.units, from.within, errors.of_glances.has_value()};
  // More units would be wasted while the error within them is the larger.
  if (errors.within() > std::max(aim, errors.between)) errors.between = 0;
  const double for_within =
      std::min(errors.within(), (errors.of_glances ? kShareOfGlances : kShareWithin) * aim);
  const double for_units = std::sqrt(aim * aim - for_within * for_within);
  const double left = std::sqrt(aim * aim - std::pow(std::min(errors.between, for_units), 2));
  const bool needs_units = errors.between > for_units;
  if (needs_units) {
    next.units = LevelToShrink(pool, for_units / errors.between, next).units;
    errors.noise *= pool.ShrinkageWith(next);
  }
  constexpr double kRounding = 1.0001;
  if (errors.within() <= kRounding * left) return next;

  if (errors.of_glances) {
    const bool may_do = from.within == 0 && *errors.of_glances < kWorthASecondGlance * aim &&
                        errors.glance_floor < kShareOfGlances * aim;
    // A glance says nothing of what a close look costs, so close looks begin at the first level.
    return may_do ? SampleLevel{from.units, kLevelOfASecondGlance, true} : SampleLevel();
  }
  // Noise falls as the root of the effort, and bias about as the effort.
  const double growth = std::pow(errors.noise / left, 2) + errors.bias / left;
  next.within +=
      std::clamp<Count>(static_cast<Count>(std::ceil(2 * std::log2(growth))), 2,
                        from.units == 0 && needs_units ? kMostFirstSteps : kMostStepsWithin);
  // This sample will replace the pool, so it must be large enough by itself.
  return needs_units ? LevelToShrink(pool, for_units / errors.between, next) : next;
}

// A closer look at the units starts afresh, whereas further units are pooled. So if the error
// within them leaves any room below what is `allowed`, a sample of more units may be cheaper than
// `closer`. Returns the cheaper.
SampleLevel OrOnlyMoreUnits(SampleLevel closer, double allowed, const SamplePool& pool,
                            const TimedSample& mean) {
  constexpr double kMostWithin = 0.99;
  constexpr double kGlancesPerCloseLook = 6;
  const SampleLevel from = pool.largest().level;
  const SampleLevel like{from.units, from.within, mean.errors.of_glances.has_value()};
  const double within = mean.errors.within();
  if (closer.MeasuresAlike(like) || within > kMostWithin * allowed) return closer;
  const double aim = std::max(kAim * allowed, (within + allowed) / 2);
  const double factor = std::sqrt(aim * aim - within * within) / mean.errors.between;
  const SampleLevel more = LevelToShrink(pool, factor, like);
  if (pool.ShrinkageWith(more) > factor) return closer;

  const ScheduleFigures figures = pool.largest().timed.cycles.figures.value_or(ScheduleFigures());
  const auto cost_of = [&](SampleLevel level) {
    return std::min(SampleLevel::Scale(level.units) / SampleLevel::Scale(from.units),
                    Ratio(figures.units, figures.measured_units));
  };
  const double for_a_closer_look = like.may_glance && !closer.may_glance
                                       ? kGlancesPerCloseLook
                                       : std::sqrt(SampleLevel::Scale(closer.within - from.within));
  return cost_of(more) <= for_a_closer_look * cost_of(closer) ? more : closer;
}

// Whether all the units are so little work that a run may as well take them. A trace then keeps
// them too, so that its replays equal runs.
bool IsCheapInFull(const TimedLevel& sample, const Accuracy& accuracy) {
  const ScheduleFigures figures = sample.timed.cycles.figures.value_or(ScheduleFigures());
  return SampleLevel().Covers(sample.level) &&
         sample.work * Ratio(figures.units, figures.measured_units) <=
             static_cast<double>(std::min(kLittleWork, accuracy.work_limit));
}

// Lowers `wanted` toward the level of `known`, until its work is expected to be within the limit.
SampleLevel WithinLimit(SampleLevel wanted, const TimedLevel& known, const Accuracy& accuracy) {
  while (true) {
    const Count units = wanted.units - std::min(wanted.units, known.level.units);
    const Count within = wanted.within - std::min(wanted.within, known.level.within);
    if (units + within == 0 ||
        known.work * SampleLevel::Scale(units + within) <= static_cast<double>(accuracy.work_limit))
      return wanted;
    --(units > within ? wanted.units : wanted.within);
  }
}

}  // namespace

ScheduledCycles Refine(const Accuracy& accuracy, absl::FunctionRef<TimedLevel(SampleLevel)> time) {
  SamplePool pool(time(accuracy.tolerance == 0 ? SampleLevel::Whole() : SampleLevel::Glance()));
  TimedSample mean = pool.Mean();
  const bool is_sampled = mean.cycles.half_width.has_value();
  std::set<SampleLevel> asked = {{.may_glance = mean.errors.of_glances.has_value()}};
  for (bool has_more = true; has_more && mean.cycles.half_width; mean = pool.Mean()) {
    const double allowed = kToleranceForTheSchedule * accuracy.tolerance * mean.cycles.total;
    if (!(mean.errors.total() > allowed && allowed > 0)) break;
    const TimedLevel& largest = pool.largest();
    SampleLevel wanted =
        OrOnlyMoreUnits(LevelToward(kAim * allowed, pool, mean.errors), allowed, pool, mean);
    // A trace answers with a larger sample where it lacks a level, and that may be in the pool.
    while (asked.contains(wanted)) ++wanted.units;
    wanted = WithinLimit(wanted, largest, accuracy);
    if (wanted.units > 0 && IsCheapInFull(largest, accuracy)) wanted.units = SampleLevel::kWhole;
    if (std::max(wanted.units, wanted.within) > SampleLevel::kWhole || !asked.insert(wanted).second)
      break;
    const TimedLevel next = time(wanted);
    has_more = next.level.Covers(wanted);
    for (; wanted.units <= next.level.units; ++wanted.units) asked.insert(wanted);
    pool.Add(next);
  }
  // Refining stops at the first sample that seems good enough, which favours one that understates
  // its error. So the interval is widened, as far as the tolerance allows.
  ScheduledCycles& cycles = mean.cycles;
  // Even a sample that has grown to the whole run is not exact, since another seed might stop
  // sooner.
  if (is_sampled) {
    const double error = cycles.half_width.value_or(0);
    const double allowed = kToleranceForTheSchedule * accuracy.tolerance * cycles.total;
    const double wider = std::hypot(kWidening * error, kLeastError * cycles.total);
    cycles.half_width = std::max(error, std::min(allowed, wider));
  }
  return cycles;
}

void VisitLevelsToStore(const Accuracy& accuracy, bool needed, const Architecture& machine,
                        absl::FunctionRef<TimedLevel(SampleLevel, const Architecture&)> time) {
  constexpr double kAmple = 64;
  const auto on_its_own = [&](SampleLevel level) { return time(level, machine); };
  if (accuracy.tolerance > 0 || !needed) {
    TimedLevel first = on_its_own(SampleLevel::Glance());
    if (!first.timed.cycles.half_width) return;
    if (first.timed.errors.of_glances) first = on_its_own({});
    if (IsCheapInFull(first, accuracy)) {
      if (accuracy.tolerance == 0) return static_cast<void>(on_its_own(SampleLevel::Whole()));
      if (first.timed.errors.between > 0) on_its_own({SampleLevel::kWhole, 0});
    }
  }
  if (needed && !Refine(accuracy, on_its_own).half_width) return;
  Architecture faster = machine;
  faster.dram_bytes_per_cycle *= kAmple;
  const Count limit = needed ? kMostWorkForReplays : kMostWorkForReplays / 4;
  Refine({accuracy.tolerance > 0 ? accuracy.tolerance : kToleranceForReplays,
          std::min(accuracy.work_limit, limit)},
         [&](SampleLevel level) { return time(level, faster); });
}

}  // namespace tailors::internal
