// Each sample's errors show which is lacking, more units or a closer look at each, and about how
// much. The next sample is sized to meet the tolerance with a little to spare, so most runs take
// two or three samples.
#include "tailors/model/refine.h"

namespace tailors::internal {
namespace {

constexpr double kAim = 0.9;  // The share of the error allowed that the next sample is sized for.
// The share of that aim that the errors within the units get, if both kinds of error are too large.
constexpr double kShareWithin = 0.55;
// A small sample says little of how large one must be, so the growth at each step is limited.
constexpr double kMostFirstGrowth = 4;
constexpr double kMostGrowth = 16;
// The units needed grow as this power of the error. It is below 2, since a larger sample also
// covers their list more evenly, and is fitted better.
constexpr double kGrowthPerError = 1.8;
constexpr double kWidening = 1.25;
constexpr double kLeastError = 0.003;
constexpr double kToleranceForReplays = 0.02;  // In place of 0, which has no limit on its work.
constexpr Count kLittleWork = 10'000'000;
constexpr Count kMostWorkForReplays = 100'000'000;

// The steps of level that give at least this `growth`.
Count StepsFor(double growth) {
  return growth > 1 ? static_cast<Count>(std::ceil(2 * std::log2(growth))) : 0;
}

SampleLevel StepsToward(double aim, SampleErrors errors, SampleLevel from) {
  const double within = std::hypot(errors.noise, errors.bias);
  // More units would be wasted while the error within them is the larger.
  if (within > std::max(aim, errors.between)) errors.between = 0;
  const double for_within = std::min(within, kShareWithin * aim);
  const double for_units = std::sqrt(aim * aim - for_within * for_within);
  // The variance falls as the share of the units that is not drawn, over the number that is.
  const double excess = std::pow(errors.between / for_units, kGrowthPerError);
  const double more_units = std::min(from.units == 0 ? kMostFirstGrowth : kMostGrowth,
                                     excess / (1 + (excess - 1) * errors.share_drawn));
  const SampleLevel steps{excess > 1 ? std::max<Count>(1, StepsFor(more_units)) : 0};
  const double left = std::sqrt(aim * aim - std::pow(std::min(errors.between, for_units), 2));
  // Noise falls as the root of the effort, and bias about as the effort.
  const double noise = errors.noise / std::sqrt(SampleLevel::Scale(steps.units));
  const double more_within = std::pow(noise / left, 2) + errors.bias / left;
  return {steps.units, std::hypot(noise, errors.bias) > left
                           ? std::max<Count>(2, StepsFor(std::min(from.units == 0 && steps.units > 0
                                                                      ? kMostFirstGrowth
                                                                      : kMostGrowth,
                                                                  more_within)))
                           : 0};
}

// Whether all the units are so little work that a run may as well take them. A trace then keeps
// them too, so that its replays equal runs.
bool IsCheapInFull(const TimedLevel& sample, const Accuracy& accuracy) {
  const ScheduleFigures figures = sample.timed.cycles.figures.value_or(ScheduleFigures());
  return sample.level == SampleLevel() &&
         sample.work * Ratio(figures.units, figures.measured_units) <=
             static_cast<double>(std::min(kLittleWork, accuracy.work_limit));
}

}  // namespace

ScheduledCycles Refine(const Accuracy& accuracy, absl::FunctionRef<TimedLevel(SampleLevel)> time) {
  TimedLevel last = time(accuracy.tolerance == 0 ? SampleLevel::Whole() : SampleLevel());
  const bool is_sampled = last.timed.cycles.half_width.has_value();
  while (last.timed.cycles.half_width) {
    const double allowed = kToleranceForTheSchedule * accuracy.tolerance * last.timed.cycles.total;
    if (!(last.timed.errors.total() > allowed && allowed > 0)) break;
    SampleLevel steps = StepsToward(kAim * allowed, last.timed.errors, last.level);
    while (steps != SampleLevel() && last.work * SampleLevel::Scale(steps.units + steps.within) >
                                         static_cast<double>(accuracy.work_limit))
      --(steps.units > steps.within ? steps.units : steps.within);
    if (steps.units > 0 && IsCheapInFull(last, accuracy))
      steps.units = SampleLevel::kWhole - last.level.units;
    const SampleLevel wanted{last.level.units + steps.units, last.level.within + steps.within};
    if (wanted == last.level || std::max(wanted.units, wanted.within) > SampleLevel::kWhole) break;
    TimedLevel next = time(wanted);
    const bool is_last = !next.level.Covers(wanted);
    last = next;
    if (is_last) break;
  }
  // Refining stops at the first sample that seems good enough, which favours one that understates
  // its error. So the interval is widened, as far as the tolerance allows.
  ScheduledCycles& cycles = last.timed.cycles;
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
    const TimedLevel first = on_its_own({});
    if (!first.timed.cycles.half_width) return;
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
