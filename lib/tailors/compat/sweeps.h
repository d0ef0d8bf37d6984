#ifndef TAILORS_COMPAT_SWEEPS_H_
#define TAILORS_COMPAT_SWEEPS_H_

#include <map>
#include <string>
#include <vector>

#include "nlohmann/json.hpp"
#include "tailors/base/json.h"
#include "tailors/base/statistics.h"
#include "tailors/sweep/plan.h"

namespace tailors::internal::compat {

// Release 0.1.0 summed up a sweep from its documents.

// The figures of one row that a summary needs.
struct RowFigures {
  static RowFigures Of(const Json& run);

  struct Pair {
    std::string variant;
    std::string baseline;  // Empty: `time` and `energy` are cycles and pJ. Otherwise gains.
    double time = 0;
    double energy = 0;
  };

  Json settings;
  std::vector<Pair> pairs;
};

// Geometric means over the matrices, for each point of a grid.
class Summary {
 public:
  void Add(size_t point, const RowFigures& row);

  // `points` in tailors.sweep-summary/1.
  Json PointsJson() const;

 private:
  struct Means {
    std::string variant;
    std::string baseline;
    GeometricMean time;
    GeometricMean energy;
  };
  struct Point {
    Json settings;
    Count matrices = 0;
    std::vector<Means> means;
  };

  std::map<size_t, Point> points_;
};

std::string SummaryTable(const Json& summary);

absl::StatusOr<Json> Merge(const Plan& plan, const std::vector<std::string>& folders,
                           const std::string& out, bool check_inputs);

}  // namespace tailors::internal::compat

#endif  // TAILORS_COMPAT_SWEEPS_H_
