#ifndef TAILORS_ENGINE_FORECAST_H_
#define TAILORS_ENGINE_FORECAST_H_

#include "tailors/config/point_list.h"
#include "tailors/config/settings.h"
#include "tailors/io/matrix_file.h"

// What running will cost on this computer, from the matrices' sizes alone.
namespace tailors::internal {

// The memory that runs under `points` are taken to need for each nonzero.
double RunBytesPerNonzero(const PointList& points);

// The rows of one matrix, by how much of a run each has to do.
struct RowsByWork {
  static RowsByWork Of(const PointList& points);

  double read = 1;      // Rows that need the whole run.
  double traced = 0;    // Rows that need new tiles of a matrix that is already read.
  double replayed = 0;  // Rows that need only a replay.
};

// Estimates, for matrices that are run one after another on two cores.
struct Forecast {
  // What the rates were fitted on.
  static const char* const kBasis;

  static Forecast Of(MatrixSize size, RowsByWork rows, double bytes_per_nonzero);
  static Forecast OfADefaultRun(MatrixSize size);

  // Times add up, and the memory is the larger.
  void operator+=(const Forecast& more);

  double seconds = 0;
  double most_seconds = 0;  // If every matrix were as slow for its size as the slowest measured.
  Count memory_bytes = 0;
};

}  // namespace tailors::internal

#endif  // TAILORS_ENGINE_FORECAST_H_
