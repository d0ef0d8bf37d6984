#include "tailors/sweep/merge.h"

#include "nlohmann/json.hpp"
#include "tailors/base/parallel.h"
#include "tailors/report/csv.h"
#include "tailors/report/run_document.h"
#include "tailors/sweep/folder_lock.h"
#include "tailors/sweep/journal.h"
#include "tailors/sweep/layers.h"
#include "tailors/sweep/summary.h"

namespace tailors::internal {
namespace {

// Where an input's rows are.
struct RowSource {
  const std::string* folder = nullptr;
  Outcome outcome;
};

std::vector<RowSource> FindSources(const Plan& plan, const std::vector<std::string>& folders,
                                   std::vector<Count>& missing_shards) {
  std::vector<RowSource> sources(plan.inputs.size());
  for (Count shard = 1; shard <= plan.shards; ++shard) {
    bool found = false;
    for (const std::string& folder : folders) {
      std::optional<Part> part = Part::Read(folder, plan, shard);
      if (!part) continue;
      found = true;
      for (const Outcome& outcome : part->outcomes) sources[outcome.input] = {&folder, outcome};
    }
    if (!found) missing_shards.push_back(shard);
  }
  return sources;
}

// One row on its way to the outputs.
struct Row {
  size_t point = 0;
  std::string json;
  std::string csv;
  absl::StatusOr<RunResult> run;
};

// Yields the rows in the order of the plan.
class RowReader {
 public:
  RowReader(const Plan& plan, const std::vector<RowSource>& sources)
      : plan_(plan), sources_(sources), found_(sources.size()) {}

  absl::StatusOr<bool> Next(Row& row) {
    for (; input_ < sources_.size(); ++input_, point_ = 0, journal_.reset()) {
      const RowSource& source = sources_[input_];
      if (source.folder == nullptr) continue;
      if (!journal_)
        TAILORS_RETURN_IF_ERROR(
            journal_.emplace(*source.folder, JournalKey(plan_.inputs[input_].matrix)).Load());
      while (point_ < plan_.points.size()) {
        row.point = point_++;
        const std::string key = plan_.RowKey(input_, source.outcome.hash, row.point);
        if (!journal_->Has(key)) continue;
        TAILORS_ASSIGN_OR_RETURN(row.json, journal_->Get(key));
        ++found_[input_];
        return true;
      }
    }
    return false;
  }

  const std::vector<Count>& found() const { return found_; }

 private:
  const Plan& plan_;
  const std::vector<RowSource>& sources_;
  std::vector<Count> found_;
  size_t input_ = 0;
  size_t point_ = 0;
  std::optional<Journal> journal_;
};

// The histograms are half of a row, and neither the CSV nor the summary has them.
absl::StatusOr<RunResult> ReadWithoutHistograms(const std::string& text) {
  const auto wanted = [](int /*depth*/, Json::parse_event_t event, Json& value) {
    return event != Json::parse_event_t::key || value.get_ref<const std::string&>() != "histogram";
  };
  return ReadRunDocument(Json::parse(text, wanted, /*allow_exceptions=*/false));
}

absl::Status CopyRows(RowReader& reader, AtomicFile& jsonl, AtomicFile& csv, GridMeans& means) {
  std::vector<Row> rows(PipelineSlots());
  absl::Status read_status;
  absl::Status write_status = csv.Write(RunCsvHeader());
  RunPipeline(
      rows.size(),
      [&](size_t slot) {
        const absl::StatusOr<bool> more = reader.Next(rows[slot]);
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
        const Row& row = rows[slot];
        write_status.Update(At("a row of the journal", row.run.status()));
        if (write_status.ok()) write_status = jsonl.Write(row.json);
        if (write_status.ok()) write_status = csv.Write(row.csv);
        if (write_status.ok()) means.Add(row.point, *row.run);
      });
  return read_status.ok() ? write_status : read_status;
}

// Adds the accounts of the inputs to `summary`, and returns the text of errors.jsonl.
std::string Account(const Plan& plan, const std::vector<RowSource>& sources,
                    const std::vector<Count>& found, SweepSummary& summary) {
  std::string errors;
  summary.planned_rows = plan.inputs.size() * plan.points.size();
  for (size_t i = 0; i < sources.size(); ++i) {
    const MatrixPath& matrix = plan.inputs[i].matrix;
    const Outcome& outcome = sources[i].outcome;
    Count accounted = found[i];
    for (const Fault& fault : outcome.faults) {
      const SweepError error{matrix.name, matrix.path, outcome.hash, fault.message, fault.points};
      absl::StrAppend(&errors, DumpJson(DocumentOf(error)), "\n");
      accounted += fault.points;
      ++summary.errors;
    }
    summary.rows += found[i];
    summary.inputs.push_back({matrix.name, matrix.path, outcome.hash, found[i]});
    if (accounted < plan.points.size())
      summary.missing.push_back({matrix.path, plan.inputs[i].shard});
  }
  return errors;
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
  TAILORS_ASSIGN_OR_RETURN(const FolderLock lock, FolderLock::ForOutputs(out));
  SweepSummary summary;
  summary.model_version = plan.model_version;
  summary.shards = plan.shards;
  std::vector<RowSource> sources = FindSources(plan, folders, summary.missing_shards);
  ParallelFor(check_inputs ? sources.size() : 0, [&](size_t i) {
    const std::string& hash = sources[i].outcome.hash;
    if (!hash.empty() && HashOfInput(plan.inputs[i].matrix).value_or(hash) != hash) sources[i] = {};
  });

  TAILORS_ASSIGN_OR_RETURN(AtomicFile jsonl, AtomicFile::Create(out + "/results.jsonl"));
  TAILORS_ASSIGN_OR_RETURN(AtomicFile csv, AtomicFile::Create(out + "/results.csv"));
  RowReader reader(plan, sources);
  GridMeans means;
  TAILORS_RETURN_IF_ERROR(CopyRows(reader, jsonl, csv, means));

  summary.points = means.Points();
  const std::string errors = Account(plan, sources, reader.found(), summary);
  TAILORS_RETURN_IF_ERROR(jsonl.Commit());
  TAILORS_RETURN_IF_ERROR(csv.Commit());
  TAILORS_RETURN_IF_ERROR(WriteFile(out + "/errors.jsonl", errors));
  TAILORS_RETURN_IF_ERROR(
      WriteFile(out + "/summary.json", DumpJson(DocumentOf(summary), true) + "\n"));
  return summary;
}

}  // namespace tailors::internal
