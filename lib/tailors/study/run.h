#ifndef TAILORS_STUDY_RUN_H_
#define TAILORS_STUDY_RUN_H_

#include <memory>
#include <string>
#include <vector>

#include "tailors/study/tracer.h"

// The main job: matrix → tilings → trace → results.
namespace tailors::internal {

// What a run keeps for each row and column: offsets both ways, and the sums over them.
inline constexpr double kRunBytesPerRow = 24;

// Whether the setting `b` names a file.
bool IsFile(absl::string_view b);

// The workload of `a` and the setting `b`; `b_file` is the matrix that it names, if it names one.
absl::StatusOr<std::unique_ptr<Tracer>> MakeTracer(const MatrixFile& a, const std::string& name,
                                                   absl::string_view b = "transpose",
                                                   const MatrixFile* b_file = nullptr);

// Reads the matrices, and adds the readers' warnings to `warnings`.
absl::StatusOr<std::unique_ptr<Tracer>> OpenWorkload(const std::string& path,
                                                     const Settings& settings,
                                                     std::vector<std::string>& warnings);

// Reads B. `member` is for A alone.
absl::StatusOr<MatrixFile> ReadB(const Settings& settings);

// Tiles and traces each variant of `settings`, side by side.
absl::StatusOr<Trace> TraceVariants(Tracer& tracer, const Settings& settings);

// TraceVariants(), then Replay(): a tailors.run/1 document.
absl::StatusOr<Json> Run(Tracer& tracer, const Settings& settings);

// The settings that a trace was made under.
absl::StatusOr<Settings> SettingsOf(const Trace& trace);

}  // namespace tailors::internal

#endif  // TAILORS_STUDY_RUN_H_
