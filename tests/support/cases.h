#ifndef TAILORS_TESTS_SUPPORT_CASES_H_
#define TAILORS_TESTS_SUPPORT_CASES_H_

#include <set>
#include <string>
#include <utility>

#include "gmock/gmock.h"
#include "tailors/base/random.h"
#include "tailors/base/simd.h"
#include "tailors/config/settings.h"
#include "tailors/engine/tracer.h"

namespace tailors::internal::test {

using Points = std::set<std::pair<Index, Index>>;

Points PointsOf(const Pattern& pattern);
Matrix MatrixOf(Index rows, Index cols, const Points& points);

// From 1 to `most`.
Index UpTo(Random& random, Count most);

// Empty, sparse, full, banded, or with a full row or column.
Matrix RandomMatrix(Random& random, Index rows, Index cols);

// A·Aᵀ, A·A or A·B, at most `most` a side and sometimes 1 or 0.
Workload RandomWorkload(Random& random, Index most);

// A random A, and a dense B of up to 9 columns.
Workload RandomDenseWorkload(Random& random, Index most);
inline Workload SparseOrDenseWorkload(Random& random, Index most) {
  return random.Below(6) == 0 ? RandomDenseWorkload(random, most) : RandomWorkload(random, most);
}
// Ragged, and sometimes larger than the workload.
Tiling RandomTiling(Random& random, const Workload& workload);

// Buffers so small that many tiles overbook them, of any idiom.
Architecture RandomArchitecture(Random& random);

// Gives each matrix of `machine` a precision, an index width and a format that suit `workload`.
void DrawWidths(Random& random, const Workload& workload, Architecture& machine);

Matrix Synthetic(const std::string& kind, Count rows, Count nonzeros);

// The defaults, with each KEY=VALUE.
Settings SettingsWith(std::initializer_list<absl::string_view> assignments);

// That the simulators agree with the model, in time too if the machine can be timed.
void ExpectVerified(Tracer& tracer, const Settings& settings);

// That a trace under `settings`, written and read back, gives under `replayed` what a run does.
void ExpectToSurviveAFile(Tracer& tracer, const Settings& settings, const Settings& replayed);

// Calls `check` under each level of vector instructions that the processor has.
template <typename Check>
void ForEachVectorLevel(Check check) {
  for (const VectorLevel level :
       {VectorLevel::kBaseline, VectorLevel::kSse4, VectorLevel::kAvx2, VectorLevel::kAvx512}) {
    LimitVectorLevel(level);
    SCOPED_TRACE(static_cast<int>(level));
    if (CurrentVectorLevel() == level) check();
  }
}

inline std::string Message(const absl::Status& status) { return std::string(status.message()); }

template <typename T>
std::string Message(const absl::StatusOr<T>& result) {
  return Message(result.status());
}

using ::testing::AllOf;
using ::testing::HasSubstr;

}  // namespace tailors::internal::test

#endif  // TAILORS_TESTS_SUPPORT_CASES_H_
