#include "tailors/compat/documents.h"

#include "tailors/compat/convert.h"
#include "tailors/compat/or_throw.h"
#include "tailors/engine/replay.h"
#include "tailors/engine/run.h"
#include "tailors/report/dashboard/dashboard_data.h"
#include "tailors/report/documents/csv.h"
#include "tailors/report/documents/reproduce_document.h"
#include "tailors/report/documents/reproduce_fields.h"
#include "tailors/report/documents/reproduce_table.h"
#include "tailors/report/documents/run_document.h"
#include "tailors/report/documents/run_table.h"
#include "tailors/report/documents/size_views.h"
#include "tailors/report/documents/verify_views.h"

namespace tailors::internal::compat {
namespace {

template <typename Result>
absl::StatusOr<Json> AsDocument(const absl::StatusOr<Result>& result) {
  if (!result.ok()) return result.status();
  return DocumentOf(*result);
}

RunResult RunOf(const Json& document) {
  return OrThrow(ReadRunDocument(document, Missing::kKeepDefault));
}

Reproduction ReproductionOf(const Json& document) {
  return OrThrow(ReadReproduceDocument(document, Missing::kKeepDefault));
}

}  // namespace

absl::StatusOr<Json> Run(Tracer& tracer, const Settings& settings) {
  return AsDocument(RunVariants(tracer.work(), settings));
}

// Unlike ReplayTrace(), it refuses no change of settings.
absl::StatusOr<Json> Replay(const Trace& trace, const Settings& settings) {
  const internal::Trace today = Today(trace);
  TAILORS_ASSIGN_OR_RETURN(RunResult run, ResultOf(today, settings));
  if (trace.settings_json == DumpJson(settings.ToJson())) return DocumentOf(run);
  const absl::StatusOr<Settings> stored = internal::SettingsOf(today);
  if (stored.ok() && KeyOf(*stored, kReplay) != KeyOf(settings, kReplay))
    run.traced_under = *stored;
  return DocumentOf(run);
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): the signature is the released one.
absl::StatusOr<Json> Verify(Tracer& tracer, Settings settings, Count max_steps) {
  return AsDocument(VerifyVariants(tracer.work(), settings, {max_steps}));
}

absl::StatusOr<Json> FindSmallestBuffer(Tracer& tracer, const Settings& settings,
                                        const std::string& level, double share,
                                        Count min_capacity) {
  return AsDocument(SizeBuffer(tracer.work(), settings, {level, share, min_capacity}));
}

absl::StatusOr<Json> ReproduceOne(Tracer& tracer, const Settings& settings,
                                  const ReproduceOptions& options) {
  return AsDocument(ReproduceMatrix(tracer.work(), settings, options));
}

Json SummariseReproduction(const Json& matrices) {
  return JsonWriter::Write(
      SummariseMatrices(ReproductionOf(Object("matrices", matrices)).matrices));
}

Json StudySwiftiles(const Pattern& operand, Count capacity, const TilerOptions& options,
                    Count seeds) {
  return JsonWriter::Write(MeasureSwiftiles(operand, capacity, options, seeds));
}

Json OccupancyJson(const Distribution& occupancies) {
  return JsonWriter::Write(OccupancySummary::Of(occupancies));
}

absl::StatusOr<Json> LoadDashboardData(const std::string& path) {
  const auto amend = [](const RunResult& run, Json& entry) {
    entry["sampled"] = run.workload.output_nonzeros.sampled;
    for (size_t i = 0; i < run.results.size(); ++i) {
      const VariantResult& result = run.results[i];
      const auto [a, b, spilled, z] = result.bytes.dram;
      entry["results"][i].update(Object("tiles", ToJson(result.tiles), "bottleneck",
                                        result.bottleneck, "dram", Json{a, b, spilled, z}, "bound",
                                        result.lower_bound.dram_bytes_ratio, "sampled",
                                        result.spilled_count.sampled));
    }
  };
  TAILORS_ASSIGN_OR_RETURN(const PageData data,
                           DashboardData({path}, ReadStoredResults, {.amend = amend}));
  return data.Joined();
}

std::string RunTable(const Json& run) { return TableOf(RunOf(run)); }

std::string RunCsvRows(const Json& run) { return CsvRowsOf(RunOf(run)); }

std::string ReproduceTable(const Json& document) { return TableOf(ReproductionOf(document)); }

}  // namespace tailors::internal::compat
