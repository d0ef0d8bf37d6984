#ifndef TAILORS_ENGINE_OPEN_H_
#define TAILORS_ENGINE_OPEN_H_

#include <string>
#include <vector>

#include "tailors/config/settings.h"
#include "tailors/trace/trace.h"

// The reading stage: files → a workload.
namespace tailors::internal {

// What a run keeps for each row and column: offsets both ways, and the sums over them.
inline constexpr double kRunBytesPerRow = 24;

// A workload, with its name and origins in `identity`: what a Tracer is made of.
struct NamedWorkload {
  Workload workload;
  WorkloadFacts identity;
};

// The workload of `a` and the setting `b`; `b_file` is the matrix that it names, if it names one.
absl::StatusOr<NamedWorkload> PairOperands(const MatrixFile& a, const std::string& name,
                                           absl::string_view b = kTransposeOfA,
                                           const MatrixFile* b_file = nullptr);

// Whether `message` is that of PairOperands() for a rectangular A under b=same.
bool SaysAIsNotSquare(absl::string_view message);

// The same, with B read or drawn here. Its reader's warnings are added to `warnings`.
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
