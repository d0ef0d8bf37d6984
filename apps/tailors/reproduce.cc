#include "apps/tailors/commands.h"
#include "apps/tailors/output.h"
#include "apps/tailors/progress.h"
#include "apps/tailors/setting_flags.h"
#include "tailors/config/presets.h"
#include "tailors/engine/tracer.h"
#include "tailors/report/documents/reproduce_document.h"
#include "tailors/report/documents/reproduce_table.h"
#include "tailors/sweep/find_matrices.h"
#include "tailors/sweep/tell_passed_over.h"

namespace tailors::internal::app {
namespace {

absl::StatusOr<MatrixStudy> ReproduceFile(const MatrixPath& matrix, const Settings& settings,
                                          const ReproduceOptions& options,
                                          std::vector<std::string>& warnings) {
  TAILORS_ASSIGN_OR_RETURN(NamedWorkload workload, ReadOperands(matrix.path, settings, warnings));
  workload.identity.name = matrix.name;
  Tracer tracer(std::move(workload));
  return ReproduceMatrix(tracer, settings, options);
}

// A matrix that fails is recorded, and the rest go on.
absl::StatusOr<Reproduction> ReproduceFiles(const std::vector<MatrixPath>& matrices,
                                            const Settings& settings,
                                            const ReproduceOptions& options) {
  Reproduction reproduction{settings, {}, {}, {}};
  Progress progress;
  for (size_t i = 0; i < matrices.size(); ++i) {
    progress.Show(matrices[i].name, static_cast<double>(i), static_cast<double>(matrices.size()));
    std::vector<std::string> warnings;
    absl::StatusOr<MatrixStudy> study = ReproduceFile(matrices[i], settings, options, warnings);
    progress.Clear();
    Warn(warnings);
    if (absl::IsInvalidArgument(study.status())) return study.status();
    if (study.ok()) {
      reproduction.matrices.push_back(*std::move(study));
    } else {
      Say(study.status().message());
      reproduction.errors.push_back({matrices[i].path, std::string(study.status().message())});
    }
  }
  if (!reproduction.matrices.empty())
    reproduction.summary = SummariseMatrices(reproduction.matrices);
  return reproduction;
}

}  // namespace

absl::Status Reproduce(Flags& flags) {
  std::vector<std::string> paths;
  ReproduceOptions options;
  flags.List("paths", "PATH", paths, "Matrix files, or folders of them");
  flags.Require();
  flags.Capacity("--swiftiles-capacity", options.swiftiles_capacity,
                 "The buffer for Figs. 11 to 13, in nonzeros");
  flags.Number("--seeds", options.seeds, "Seeds for Fig. 12");
  SettingFlags setting_flags(flags);
  setting_flags.Workload().Hardware().Tiler().Reader();
  return flags.Run(
      "  tailors reproduce matrices/                    (under the preset 'paper')\n"
      "  tailors reproduce matrices/ --arch extensor --json > paper.json",
      [&] {
        Settings defaults;
        TAILORS_RETURN_IF_ERROR(ApplyArchitecture("paper", defaults));
        TAILORS_ASSIGN_OR_RETURN(GivenSettings given, setting_flags.Given());
        TAILORS_ASSIGN_OR_RETURN(const Settings settings, given.Resolve(defaults));
        given.WarnOfUnused(ForReproducing(settings));
        TAILORS_ASSIGN_OR_RETURN(const FoundFiles found,
                                 SearchForMatrices(paths, "", settings.reader));
        TellWhatWasPassedOver(found, given.messages());
        const std::vector<MatrixPath>& matrices = found.matrices;
        TAILORS_ASSIGN_OR_RETURN(const Reproduction reproduction,
                                 ReproduceFiles(matrices, settings, options));
        if (!reproduction.matrices.empty())
          TAILORS_RETURN_IF_ERROR(PrintResult(flags, reproduction));
        if (reproduction.errors.empty()) return absl::OkStatus();
        return Failure(reproduction.errors.size(), " of ", matrices.size(), " matrices failed");
      });
}

}  // namespace tailors::internal::app
