#ifndef TAILORS_BENCH_CASES_H_
#define TAILORS_BENCH_CASES_H_

#include <functional>
#include <string>

#include "benchmark/benchmark.h"
#include "tailors/base/parallel.h"
#include "tailors/io/matrix_file.h"

namespace tailors::internal::bench {

// A matrix to measure on. It is read or generated when a case first needs it.
struct Subject {
  std::string name;
  std::string path;  // Empty for a generated matrix.
  std::function<Matrix()> load;
  Count capacity = 0;
  double y = 0;
  Lazy<Matrix> loaded;

  const Matrix& matrix() const { return loaded.Get(load); }
};

// Registers a case timed by the wall clock, since the work is spread over threads.
void AddCase(const std::string& name, const std::function<void(benchmark::State&)>& run);

// Each stage of a run, and each registered tiler.
void AddStageCases(const Subject& subject);

// The baselines and special set-ups of bench/targets.py.
void AddBaselineCases(const Subject& subject);
void AddTargetCases();

// Times SuiteSparse:GraphBLAS at counting the nonzeros of A·Aᵀ.
void TimeGraphBlas(benchmark::State& state, const Matrix& a);

}  // namespace tailors::internal::bench

#endif  // TAILORS_BENCH_CASES_H_
