// The time that DRAM is busy follows from the traffic, so only its idle time is estimated. Each of
// its two parts is scaled by the ratio of the run's size to the sample's. Where enough units were
// drawn, what those ratios leave unexplained is fitted to all the sizes (a regression estimator).
// The interval has four parts:
//
// 1. The choice of units. They are drawn at even intervals from a list in which neighbours are
//    alike, so the error follows from the differences between neighbouring draws (Wolter, 1984).
// 2. A kind of unit that is too rare to have been drawn, and leaves DRAM idle where those drawn do
//    not. What the sample lacks of the run's sizes is a sign of one.
// 3. The noise of sampling within units, from the difference between the two halves of each.
// 4. The bias of sampling within units. Noise makes work seem uneven, and so waits long. Half of a
//    sample has more of that bias than the whole, and the difference shows how much there is
//    (Quenouille, 1949). A glance is too rough for that, and gives its own bound on the bias.
#include "tailors/model/sampled_time.h"

#include <algorithm>
#include <numeric>

#include "tailors/base/ridge_fit.h"
#include "tailors/base/statistics.h"
#include "tailors/base/weighted_sample.h"

namespace tailors::internal {
namespace {

// A bias that falls as 1/n equals the difference between the halves and the whole, and one that
// falls as 1/√n is 2.4 times that. The first is taken off, and the interval covers the second.
constexpr double kBiasLeft = 1.4;
// Noise in the steps alone has a bias between those two, so their middle is taken off. On real
// matrices, the bias left was within kBiasLeftOfNoise times that difference.
constexpr double kBiasOfNoise = 1.7;
constexpr double kBiasLeftOfNoise = 0.6;
// For part 2, the interval allows for one more drawn unit that leaves DRAM idle for all the time
// that the unit works. That is taken to add at least this share of the unit's time, even where the
// drawn units already leave DRAM idle throughout.
constexpr double kLeastUnseen = 0.2;
// The halves of one unit give only one degree of freedom, and Student's t is wide for so few.
constexpr double kQuantileOfOne = 4;
// A few draws may all agree by chance. So the noise within a unit is taken to be at least this
// share of its time apart from DRAM.
constexpr double kLeastNoise = 0.008;

// The steps and transfers that a sample lacks are taken to leave DRAM as idle as its own do, to
// within this share.
constexpr double kErrorOfScaling = 0.3;
// A size that shortens the idle time, as outputs do, soon has none left to shorten.
constexpr double kShareOfSavings = 0.3;
// The regression needs this many units that were drawn by chance.
constexpr size_t kFewestToFit = 24;
constexpr double kRidge = 1;

std::vector<double> Listed(const Sizes& sizes) {
  std::vector<double> all = {sizes.steps, sizes.moving};
  all.insert(all.end(), sizes.others.begin(), sizes.others.end());
  return all;
}

// The half-width for a sum of `terms`, which were drawn in this order with these `weights`.
double ErrorOfSum(std::span<const double> terms, std::span<const double> weights) {
  if (terms.size() < 2) return 0;
  double variance = 0;
  double squares = 0;
  for (size_t i = 1; i < terms.size(); ++i) {
    const double undrawn = 1 - (1 / weights[i] + 1 / weights[i - 1]) / 2;
    const double term = undrawn * std::pow(terms[i] - terms[i - 1], 2) / 2;
    variance += term;
    squares += term * term;
  }
  // Student's t is wider where a few of the terms make up most of the variance.
  const double freedom = Ratio(variance * variance, squares, 1);
  return (kNormal95 + 2.5 / freedom) * std::sqrt(variance * Ratio(terms.size(), terms.size() - 1));
}

}  // namespace

void Sizes::Add(const Sizes& more, double weight) {
  steps += more.steps * weight;
  moving += more.moving * weight;
  for (size_t i = 0; i < others.size(); ++i) others[i] += more.others[i] * weight;
}

IdleTime IdleTime::Of(double idle, double compute, const Sizes& sizes) {
  const double for_steps = idle * Ratio(compute, compute + sizes.moving);
  return {for_steps, idle - for_steps, sizes};
}

void IdleTime::Add(const IdleTime& more, double weight) {
  for_steps += more.for_steps * weight;
  for_moving += more.for_moving * weight;
  sizes.Add(more.sizes, weight);
}

void UnitTime::Add(const UnitTime& more, double weight) {
  idle.Add(more.idle, weight);
  waits += more.waits * weight;
  for (const auto field :
       {&UnitTime::compute, &UnitTime::dram_hidden, &UnitTime::outputs, &UnitTime::dram_start,
        &UnitTime::glb_start, &UnitTime::held, &UnitTime::copied})
    this->*field += more.*field * weight;
}

void SampledTime::Add(const TimedUnit& unit) {
  ++units_;
  sum_.Add(unit.time, unit.weight);
  if (unit.weight > 1 || unit.halves) uncertain_.push_back(unit);
}

double SampledTime::Estimate(const KnownTotals& known, SampleErrors& errors) const {
  const IdleTime& all = sum_.idle;
  const double step_scale = Ratio(known.sizes.steps, all.sizes.steps);
  const double moving_scale = Ratio(known.sizes.moving, all.sizes.moving);
  double idle = all.for_steps * step_scale + all.for_moving * moving_scale;
  const auto unexplained = [&](const IdleTime& unit) {
    return step_scale *
               (unit.for_steps - unit.sizes.steps * Ratio(all.for_steps, all.sizes.steps)) +
           moving_scale *
               (unit.for_moving - unit.sizes.moving * Ratio(all.for_moving, all.sizes.moving));
  };

  std::vector<double> terms;
  std::vector<double> weights;
  std::vector<double> totals = Listed(known.sizes);
  std::vector<std::vector<double>> predictors(totals.size());
  double undrawn_time = 0;
  double bias = 0;
  double bias_left = 0;
  double bias_bound = 0;
  double noise = 0;
  double noise_squared = 0;
  double least_noise = 0;
  std::optional<double> of_glances;
  double glance_floor = 0;
  for (const TimedUnit& unit : uncertain_) {
    const IdleTime& whole = unit.time.idle;
    const double busy = std::max(unit.time.compute, whole.sizes.moving);
    if (unit.weight > 1) {
      terms.push_back(unit.weight * unexplained(whole));
      weights.push_back(unit.weight);
      const std::vector<double> sizes = Listed(whole.sizes);
      for (size_t i = 0; i < sizes.size(); ++i) predictors[i].push_back(unit.weight * sizes[i]);
      undrawn_time += (unit.weight - 1) *
                      std::max(busy - whole.for_steps - whole.for_moving, kLeastUnseen * busy);
    }
    if (unit.glance_error) of_glances = of_glances.value_or(0) + unit.weight * *unit.glance_error;
    glance_floor += unit.weight * unit.glance_floor;
    bias_bound += unit.weight * unit.bias_bound;
    if (!unit.halves) continue;
    const double first = unexplained((*unit.halves)[0]);
    const double second = unexplained((*unit.halves)[1]);
    if (!unit.glance_error) {
      const double more = unit.weight * ((first + second) / 2 - unexplained(whole));
      bias += more * (unit.only_noise ? kBiasOfNoise : 1);
      bias_left += more * (unit.only_noise ? kBiasLeftOfNoise : kBiasLeft);
    }
    // The error between the units already has all but 1 / weight of a unit's own noise.
    const double variance = unit.weight * std::pow((first - second) / 2, 2);
    noise += variance;
    noise_squared += variance * variance;
    least_noise +=
        unit.weight * std::pow(kLeastNoise * std::max(busy, whole.for_steps + whole.for_moving), 2);
  }
  // What the sample lacks of each size, and the part of that which is more than chance explains.
  std::vector<double> lacking = Listed(all.sizes);
  for (size_t i = 0; i < totals.size(); ++i) lacking[i] = totals[i] - lacking[i];
  std::vector<double> unexpected = lacking;
  double fitted = 0;
  double doubtful = 0;
  if (terms.size() >= kFewestToFit) {
    RidgeFit fit = FitRidge(predictors, terms, kRidge);
    for (size_t i = 0; i < totals.size(); ++i) {
      const double by_chance =
          std::sqrt(Covariance(predictors[i], predictors[i]) * static_cast<double>(terms.size()));
      // Any more lies in units unlike those drawn, of which the slopes say nothing.
      const double like_those_drawn = std::clamp(lacking[i], -2 * by_chance, 2 * by_chance);
      fitted += fit.slopes[i] * like_those_drawn;
      const double beyond = fit.slopes[i] * (lacking[i] - like_those_drawn);
      doubtful += std::max(beyond, -kShareOfSavings * beyond);
      unexpected[i] -= std::clamp(lacking[i], -by_chance, by_chance);
    }
    terms = std::move(fit.residuals);
  }

  // A sample that has met none of the steps says nothing about them.
  const double unseen = all.sizes.steps > 0 ? Ratio(undrawn_time, terms.size()) : known.sizes.steps;
  const double scaled = terms.empty()
                            ? 0
                            : std::hypot(all.for_steps * Ratio(unexpected[0], all.sizes.steps),
                                         all.for_moving * Ratio(unexpected[1], all.sizes.moving),
                                         std::abs(fitted) + doubtful);
  const double freedom = Ratio(noise * noise, noise_squared, 1);
  errors = {
      .between = std::hypot(ErrorOfSum(terms, weights), unseen, kErrorOfScaling * scaled),
      .noise = std::hypot((kNormal95 + (kQuantileOfOne - kNormal95) / freedom) * std::sqrt(noise),
                          std::sqrt(least_noise)),
      .bias = std::abs(bias_left) + bias_bound,
      .share_drawn = Ratio(terms.size(), std::accumulate(weights.begin(), weights.end(), 0.0), 1),
      .of_glances = of_glances,
      .glance_floor = glance_floor};
  return std::max(0.0, idle + fitted - bias);
}

TimedSample SampledTime::Finish(const KnownTotals& known, ScheduleFigures figures) const {
  const double step_scale = Ratio(known.sizes.steps, sum_.idle.sizes.steps);
  const double moving_scale = Ratio(known.sizes.moving, sum_.idle.sizes.moving);
  TimedSample timed;
  ScheduledCycles& cycles = timed.cycles;
  cycles.total = known.dram + known.first_fetch + Estimate(known, timed.errors);
  if (!uncertain_.empty() || units_ < figures.units) cycles.half_width = timed.errors.total();
  cycles.compute = std::max(sum_.compute * step_scale, known.sizes.steps / known.pes);

  figures.measured_units = units_;
  figures.dram_waits = known.first_fetch + sum_.dram_start * moving_scale;
  figures.glb_waits = sum_.glb_start * moving_scale;
  figures.copied_bytes = known.bytes_held * Ratio(sum_.copied, sum_.held);
  cycles.figures = figures;

  // A few units may have most of the outputs, so the sample's are scaled to the run's. Whatever
  // DRAM carries outside the units, all the PEs wait for.
  const double output_scale = Ratio(known.outputs_within, sum_.outputs, 1);
  const double hidden = sum_.dram_hidden + (output_scale - 1) * sum_.outputs;
  Waits waits = sum_.waits;
  waits.output_room = waits.output_room * output_scale + known.outputs_between;
  waits.dram += known.first_fetch + std::max(0.0, known.dram - known.outputs_between - hidden);
  cycles.waits = waits;
  return timed;
}

void WidenAsRough(double dram, double share, ScheduledCycles& cycles) {
  cycles.half_width = std::hypot(cycles.half_width.value_or(0), share * (cycles.total - dram));
}

}  // namespace tailors::internal
