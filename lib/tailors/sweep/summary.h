#ifndef TAILORS_SWEEP_SUMMARY_H_
#define TAILORS_SWEEP_SUMMARY_H_

#include <map>
#include <string>
#include <vector>

#include "nlohmann/json.hpp"
#include "tailors/base/json.h"
#include "tailors/report/geometric_mean.h"

namespace tailors::internal {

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

// A tailors.sweep-summary/1 document, for people.
std::string SummaryTable(const Json& summary);

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_SUMMARY_H_
