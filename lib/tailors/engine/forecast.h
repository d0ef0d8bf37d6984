#ifndef TAILORS_ENGINE_FORECAST_H_
#define TAILORS_ENGINE_FORECAST_H_

#include <map>

#include "tailors/config/point_list.h"
#include "tailors/config/settings.h"
#include "tailors/io/matrix_file.h"

// What running will cost on this computer, from the matrices' sizes alone.
namespace tailors::internal {

// The memory that runs under `points` are taken to need for each nonzero.
double RunBytesPerNonzero(const PointList& points);

// The fitted cost of one kind of run.
struct RunRate {
  // The rate that is nearest to a run under `point`, and that of a comparison of all designs.
  static const RunRate& Of(const Settings& point);
  static const RunRate& OfAComparison();

  const char* kind = "";
  double seconds_per_run = 0;
  double seconds_per_nonzero = 0;
  double slowest = 1;  // The time of the slowest matrix in the fit, over its fitted time.
  // The most that a synthetic matrix took, where that is above RunBytesPerNonzero(). Others took
  // far less, so no matrix is refused for it. It raises the forecast, and a matrix's share of a
  // sweep's memory.
  double most_bytes_per_nonzero = 0;
};

// The largest `most_bytes_per_nonzero` among the rates of `points`.
double MostBytesPerNonzero(const PointList& points);

// Whether a run under `point` differs from those that its rate was fitted on only in what hardly
// moves the time.
bool IsFittedFor(const Settings& point);

// The work of all the rows of one matrix, as a number of whole runs at each rate. A row that needs
// only new tiles, or only a replay, counts as a part of a run.
using RunsByRate = std::map<const RunRate*, double>;
RunsByRate RunsOfASweep(const PointList& points);
RunsByRate RunsOfAComparison(const PointList& points);

// Estimates, for matrices that are run one after another on two cores.
struct Forecast {
  // What the rates were fitted on.
  static const char* const kBasis;

  static Forecast Of(MatrixSize size, const RunsByRate& runs, double bytes_per_nonzero);
  static Forecast OfADefaultRun(MatrixSize size);

  // Times add up, and the memory is the larger.
  void operator+=(const Forecast& more);

  double seconds = 0;
  double most_seconds = 0;  // If every matrix were as slow for its size as the slowest measured.
  Count memory_bytes = 0;
};

}  // namespace tailors::internal

#endif  // TAILORS_ENGINE_FORECAST_H_
