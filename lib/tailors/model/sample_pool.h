#ifndef TAILORS_MODEL_SAMPLE_POOL_H_
#define TAILORS_MODEL_SAMPLE_POOL_H_

#include <map>

#include "tailors/model/sample_level.h"
#include "tailors/model/sampled_time.h"

namespace tailors::internal {

struct TimedLevel {
  SampleLevel level;
  double work = 0;  // What the sample took to measure: see Accuracy::work_limit.
  TimedSample timed;
};

// Independent samples of one schedule, whose mean is more precise than any of them. So a sample
// that falls just short of the tolerance needs only a small one beside it.
class SamplePool {
 public:
  explicit SamplePool(const TimedLevel& first) { Add(first); }

  // Adds a sample if it can be pooled with those that are here, and otherwise replaces them.
  void Add(const TimedLevel& sample);

  const TimedLevel& largest() const { return samples_.rbegin()->second; }
  TimedSample Mean() const;

  // By what factor the error between the units is expected to change, if a sample of this level is
  // added.
  double ShrinkageWith(SampleLevel level) const;

 private:
  bool Admits(SampleLevel level) const;
  double PrecisionOf(Count units) const;
  double Precision() const;
  double ErrorExpected() const;

  std::map<Count, TimedLevel> samples_;  // By SampleLevel::units.
  // The error between the units that each sample showed, replaced ones included.
  std::map<SampleLevel, double> shown_;
};

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_SAMPLE_POOL_H_
