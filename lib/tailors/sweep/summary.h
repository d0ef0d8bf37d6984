#ifndef TAILORS_SWEEP_SUMMARY_H_
#define TAILORS_SWEEP_SUMMARY_H_

#include <map>
#include <vector>

#include "tailors/base/statistics.h"
#include "tailors/report/documents/sweep_views.h"

namespace tailors::internal {

// Geometric means over the matrices, for each point of a grid.
class GridMeans {
 public:
  // All the runs of one point have the same variants.
  void Add(size_t point, const RunResult& run);

  std::vector<PointMeans> Points() const;

 private:
  struct TimeAndEnergy {
    GeometricMean time;
    GeometricMean energy;
    std::array<GeometricMean, 2> ends;  // Of a speedup's interval.
  };
  struct Point {
    PointMeans means;  // All but the means themselves.
    std::vector<TimeAndEnergy> variants;
    std::vector<TimeAndEnergy> ratios;
  };

  std::map<size_t, Point> points_;
};

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_SUMMARY_H_
