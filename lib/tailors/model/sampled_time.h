// Estimates the time of a run from a sample of its *units*, such as gangs or stays, with an
// interval that covers both the choice of the units and whatever was sampled within them.
#ifndef TAILORS_MODEL_SAMPLED_TIME_H_
#define TAILORS_MODEL_SAMPLED_TIME_H_

#include <array>
#include <vector>

#include "tailors/model/timing.h"

namespace tailors::internal {

// Measures of the work in some units, which are known exactly for the whole run too. Comparing a
// sample's sizes with the run's shows which way the sample's idle time errs.
struct Sizes {
  void Add(const Sizes& more, double weight);

  double steps = 0;
  double moving = 0;  // The cycles of the GLB's port, and the round trips before work can begin.
  std::array<double, 5> others{};  // Further measures, which each dataflow chooses.
};

// The cycles in which some units leave DRAM idle, divided into a part that scales with Sizes::steps
// and a part that scales with Sizes::moving.
struct IdleTime {
  // Divides `idle` in proportion to the cycles of `compute` and of `sizes.moving`.
  static IdleTime Of(double idle, double compute, const Sizes& sizes);

  void Add(const IdleTime& more, double weight);

  double for_steps = 0;
  double for_moving = 0;
  Sizes sizes;
};

// What one unit adds to the run, in cycles unless said otherwise.
struct UnitTime {
  void Add(const UnitTime& more, double weight);

  IdleTime idle;
  double compute = 0;  // Its time if transfers took none.
  // The PEs' waits within it, and DRAM's time for the transfers that it hides.
  Waits waits{};
  double dram_hidden = 0;
  double outputs = 0;     // The part of `dram_hidden` for outputs and spills.
  double dram_start = 0;  // The round trips before it can begin.
  double glb_start = 0;
  double held = 0;    // The nonzeros of A that the PEs keep.
  double copied = 0;  // The nonzeros in each copy of a holding but the first.
};

struct TimedUnit {
  double weight = 1;  // 1 / its chance of being drawn.
  UnitTime time;
  // If the work within the unit was sampled: its idle time from each half of that sample alone.
  std::optional<std::array<IdleTime, 2>> halves{};
  // Whether the halves differ only by noise in the steps, and not in the work that they list.
  bool only_noise = false;
  double bias_bound = 0;  // How large a further bias may be, which the halves do not show.
  // If it was measured by a glance (SampleLevel::Glance()): how large its bias may be.
  std::optional<double> glance_error{};
  double glance_floor = 0;  // The part of `glance_error` that a longer glance would not remove.
};

// What is known exactly of the whole run.
struct KnownTotals {
  Sizes sizes;
  double dram = 0;         // The cycles in which DRAM is busy.
  double first_fetch = 0;  // The round trip before the first unit.
  double pes = 1;
  // The parts of `dram` that write outputs between the units, and within them.
  double outputs_between = 0;
  double outputs_within = 0;
  double bytes_held = 0;  // The bytes of A that the PEs would receive if nothing were copied.
};

// The parts of the half-width of a 95% interval, in cycles.
struct SampleErrors {
  double total() const { return std::hypot(between, within()); }
  double within() const { return std::hypot(noise, bias, of_glances.value_or(0)); }

  double between = 0;  // From the choice of the units.
  double noise = 0;    // These two are from sampling within the units.
  double bias = 0;
  double share_drawn = 1;  // The mean chance of the drawn units that were not certain to be.
  std::optional<double> of_glances{};  // If any unit was measured by a glance.
  double glance_floor = 0;             // See TimedUnit.
};

struct TimedSample {
  ScheduledCycles cycles;
  SampleErrors errors;
};

class SampledTime {
 public:
  // Units must come in the order of the list that they were drawn from at even intervals.
  void Add(const TimedUnit& unit);

  // `figures` must have what only the dataflow knows. The rest is filled in.
  TimedSample Finish(const KnownTotals& known, ScheduleFigures figures) const;

 private:
  // The idle time of the whole run.
  double Estimate(const KnownTotals& known, SampleErrors& errors) const;

  Count units_ = 0;
  UnitTime sum_;
  std::vector<TimedUnit> uncertain_;  // The units that were drawn by chance, or sampled within.
};

// Widens the interval of cycles whose sample cannot show its own error, because it was made for
// another machine or by an older release. Only the time that DRAM is busy, `dram`, is then certain.
// The rest is taken to be known to within `share` of itself.
void WidenAsRough(double dram, double share, ScheduledCycles& cycles);
inline constexpr double kErrorOfOldSamples = 0.5;
inline constexpr double kErrorForOtherPes = 0.2;

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_SAMPLED_TIME_H_
