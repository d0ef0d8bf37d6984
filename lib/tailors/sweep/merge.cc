#include "tailors/sweep/merge.h"

#include "nlohmann/json.hpp"
#include "tailors/base/parallel.h"
#include "tailors/report/documents/compare_document.h"
#include "tailors/report/documents/csv.h"
#include "tailors/report/documents/network_document.h"
#include "tailors/report/documents/run_document.h"
#include "tailors/sweep/conclusion.h"
#include "tailors/sweep/finished_rows.h"
#include "tailors/sweep/folder_lock.h"
#include "tailors/sweep/outputs.h"
#include "tailors/sweep/summary_file.h"

namespace tailors::internal {
namespace {

// One row on its way to the outputs.
struct Row {
  size_t input = 0;
  size_t point = 0;
  std::string json;
  std::string csv;
  absl::StatusOr<RunResult> run;
};

absl::Status CopyRows(FinishedRows& reader, AtomicFile& jsonl, AtomicFile& csv, SummaryFile& means,
                      Conclusion& conclusion, std::optional<AtomicFile>& network_json) {
  Count layers = 0;
  std::vector<Row> rows(PipelineSlots());
  absl::Status read_status;
  absl::Status write_status = csv.Write(RunCsvHeader());
  RunPipeline(
      rows.size(),
      [&](size_t slot) {
        const absl::StatusOr<bool> more = reader.Next(rows[slot].json, rows[slot].point);
        rows[slot].input = reader.input();
        read_status = more.status();
        return more.value_or(false);
      },
      [&](size_t slot) {
        Row& row = rows[slot];
        row.run = ReadRowWithoutHistograms(row.json);
        if (row.run.ok()) row.csv = CsvRowsOf(*row.run);
      },
      [&](size_t slot) {
        Row& row = rows[slot];
        write_status.Update(At("a row of the journal", row.run.status()));
        if (write_status.ok()) write_status = jsonl.Write(row.json + "\n");
        if (write_status.ok()) write_status = csv.Write(row.csv);
        if (write_status.ok()) means.Add(row.input, row.point, row.json.size() + 1, *row.run);
        if (write_status.ok() && conclusion.Add(row.input, row.point, *std::move(row.run)) &&
            network_json)
          write_status = network_json->Write(NetworkLayerText(row.json, layers++ == 0));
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
  TAILORS_RETURN_IF_ERROR(CheckOutputsAreOurs(out, plan.kind()));
  TAILORS_ASSIGN_OR_RETURN(const FolderLock lock, FolderLock::ForOutputs(out));
  FinishedRows reader(plan, folders, check_inputs);
  TAILORS_ASSIGN_OR_RETURN(AtomicFile jsonl, AtomicFile::Create(out + "/results.jsonl"));
  TAILORS_ASSIGN_OR_RETURN(AtomicFile csv, AtomicFile::Create(out + "/results.csv"));
  SummaryFile means;
  Conclusion conclusion(plan);
  std::optional<AtomicFile> network_json;
  if (plan.network) {
    TAILORS_ASSIGN_OR_RETURN(AtomicFile file, AtomicFile::Create(out + "/network.json"));
    TAILORS_RETURN_IF_ERROR(network_json.emplace(std::move(file)).Write(NetworkOpening()));
  }
  TAILORS_RETURN_IF_ERROR(CopyRows(reader, jsonl, csv, means, conclusion, network_json));

  SweepSummary summary;
  std::string errors;
  const std::vector<SweepError> faults = reader.Account(summary);
  for (const SweepError& error : faults)
    absl::StrAppend(&errors, DumpJson(DocumentOf(error)), "\n");
  TAILORS_RETURN_IF_ERROR(jsonl.Flush());
  TAILORS_ASSIGN_OR_RETURN(AtomicFile summary_json, AtomicFile::Create(out + "/summary.json"));
  TAILORS_RETURN_IF_ERROR(means.Write(jsonl.draft_path(), summary, summary_json));
  TAILORS_RETURN_IF_ERROR(jsonl.Commit());
  TAILORS_RETURN_IF_ERROR(csv.Commit());
  TAILORS_RETURN_IF_ERROR(WriteFile(out + "/errors.jsonl", errors));
  std::move(conclusion).Finish(summary, faults);
  if (summary.comparison) {
    TAILORS_RETURN_IF_ERROR(
        WriteFile(out + "/compare.json", DumpJson(DocumentOf(*summary.comparison)) + "\n"));
    TAILORS_RETURN_IF_ERROR(WriteFile(out + "/compare.csv", CsvOf(*summary.comparison)));
  }
  if (summary.network && network_json) {
    TAILORS_RETURN_IF_ERROR(network_json->Write(NetworkClosing(*summary.network)));
    TAILORS_RETURN_IF_ERROR(network_json->Commit());
    TAILORS_RETURN_IF_ERROR(WriteFile(out + "/network.csv", CsvOf(*summary.network)));
  }
  TAILORS_RETURN_IF_ERROR(RemoveOutputsOfOtherKinds(out, plan.kind()));
  TAILORS_RETURN_IF_ERROR(summary_json.Commit());
  return summary;
}

}  // namespace tailors::internal
