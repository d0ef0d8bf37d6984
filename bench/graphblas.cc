#include <complex>
#include <vector>

#include "bench/cases.h"

extern "C" {
#include <GraphBLAS.h>
}

namespace tailors::internal::bench {
namespace {

GrB_Matrix ToGraphBlas(const Pattern& pattern) {
  std::vector<GrB_Index> rows;
  for (Index row = 0; row < pattern.rows(); ++row) rows.resize(pattern.Offset(row + 1), row);
  const std::vector<GrB_Index> cols(pattern.indices(), pattern.indices() + pattern.nonzeros());
  GrB_Scalar one = nullptr;
  GrB_Scalar_new(&one, GrB_BOOL);
  GrB_Scalar_setElement_BOOL(one, true);
  GrB_Matrix matrix = nullptr;
  GrB_Matrix_new(&matrix, GrB_BOOL, pattern.rows(), pattern.cols());
  GxB_Matrix_build_Scalar(matrix, rows.data(), cols.data(), one, rows.size());
  GrB_Matrix_wait(matrix, GrB_MATERIALIZE);
  GrB_Scalar_free(&one);
  return matrix;
}

}  // namespace

// Both operands are given by rows, with no values, and the product's rows may stay unsorted.
void TimeGraphBlas(benchmark::State& state, const Matrix& a) {
  static const GrB_Info started = GrB_init(GrB_NONBLOCKING);
  if (started != GrB_SUCCESS) return state.SkipWithError("GraphBLAS did not start");
  GxB_Global_Option_set(GxB_GLOBAL_NTHREADS, static_cast<int>(ThreadCount()));
  GrB_Matrix left = ToGraphBlas(a.ByRows());
  GrB_Matrix right = ToGraphBlas(a.ByColumns());
  GrB_Index count = 0;
  while (state.KeepRunning()) {
    GrB_Matrix product = nullptr;
    GrB_Matrix_new(&product, GrB_BOOL, a.rows(), a.rows());
    const GrB_Info result =
        GrB_mxm(product, nullptr, nullptr, GxB_ANY_PAIR_BOOL, left, right, nullptr);
    GrB_Matrix_nvals(&count, product);
    GrB_Matrix_free(&product);
    if (result != GrB_SUCCESS) state.SkipWithError("GrB_mxm failed");
  }
  state.counters["outputs"] = static_cast<double>(count);
  GrB_Matrix_free(&left);
  GrB_Matrix_free(&right);
}

}  // namespace tailors::internal::bench
