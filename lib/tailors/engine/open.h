#ifndef TAILORS_ENGINE_OPEN_H_
#define TAILORS_ENGINE_OPEN_H_

#include <string>
#include <vector>

#include "tailors/config/settings.h"
#include "tailors/trace/trace.h"

// The reading stage: files → a workload.
namespace tailors::internal {

// The memory that a run takes for each row and each column of A: the offsets of A and of its
// transpose, and sums over them.
inline constexpr double kRunBytesPerRow = 24;

// A workload, with its name and origins in `identity`: what a Tracer is made of.
struct NamedWorkload {
  Workload workload;
  WorkloadFacts identity;
};

// The workload of `a` and the setting `b`. If `b` names a file or a random matrix, `b_file` must be
// that matrix.
absl::StatusOr<NamedWorkload> PairOperands(const MatrixFile& a, const std::string& name,
                                           absl::string_view b = kTransposeOfA,
                                           const MatrixFile* b_file = nullptr);

// Whether `message` is that of PairOperands() for a rectangular A under b=same.
bool SaysAIsNotSquare(absl::string_view message);

// Like PairOperands(), but reads or draws B itself, and adds the warnings of B's reader to
// `warnings`.
absl::StatusOr<NamedWorkload> PairWithB(const MatrixFile& a, const std::string& name,
                                        const Settings& settings,
                                        std::vector<std::string>& warnings);

// Reads the matrices, and adds the readers' warnings to `warnings`.
absl::StatusOr<NamedWorkload> ReadOperands(const std::string& path, const Settings& settings,
                                           std::vector<std::string>& warnings);

// Refuses `settings` if they would read the matrices otherwise than `read_under` did.
absl::Status CheckReadAlike(const Settings& read_under, const Settings& settings);

// How A is read. engine/operand_b.h has the same for B.
ReadOptions OptionsForA(const Settings& settings);

}  // namespace tailors::internal

#endif  // TAILORS_ENGINE_OPEN_H_
