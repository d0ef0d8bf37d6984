#ifndef TAILORS_MODEL_SAMPLE_LEVEL_H_
#define TAILORS_MODEL_SAMPLE_LEVEL_H_

#include <algorithm>
#include <compare>
#include <tuple>

#include "tailors/base/numbers.h"

namespace tailors::internal {

// The size of a sample of a schedule. The first sample has 0 for both `units` and `within`, and
// each step up in either makes it √2 times as large.
struct SampleLevel {
  static constexpr Count kWhole = 256;  // At this level, nothing is sampled.

  static SampleLevel Whole() { return {kWhole, kWhole}; }
  // A sample that may come before the first, and is far cheaper where units are large. It can show
  // that DRAM is hardly ever idle, but cannot time a run that leaves it idle for long.
  static SampleLevel Glance() { return {.may_glance = true}; }

  static double Scale(Count level) {
    return std::ldexp(level % 2 == 0 ? 1 : 1.414, static_cast<int>(level / 2));
  }

  // The effort for a unit's outputs, relative to the first sample. Their noise averages out over
  // the units, so a larger sample needs less for each.
  double ScaleOfOutputs() const {
    return Scale(within) / (units < kWhole ? std::min(4.0, std::sqrt(Scale(units))) : 1);
  }

  bool MeasuresAlike(const SampleLevel& other) const {
    return within == other.within && may_glance == other.may_glance;
  }

  // Whether this sample is at least as large and as close as `other`, and so can take its place.
  bool Covers(const SampleLevel& other) const {
    return units >= other.units && within >= other.within && (!may_glance || other.may_glance);
  }

  Count units = 0;          // How many units, such as gangs or stays, are drawn.
  Count within = 0;         // How closely each of them is measured.
  bool may_glance = false;  // Whether a large unit may be measured only roughly: see Glance().

  // A level sorts after every other level that it covers.
  friend auto operator<=>(const SampleLevel& x, const SampleLevel& y) {
    return std::tuple(x.units, x.within, !x.may_glance) <=>
           std::tuple(y.units, y.within, !y.may_glance);
  }
  friend bool operator==(const SampleLevel&, const SampleLevel&) = default;
};

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_SAMPLE_LEVEL_H_
