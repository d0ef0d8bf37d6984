#include "tailors/sweep/merge.h"

#include "nlohmann/json.hpp"
#include "tailors/base/parallel.h"
#include "tailors/report/comparison/comparison_builder.h"
#include "tailors/report/documents/compare_document.h"
#include "tailors/report/documents/csv.h"
#include "tailors/report/documents/run_document.h"
#include "tailors/sweep/finished_rows.h"
#include "tailors/sweep/folder_lock.h"
#include "tailors/sweep/outputs.h"
#include "tailors/sweep/summary.h"

namespace tailors::internal {
namespace {

// One row on its way to the outputs.
struct Row {
  size_t point = 0;
  std::string json;
  std::string csv;
  absl::StatusOr<RunResult> run;
};

// The histograms are half of a row, and neither the CSV nor the summary has them.
absl::StatusOr<RunResult> ReadWithoutHistograms(const std::string& text) {
  const auto wanted = [](int /*depth*/, Json::parse_event_t event, Json& value) {
    return event != Json::parse_event_t::key || value.get_ref<const std::string&>() != "histogram";
  };
  return ReadRunDocument(Json::parse(text, wanted, /*allow_exceptions=*/false));
}

absl::Status CopyRows(FinishedRows& reader, AtomicFile& jsonl, AtomicFile& csv, GridMeans& means,
                      std::optional<ComparisonBuilder>& builder) {
  std::vector<Row> rows(PipelineSlots());
  absl::Status read_status;
  absl::Status write_status = csv.Write(RunCsvHeader());
  RunPipeline(
      rows.size(),
      [&](size_t slot) {
        const absl::StatusOr<bool> more = reader.Next(rows[slot].json, rows[slot].point);
        read_status = more.status();
        return more.value_or(false);
      },
      [&](size_t slot) {
        Row& row = rows[slot];
        row.run = ReadWithoutHistograms(row.json);
        if (row.run.ok()) row.csv = CsvRowsOf(*row.run);
        row.json += '\n';
      },
      [&](size_t slot) {
        Row& row = rows[slot];
        write_status.Update(At("a row of the journal", row.run.status()));
        if (write_status.ok()) write_status = jsonl.Write(row.json);
        if (write_status.ok()) write_status = csv.Write(row.csv);
        if (write_status.ok()) means.Add(row.point, *row.run);
        if (write_status.ok() && builder) builder->Add(row.point, *std::move(row.run));
      });
  return read_status.ok() ? write_status : read_status;
}

}  // namespace

absl::StatusOr<Plan> CommonPlan(const std::vector<std::string>& folders) {
  TAILORS_ASSIGN_OR_RETURN(Plan plan, Plan::Read(folders.at(0)));
  for (const std::string& folder : std::span(folders).subspan(1)) {
    TAILORS_ASSIGN_OR_RETURN(const Plan other, Plan::Read(folder));
    if (other.id != plan.id) {
      return Failure(folder, " and ", folders[0],
                     " are not parts of one sweep: their matrices, settings, "
                     "numbers of shards or model versions differ");
    }
  }
  return plan;
}

absl::StatusOr<SweepSummary> MergeShards(const Plan& plan, const std::vector<std::string>& folders,
                                         const std::string& out, bool check_inputs) {
  TAILORS_RETURN_IF_ERROR(CheckOutputsAreOurs(out, plan.lineup.has_value()));
  TAILORS_ASSIGN_OR_RETURN(const FolderLock lock, FolderLock::ForOutputs(out));
  FinishedRows reader(plan, folders, check_inputs);
  TAILORS_ASSIGN_OR_RETURN(AtomicFile jsonl, AtomicFile::Create(out + "/results.jsonl"));
  TAILORS_ASSIGN_OR_RETURN(AtomicFile csv, AtomicFile::Create(out + "/results.csv"));
  GridMeans means;
  std::optional<ComparisonBuilder> builder(plan.lineup);
  TAILORS_RETURN_IF_ERROR(CopyRows(reader, jsonl, csv, means, builder));

  SweepSummary summary;
  summary.points = means.Points();
  std::string errors;
  const std::vector<SweepError> faults = reader.Account(summary);
  for (const SweepError& error : faults)
    absl::StrAppend(&errors, DumpJson(DocumentOf(error)), "\n");
  TAILORS_RETURN_IF_ERROR(jsonl.Commit());
  TAILORS_RETURN_IF_ERROR(csv.Commit());
  TAILORS_RETURN_IF_ERROR(WriteFile(out + "/errors.jsonl", errors));
  if (builder) {
    const Comparison& comparison =
        summary.comparison.emplace(std::move(*builder).Finish(summary, faults));
    TAILORS_RETURN_IF_ERROR(
        WriteFile(out + "/compare.json", DumpJson(DocumentOf(comparison)) + "\n"));
    TAILORS_RETURN_IF_ERROR(WriteFile(out + "/compare.csv", CsvOf(comparison)));
  } else {
    TAILORS_RETURN_IF_ERROR(RemoveComparison(out));
  }
  TAILORS_RETURN_IF_ERROR(
      WriteFile(out + "/summary.json", DumpJson(DocumentOf(summary), true) + "\n"));
  return summary;
}

}  // namespace tailors::internal
