#include <complex>
#include <vector>

#include "bench/cases.h"
#include "tailors/base/shared_library.h"

extern "C" {
#include <GraphBLAS.h>
}

namespace tailors::internal::bench {
namespace {

// Loaded on first use, so that the installed benchmark does not need it.
const SharedLibrary& GraphBlas() {
  static const SharedLibrary library(TAILORS_GRAPHBLAS_LIBRARY);
  return library;
}

#define GRAPHBLAS(name) TAILORS_FUNCTION(GraphBlas(), name)

template <typename Handle>
Handle Constant(const char* name) {
  return *GraphBlas().Find<Handle>(name);
}

GrB_Matrix ToGraphBlas(const Pattern& pattern) {
  std::vector<GrB_Index> rows;
  for (Index row = 0; row < pattern.rows(); ++row) rows.resize(pattern.Offset(row + 1), row);
  const std::vector<GrB_Index> cols(pattern.indices(), pattern.indices() + pattern.nonzeros());
  GrB_Scalar one = nullptr;
  GRAPHBLAS(GrB_Scalar_new)(&one, Constant<GrB_Type>("GrB_BOOL"));
  GRAPHBLAS(GrB_Scalar_setElement_BOOL)(one, true);
  GrB_Matrix matrix = nullptr;
  GRAPHBLAS(GrB_Matrix_new)
  (&matrix, Constant<GrB_Type>("GrB_BOOL"), pattern.rows(), pattern.cols());
  GRAPHBLAS(GxB_Matrix_build_Scalar)(matrix, rows.data(), cols.data(), one, rows.size());
  GRAPHBLAS(GrB_Matrix_wait)(matrix, GrB_MATERIALIZE);
  GRAPHBLAS(GrB_Scalar_free)(&one);
  return matrix;
}

}  // namespace

// Both operands are given by rows, with no values, and the product's rows may stay unsorted.
void TimeGraphBlas(benchmark::State& state, const Matrix& a) {
  if (!GraphBlas().status().ok()) return state.SkipWithError("libgraphblas-dev is not installed");
  static const GrB_Info started = GRAPHBLAS(GrB_init)(GrB_NONBLOCKING);
  if (started != GrB_SUCCESS) return state.SkipWithError("GraphBLAS did not start");
  GRAPHBLAS(GxB_Global_Option_set)(GxB_GLOBAL_NTHREADS, static_cast<int>(ThreadCount()));
  GrB_Matrix left = ToGraphBlas(a.ByRows());
  GrB_Matrix right = ToGraphBlas(a.ByColumns());
  GrB_Index count = 0;
  while (state.KeepRunning()) {
    GrB_Matrix product = nullptr;
    GRAPHBLAS(GrB_Matrix_new)(&product, Constant<GrB_Type>("GrB_BOOL"), a.rows(), a.rows());
    const GrB_Info result =
        GRAPHBLAS(GrB_mxm)(product, nullptr, nullptr, Constant<GrB_Semiring>("GxB_ANY_PAIR_BOOL"),
                           left, right, nullptr);
    GRAPHBLAS(GrB_Matrix_nvals)(&count, product);
    GRAPHBLAS(GrB_Matrix_free)(&product);
    if (result != GrB_SUCCESS) state.SkipWithError("GrB_mxm failed");
  }
  state.counters["outputs"] = static_cast<double>(count);
  GRAPHBLAS(GrB_Matrix_free)(&left);
  GRAPHBLAS(GrB_Matrix_free)(&right);
}

}  // namespace tailors::internal::bench
