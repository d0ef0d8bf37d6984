// Each sample is weighted by its *precision*: the inverse of the variance that a sample of its size
// is expected to have. The variance that it shows is not used, since that would favour the samples
// that missed the rare slow units.
#include "tailors/model/sample_pool.h"

namespace tailors::internal {
namespace {

// The precision grows as this power of the units. It is above 1, since a larger sample also covers
// their list more evenly. It was fitted on real matrices, on machines that DRAM does not bound.
constexpr double kPrecisionPerUnits = 1.25;
// The ratio estimates of a small sample are biased. So samples are pooled only if the largest has
// `units` of at least kLeastLevelToPool, and the new one of at least kLeastLevelToAdd.
constexpr Count kLeastLevelToPool = 4;
constexpr Count kLeastLevelToAdd = 2;

}  // namespace

bool SamplePool::Admits(SampleLevel level) const {
  return level.MeasuresAlike(largest().level) && largest().level.units >= kLeastLevelToPool &&
         level.units >= kLeastLevelToAdd;
}

void SamplePool::Add(const TimedLevel& sample) {
  if (!samples_.empty() && (!Admits(sample.level) || sample.timed.errors.between == 0))
    samples_.clear();
  // Large errors within the units make them seem more different than they are.
  const SampleErrors& errors = sample.timed.errors;
  if (2 * errors.within() <= errors.between) shown_[sample.level] = errors.between;
  samples_[sample.level.units] = sample;
}

double SamplePool::PrecisionOf(Count units) const {
  constexpr double kLeastUndrawn = 1e-6;
  const double size = SampleLevel::Scale(units) / SampleLevel::Scale(largest().level.units);
  return std::pow(size, kPrecisionPerUnits) /
         std::max(kLeastUndrawn, 1 - size * largest().timed.errors.share_drawn);
}

double SamplePool::Precision() const {
  double sum = 0;
  for (const auto& [units, sample] : samples_) sum += PrecisionOf(units);
  return sum;
}

double SamplePool::ShrinkageWith(SampleLevel level) const {
  if (Admits(level) && samples_.contains(level.units)) return 1;
  return std::sqrt(Precision() / (PrecisionOf(level.units) + (Admits(level) ? Precision() : 0)));
}

// The pool's error between the units, as predicted from all the samples so far. So a sample is not
// trusted for having missed the rare units that an earlier one met.
double SamplePool::ErrorExpected() const {
  double variance = 0;
  double sizes = 0;
  for (const auto& [level, error] : shown_) {
    variance += SampleLevel::Scale(level.units) * error * error * PrecisionOf(level.units);
    sizes += SampleLevel::Scale(level.units);
  }
  return std::sqrt(Ratio(variance, sizes) / Precision());
}

TimedSample SamplePool::Mean() const {
  TimedSample mean = largest().timed;
  if (mean.errors.between == 0) return mean;
  ScheduleFigures figures = mean.cycles.figures.value_or(ScheduleFigures());
  const auto mean_of = [&](auto figure) {
    decltype(figure(mean)) sum{};
    for (const auto& [units, sample] : samples_)
      sum += figure(sample.timed) * (PrecisionOf(units) / Precision());
    return sum;
  };
  for (const auto field : {&ScheduledCycles::total, &ScheduledCycles::compute})
    mean.cycles.*field = mean_of([&](const TimedSample& each) { return each.cycles.*field; });
  mean.cycles.waits =
      mean_of([](const TimedSample& each) { return each.cycles.waits.value_or(Waits()); });
  for (const auto field : {&ScheduleFigures::dram_waits, &ScheduleFigures::glb_waits,
                           &ScheduleFigures::copied_bytes}) {
    figures.*field = mean_of(
        [&](const TimedSample& each) { return each.cycles.figures.value_or(figures).*field; });
  }
  // The errors within the units may be common to all the samples, so pooling does not reduce them.
  for (const auto field : {&SampleErrors::noise, &SampleErrors::bias})
    mean.errors.*field = mean_of([&](const TimedSample& each) { return each.errors.*field; });
  if (const double of_glances =
          mean_of([](const TimedSample& each) { return each.errors.of_glances.value_or(0); });
      of_glances > 0)
    mean.errors.of_glances = of_glances;
  mean.errors.between = 0;
  Count measured = 0;
  for (const auto& [units, sample] : samples_) {
    mean.errors.between = std::hypot(
        mean.errors.between, sample.timed.errors.between * PrecisionOf(units) / Precision());
    measured += sample.timed.cycles.figures.value_or(figures).measured_units;
  }
  mean.errors.between = std::max(mean.errors.between, ErrorExpected());
  figures.measured_units = std::min(measured, figures.units);
  mean.cycles.figures = figures;
  mean.cycles.half_width = mean.errors.total();
  return mean;
}

}  // namespace tailors::internal
