#ifndef TAILORS_COMPAT_TRACER_H_
#define TAILORS_COMPAT_TRACER_H_

#include <memory>
#include <string>
#include <vector>

#include "tailors/compat/traces.h"
#include "tailors/engine/tracer.h"

namespace tailors::internal::compat {

// Release 0.1.0's Tracer, and the functions that open one or tile with one.

class Tracer {
 public:
  struct Choice {
    Tiling tiling;
    Tax tax;
  };

  Tracer(Workload workload, WorkloadFacts identity)
      : work_(std::move(workload), std::move(identity)) {}

  const Workload& workload() const { return work_.workload(); }
  absl::StatusOr<Choice> Choose(const std::string& name, const Capacities& capacities,
                                TilerOptions options);
  absl::StatusOr<TilingTrace> Tiles(const Tiling& wanted);
  Estimate Spilled(const TilingTrace& tiles, const CountOptions& options);
  absl::StatusOr<std::shared_ptr<const TilingTrace>> Complete(const Tiling& wanted,
                                                              const Settings& settings);
  WorkloadFacts Facts(const CountOptions& options) { return work_.Facts(options); }
  absl::StatusOr<Evaluation> Evaluate(const Tiling& tiling, const Settings& settings) {
    return work_.Evaluate(tiling, settings);
  }
  void Trim() { work_.Trim(); }

  SharedWork& work() { return work_; }

 private:
  internal::Tracer work_;
};

absl::StatusOr<std::unique_ptr<Tracer>> MakeTracer(const MatrixFile& a, const std::string& name,
                                                   absl::string_view b = kTransposeOfA,
                                                   const MatrixFile* b_file = nullptr);
absl::StatusOr<std::unique_ptr<Tracer>> OpenWorkload(const std::string& path,
                                                     const Settings& settings,
                                                     std::vector<std::string>& warnings);

// B's file, read with A's settings but for `member` and `undirected`.
absl::StatusOr<MatrixFile> ReadB(const Settings& settings);

absl::StatusOr<Trace> TraceVariants(Tracer& tracer, const Settings& settings);
absl::StatusOr<Settings> SettingsOf(const Trace& trace);

absl::StatusOr<Tracer::Choice> ChooseGuided(Tracer& tracer, const Settings& settings);
absl::StatusOr<Tracer::Choice> ChooseBestY(Tracer& tracer, const Settings& settings,
                                           double& chosen_y);
absl::Status TraceByPosition(Tracer& tracer, const Settings& settings, VariantTrace& variant);

}  // namespace tailors::internal::compat

#endif  // TAILORS_COMPAT_TRACER_H_
