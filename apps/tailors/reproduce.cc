#include "tailors/study/reproduce.h"
#include "apps/tailors/commands.h"
#include "apps/tailors/output.h"
#include "apps/tailors/progress.h"
#include "apps/tailors/setting_flags.h"
#include "tailors/base/json_object.h"
#include "tailors/model/presets.h"
#include "tailors/report/reproduce_table.h"
#include "tailors/report/run_document.h"
#include "tailors/study/claims.h"
#include "tailors/study/run.h"
#include "tailors/sweep/find_matrices.h"

namespace tailors::internal::app {
namespace {

absl::StatusOr<Json> ReproduceFile(const MatrixPath& matrix, const Settings& settings,
                                   const ReproduceOptions& options,
                                   std::vector<std::string>& warnings) {
  TAILORS_ASSIGN_OR_RETURN(const auto tracer, OpenWorkload(matrix.path, settings, warnings));
  TAILORS_ASSIGN_OR_RETURN(Json result, ReproduceOne(*tracer, settings, options));
  result["name"] = result["run"]["workload"]["name"] = matrix.name;
  return result;
}

}  // namespace

absl::Status Reproduce(Flags& flags) {
  std::vector<std::string> paths;
  ReproduceOptions options;
  flags.List("paths", "PATH", paths, "Matrix files, or folders of them");
  flags.Require();
  flags.Number("--swiftiles-capacity", options.swiftiles_capacity,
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
        TAILORS_ASSIGN_OR_RETURN(const Settings settings, setting_flags.Resolve(defaults));
        std::vector<std::string> skipped;
        TAILORS_ASSIGN_OR_RETURN(const std::vector<MatrixPath> matrices,
                                 FindMatrices(paths, "", skipped));
        for (const std::string& path : skipped)
          Say("passing over " + path + ", which is not a matrix");

        Json results = Json::array();
        Json errors = Json::array();
        Progress progress;
        for (size_t i = 0; i < matrices.size(); ++i) {
          progress.Show(matrices[i].name, static_cast<double>(i),
                        static_cast<double>(matrices.size()));
          std::vector<std::string> warnings;
          absl::StatusOr<Json> result = ReproduceFile(matrices[i], settings, options, warnings);
          progress.Clear();
          Warn(warnings);
          if (absl::IsInvalidArgument(result.status())) return result.status();
          if (result.ok()) {
            results.push_back(*std::move(result));
          } else {
            Say(result.status().message());
            errors.push_back(
                Object("path", matrices[i].path, "error", std::string(result.status().message())));
          }
        }
        if (!results.empty()) {
          Json document = NewDocument("tailors.reproduce/1");
          Json summary = SummariseReproduction(results);
          Extend(document, "settings", settings.ToJson(), "summary", std::move(summary), "matrices",
                 std::move(results), "errors", errors);
          TAILORS_RETURN_IF_ERROR(PrintResult(flags, document, ReproduceTable));
        }
        return errors.empty() ? absl::OkStatus()
                              : Failure(errors.size(), " of ", matrices.size(), " matrices failed");
      });
}

}  // namespace tailors::internal::app
